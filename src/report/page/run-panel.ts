import { transformPoint } from "../../core/geometry/pose.js";
import type { Vec3 } from "../../core/geometry/vector.js";
import type { Outcome, ReportData, Row } from "../data.js";
import { INK, OUTCOME_COLOURS } from "./colours.js";
import { element, find, outcomeName } from "./elements.js";
import { drawDisc, type Sheet } from "./plan-drawing.js";
import { PlanView } from "./plan-view.js";
import { boxOf, type MapScene } from "./scene.js";

const PICK_PX = 14;

interface Stop {
  readonly index: number;
  readonly outcome: Outcome;
  readonly at: Vec3;
}

const outcomeLabel = (outcome: Outcome, prefix = ""): HTMLElement =>
  element("span", `outcome ${outcome}`, prefix + outcomeName(outcome));

function tableRow({ name, outcome, cells }: Row, columnCount: number): HTMLElement {
  const figures = cells.map((cell) => element("td", "", cell));
  if (outcome === "failed") figures[0].colSpan = columnCount;
  const row = element("tr", "", element("td", "", name), element("td", "", outcomeLabel(outcome)), ...figures);
  row.tabIndex = 0;
  return row;
}

/** The line joins only what is proved, since any other pose may be far from the truth. */
function drawPath(sheet: Sheet, stops: readonly Stop[], selected: number): void {
  const { pen, xPx, yPx } = sheet;
  const proved = stops.filter(({ outcome }) => outcome === "unique");
  pen.beginPath();
  for (const { at } of proved) pen.lineTo(xPx(at[0]), yPx(at[1]));
  Object.assign(pen, { strokeStyle: `${OUTCOME_COLOURS.unique}80`, lineWidth: 1.5 });
  pen.stroke();
  const isCrowded = stops.length > 200;
  for (const { at, outcome } of [...proved, ...stops.filter((stop) => stop.outcome !== "unique")]) {
    drawDisc(sheet, at, isCrowded ? 3 : 5, OUTCOME_COLOURS[outcome], isCrowded ? "transparent" : "white");
  }
  for (const { at, index } of stops) if (index === selected) drawDisc(sheet, at, 10, "transparent", INK);
}

/** Many scans at a glance: a table, and the path on the plan. Either selects a scan. */
export class RunPanel {
  private readonly plan = new PlanView("#path");
  private readonly tableRows: HTMLElement[];
  private map: MapScene | undefined;

  constructor(
    private readonly data: ReportData,
    private readonly onSelect: (index: number) => void,
  ) {
    const { rows, columns } = data;
    find("#run").hidden = false;
    for (const outcome of new Set(rows.map((row) => row.outcome))) {
      find("#tally").append(outcomeLabel(outcome, `${rows.filter((row) => row.outcome === outcome).length} `), " ");
    }
    const body = element("tbody", "");
    this.tableRows = rows.map((row, index) => {
      const line = body.appendChild(tableRow(row, columns.length));
      line.addEventListener("click", () => onSelect(index));
      line.addEventListener("keydown", ({ key }) => key === "Enter" && onSelect(index));
      return line;
    });
    const headings = ["Scan", "Verdict", ...columns].map((column) => element("th", "", column));
    find("#scans").append(element("thead", "", element("tr", "", ...headings)), body);
  }

  show(map: MapScene, selected: number): void {
    const stops = this.data.rows.flatMap(({ position, outcome }, index) =>
      position ? [{ index, outcome, at: transformPoint(map.viewFromMap, position) }] : [],
    );
    const pick = ({ xPx, yPx }: Sheet, x: number, y: number): void => {
      const offPx = ({ at }: Stop): number => Math.hypot(xPx(at[0]) - x, yPx(at[1]) - y);
      const [nearest] = stops.filter((stop) => offPx(stop) < PICK_PX).sort((a, b) => offPx(a) - offPx(b));
      if (nearest) this.onSelect(nearest.index);
    };
    this.plan.show(map, { draw: (sheet) => drawPath(sheet, stops, selected), onClick: pick });
    if (map !== this.map) {
      const proved = stops.filter(({ outcome }) => outcome === "unique");
      this.plan.frame(boxOf([map.box.min, map.box.max, ...proved.map(({ at }) => at)]));
    }
    this.map = map;
    find("#scans").querySelector("[aria-current]")?.removeAttribute("aria-current");
    this.tableRows[selected].setAttribute("aria-current", "true");
    this.tableRows[selected].scrollIntoView({ block: "nearest" });
  }
}
