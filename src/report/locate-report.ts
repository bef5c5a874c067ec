import { counted } from "../core/certificate/figures.js";
import type { LocateResult, Verdict } from "../core/certificate/result.js";
import { inMetres } from "../core/engine/inputs.js";
import type { Localizer } from "../core/engine/localizer.js";
import { pickPoints, spreadIndices } from "../core/geometry/statistics.js";
import type { Points } from "../core/geometry/vector.js";
import { usableIndices } from "../core/scan/usable-points.js";
import { resolveSettings } from "../core/settings/resolve.js";
import type { Settings } from "../core/settings/settings.js";
import type { ReportData, Row } from "./data.js";
import { detailOf, type ShownScan } from "./detail.js";
import { EvenSelection } from "./even-selection.js";
import { isFromCamera, mapLayers, withMapForDisplay } from "./map-layers.js";
import { COLUMNS, tableCells } from "./wording.js";

const MAX_SCAN_POINTS = 30_000;
const MAX_SCANS_PER_VERDICT = 64;
/** For the points and residuals of all scans together. */
const SCAN_BYTES = 900_000;

type ShownRow = ShownScan & { readonly row: number };

/** Gathers the results of a run. However long that is, only its table grows. */
export class LocateReport {
  private readonly rows: Row[] = [];
  /** The scans that are shown in full. Each verdict has its own, so that a rare one is not crowded out. */
  private readonly selections = new Map<Verdict, EvenSelection<ShownRow>>();
  private readonly settings: Settings;

  /** `settings` are those that the map is opened with. */
  constructor(
    private readonly mapName: string,
    settings: Partial<Settings> = {},
  ) {
    this.settings = resolveSettings(settings);
  }

  add(name: string, scan: Points, result: LocateResult): void {
    const { verdict, mapFromScan } = result;
    const row = this.rows.length;
    this.rows.push({ name, outcome: verdict, cells: tableCells(result), position: mapFromScan.translation });

    const selection = this.selections.get(verdict) ?? new EvenSelection<ShownRow>(MAX_SCANS_PER_VERDICT);
    this.selections.set(verdict, selection);
    selection.offer(() => {
      const { scanScale } = this.settings;
      const usable = usableIndices(inMetres(scan, scanScale), this.settings);
      const kept = spreadIndices(usable.length, MAX_SCAN_POINTS).map((i) => usable[i]);
      return { row, points: pickPoints(scan, kept), scanScale, result };
    });
  }

  addFailure(name: string, message: string): void {
    this.rows.push({ name, outcome: "failed", cells: [message] });
  }

  /** The localizer measures the residuals, so it must still be open. */
  data(localizer: Localizer): ReportData {
    const shown = [...this.selections.values()].flatMap(({ kept }) => kept);
    const details = new Map(shown.map((scan) => [scan.row, detailOf(localizer, scan, SCAN_BYTES / shown.length)]));
    const results = shown.map(({ result }) => result);
    const knowsVertical = results.some(({ certificate }) => certificate.search !== "full");
    const subject = this.rows.length === 1 ? this.rows[0].name : counted(this.rows.length, "scan");
    return {
      title: `${subject} in ${this.mapName}`,
      subtitle: `The map has ${counted(localizer.map.pointCount, "point")}.`,
      nouns: { map: "map", scan: "scan" },
      up: !knowsVertical && isFromCamera(localizer.mapPoints(256)) ? "-y" : "+z",
      map: mapLayers(localizer, results),
      columns: COLUMNS,
      rows: this.rows.map((row, index) => ({ ...row, detail: details.get(index) })),
    };
  }

  /** For results whose map is not open in this process, and is in metres. */
  dataIn(map: Points): Promise<ReportData> {
    return withMapForDisplay(map, (localizer) => this.data(localizer));
  }
}
