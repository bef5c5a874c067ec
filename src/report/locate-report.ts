import { counted } from "../certificate/figures.js";
import type { LocateResult, Verdict } from "../certificate/result.js";
import { inMetres } from "../engine/inputs.js";
import type { Localizer } from "../engine/localizer.js";
import { openMap } from "../engine/open-map.js";
import { medianRadiusM } from "../features/voxels.js";
import { pickPoints, spreadIndices } from "../geometry/statistics.js";
import type { Points } from "../geometry/vector.js";
import { usableIndices } from "../scan/usable-points.js";
import { resolveSettings } from "../settings/resolve.js";
import type { Settings } from "../settings/settings.js";
import type { ReportData, Row } from "./data.js";
import { detailOf, type ShownScan } from "./detail.js";
import { isFromCamera, mapLayers } from "./map-layers.js";
import { COLUMNS, tableCells } from "./wording.js";

const MAX_SCAN_POINTS = 30_000;
const MAX_SCANS_PER_VERDICT = 64;
/** For the points and residuals of all scans together. */
const SCAN_BYTES = 900_000;

/** The scans of one verdict that are shown in full: every `stride`-th, so that a rare verdict is not crowded out. */
interface Selection {
  seen: number;
  stride: number;
  scans: (ShownScan & { readonly row: number })[];
}

/** Gathers the results of a run. However long that is, only its table grows. */
export class LocateReport {
  private readonly rows: Row[] = [];
  private readonly selections = new Map<Verdict, Selection>();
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

    const selection = this.selections.get(verdict) ?? { seen: 0, stride: 1, scans: [] };
    this.selections.set(verdict, selection);
    if (selection.seen++ % selection.stride !== 0) return;
    const { scanScale } = this.settings;
    const usable = usableIndices(inMetres(scan, scanScale), this.settings);
    const kept = spreadIndices(usable.length, MAX_SCAN_POINTS).map((i) => usable[i]);
    selection.scans.push({ row, points: pickPoints(scan, kept), scanScale, result });
    if (selection.scans.length <= MAX_SCANS_PER_VERDICT) return;
    selection.scans = selection.scans.filter((_, i) => i % 2 === 0);
    selection.stride *= 2;
  }

  addFailure(name: string, message: string): void {
    this.rows.push({ name, outcome: "failed", cells: [message] });
  }

  /** The localizer measures the residuals, so it must still be open. */
  data(localizer: Localizer): ReportData {
    const shown = [...this.selections.values()].flatMap(({ scans }) => scans);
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
  async dataIn(map: Points): Promise<ReportData> {
    // Only distances are asked of it, so the coarsest tables will do.
    const localizer = await openMap(map, { cutoffM: 10 * medianRadiusM(map) || 1, singleUse: true });
    try {
      return this.data(localizer);
    } finally {
      await localizer.close();
    }
  }
}
