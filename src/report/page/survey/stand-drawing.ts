// Stands and their look-alikes on a plan. Positions are in the map's frame.
import { type Pose, transformPoint } from "../../../core/geometry/pose.js";
import { radFromDeg, rotate } from "../../../core/geometry/rotation.js";
import type { Vec3 } from "../../../core/geometry/vector.js";
import type { ShownStand } from "../../survey-data.js";
import { INK, VIEW_COLOURS } from "../colours.js";
import { drawDisc, type Sheet } from "../plan-drawing.js";

/** Trouble is larger too, so that it does not rest on colour alone. */
const RADII_PX = { unique: 5.5, ambiguous: 8, undecided: 8, too_little_in_view: 5.5 };
const POINTER_PX = 15;

export class StandDrawing {
  constructor(
    private readonly sheet: Sheet,
    private readonly viewFromMap: Pose,
  ) {}

  pixelOf(position: Vec3): [xPx: number, yPx: number] {
    const [x, y] = transformPoint(this.viewFromMap, position);
    return [this.sheet.xPx(x), this.sheet.yPx(y)];
  }

  /** A disc, in sectors if there are several headings. */
  stand({ position, views }: ShownStand): void {
    const { pen } = this.sheet;
    const [xPx, yPx] = this.pixelOf(position);
    const halfRad = Math.PI / views.length;
    for (const { headingDeg, verdict } of views) {
      const middleRad = this.canvasRad(headingDeg);
      const radiusPx = RADII_PX[verdict] + (views.length > 1 ? 2 : 0);
      pen.beginPath();
      if (views.length > 1) pen.moveTo(xPx, yPx);
      pen.arc(xPx, yPx, radiusPx, middleRad - halfRad, middleRad + halfRad);
      pen.closePath();
      Object.assign(pen, { fillStyle: VIEW_COLOURS[verdict], strokeStyle: "white", lineWidth: 1 });
      pen.fill();
      pen.stroke();
    }
  }

  /** To the best look-alike of each heading. */
  faintLines({ position, views }: ShownStand): void {
    for (const [best] of views.map(({ lookAlikes }) => lookAlikes))
      if (best) this.line(this.pixelOf(position), this.pixelOf(best.position), `${VIEW_COLOURS.ambiguous}50`, 1);
  }

  /** A ring around the stand, and all its look-alikes. */
  chosen(stand: ShownStand): void {
    const { position, views } = stand;
    for (const other of views.flatMap(({ lookAlikes }) => lookAlikes)) {
      this.line(this.pixelOf(position), this.pixelOf(other.position), `${INK}90`, 1.5);
      this.pointer(other.position, other.headingDeg, POINTER_PX);
      drawDisc(this.sheet, transformPoint(this.viewFromMap, other.position), 4, "white", INK);
    }
    if (views.length === 1) this.pointer(position, views[0].headingDeg, 1.6 * POINTER_PX);
    drawDisc(this.sheet, transformPoint(this.viewFromMap, position), 12, "white", INK);
    this.stand(stand);
  }

  /** A canvas's y axis points down. */
  private canvasRad(headingDeg: number): number {
    const rad = radFromDeg(headingDeg);
    const [x, y] = rotate(this.viewFromMap.rotation, [Math.cos(rad), Math.sin(rad), 0]);
    return Math.atan2(-y, x);
  }

  private pointer(position: Vec3, headingDeg: number, lengthPx: number): void {
    const [[xPx, yPx], rad] = [this.pixelOf(position), this.canvasRad(headingDeg)];
    this.line([xPx, yPx], [xPx + lengthPx * Math.cos(rad), yPx + lengthPx * Math.sin(rad)], INK, 3);
  }

  private line(from: [number, number], to: [number, number], strokeStyle: string, lineWidth: number): void {
    const { pen } = this.sheet;
    pen.beginPath();
    pen.moveTo(...from);
    pen.lineTo(...to);
    Object.assign(pen, { strokeStyle, lineWidth });
    pen.stroke();
  }
}
