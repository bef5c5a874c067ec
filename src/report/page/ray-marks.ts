// One picture for each kind of miss, shared by the plan, the 3D view and the legend. Shapes differ, not only colours.
import type { Miss } from "../data.js";
import { MISS_COLOURS } from "./colours.js";

export const MARK_PX = 12;
/** Of a ray that goes through a wall. Many share their first part, which would hide the sensor's surroundings. */
export const RAY_OPACITY = { toWall: 0.22, beyondWall: 0.75 };

export function drawMark(pen: CanvasRenderingContext2D, miss: Miss, xPx: number, yPx: number): void {
  const halfPx = 3.5;
  pen.beginPath();
  if (miss === "hidden") pen.arc(xPx, yPx, halfPx + 0.5, 0, 2 * Math.PI);
  else if (miss === "unknown") pen.rect(xPx - halfPx, yPx - halfPx, 2 * halfPx, 2 * halfPx);
  else {
    for (const side of [-halfPx, halfPx]) {
      pen.moveTo(xPx - halfPx, yPx - side);
      pen.lineTo(xPx + halfPx, yPx + side);
    }
  }
  Object.assign(pen, { strokeStyle: MISS_COLOURS[miss], lineWidth: miss === "throughWall" ? 2.2 : 1.5 });
  pen.stroke();
}

export function markPicture(miss: Miss): HTMLCanvasElement {
  const canvas = document.createElement("canvas");
  canvas.width = canvas.height = Math.round(MARK_PX * devicePixelRatio);
  const pen = canvas.getContext("2d")!;
  pen.scale(canvas.width / MARK_PX, canvas.width / MARK_PX);
  drawMark(pen, miss, MARK_PX / 2, MARK_PX / 2);
  return canvas;
}
