import { counted, figure } from "../../core/certificate/figures.js";
import { distance } from "../../core/geometry/vector.js";
import type { Detail, ReportData, Row, ShownRays } from "../data.js";
import { drawBounds } from "./bounds-chart.js";
import { RAMP_CSS } from "./colours.js";
import { element, find, offerChoices, outcomeName, showFacts } from "./elements.js";
import { drawPoses, drawRays } from "./plan-drawing.js";
import { PlanView } from "./plan-view.js";
import { markPicture } from "./ray-marks.js";
import { type Box, boxAround, boxOf, type MapScene, scanScene } from "./scene.js";
import { SpaceView } from "./space-view.js";

/** The order of each view's buttons. */
const FRAMING = { map: 0, scan: 1, radius: 2 };
/** In a plan of a map this many times its size, a scan could not be made out. */
const DWARFED = 8;
const LEFT_OUT = "To keep the page small, a long run shows only some scans in full. Locate this one alone to see it.";

const sizeOf = ({ min, max }: Box): number => distance(min, max);

function openSpaceView(): SpaceView | undefined {
  try {
    return new SpaceView(find("#space canvas"));
  } catch {
    find("#space output").textContent = "The 3D view needs WebGL, which this browser does not offer.";
    return undefined;
  }
}

function showRayLegend(rays: ShownRays | undefined): void {
  find("#rays").hidden = !rays;
  if (!rays) return;
  find("#rays").replaceChildren(
    element("span", "", `Of the ${counted(rays.sampleSize, "ray")} searched with, at this pose:`),
    ...rays.groups.map(({ miss, label }) => element("span", "", markPicture(miss), label)),
  );
}

/** One scan: its verdict, its poses in 3D and in plan, and its proof. */
export class ScanPanel {
  private readonly space = openSpaceView();
  private readonly plan = new PlanView("#plan");
  private map: MapScene | undefined;

  constructor(private readonly data: ReportData) {}

  show(map: MapScene, { name, outcome, cells, detail }: Row): void {
    find("#verdict").className = `card ${outcome}`;
    find("#badge").textContent = outcomeName(outcome);
    find("#name").textContent = this.data.rows.length > 1 ? name : "";
    const [headline, reason] =
      outcome === "failed" ? ["It was not searched", cells[0]] : ["In the table only", LEFT_OUT];
    find("#headline").textContent = detail?.headline ?? headline;
    find("#reason").textContent = detail?.reason ?? reason;
    find("#detail").hidden = !detail;
    if (!detail) return;

    if (map !== this.map) this.space?.showMap(map);
    this.map = map;
    showFacts(find("#proof"), detail.proof);
    drawBounds(find<SVGElement>("#bounds"), detail);
    find("#usage").textContent = detail.usage.join("\n");
    find("#usage").hidden = detail.usage.length === 0;
    this.showLegend(detail, outcome === "unique");
    this.offerPoses(map, detail, outcome === "unique");
  }

  private showLegend({ cutoffM, radiusM }: Detail, isUnique: boolean): void {
    const { map, scan } = this.data.nouns;
    const ramp = element("i", "ramp");
    ramp.style.background = RAMP_CSS;
    const radius = `${figure(radiusM, Math.ceil)} m around the ${scan}'s centre`;
    const entries = [
      [`Distance from the ${scan} to the ${map}: 0`, ramp, `${figure(cutoffM)} m or more`],
      [element("i", "map"), `The ${map}`],
      [element("i", "sensor"), "The sensor"],
      isUnique
        ? [element("i", "radius unique"), `Certified radius: ${radius}`]
        : [element("i", "radius"), `Radius, not certified: ${radius}`],
    ];
    find("#legend").replaceChildren(...entries.map((entry) => element("span", "", ...entry)));
  }

  private offerPoses(map: MapScene, detail: Detail, isUnique: boolean): void {
    const { placements } = detail;
    const { nouns } = this.data;
    const framings: Partial<Record<"space" | "plan", number>> = { space: FRAMING.scan };
    const labels = placements.map(({ label, summary }) => [element("b", "", label), element("small", "", summary)]);
    find("#poses").hidden = placements.length === 1;
    offerChoices(find("#poses"), labels, 0, (index) => {
      const scan = scanScene(map, detail, index, isUnique);
      find("#pose-label").textContent = placements[index].label;
      showFacts(find("#pose"), placements[index].facts);
      showRayLegend(placements[index].rays);
      this.space?.showScan(scan);
      this.plan.show(map, {
        cloud: scan,
        draw(sheet) {
          drawRays(sheet, scan.rays);
          drawPoses(sheet, scan, index);
        },
      });

      const whole = boxOf([map.box.min, map.box.max, scan.box.min, scan.box.max]);
      const boxes = [whole, scan.box, boxAround(scan.pivot, 1.5 * detail.radiusM)];
      const first = sizeOf(whole) > DWARFED * sizeOf(scan.box) ? FRAMING.scan : FRAMING.map;
      for (const view of ["space", "plan"] as const) {
        offerChoices(
          find(`#${view} nav`),
          [[nouns.map], [nouns.scan], ["radius"]],
          framings[view] ?? first,
          (chosen) => {
            framings[view] = chosen;
            this[view]?.frame(boxes[chosen]);
          },
        );
      }
    });
  }
}
