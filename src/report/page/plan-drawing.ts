import type { Vec3 } from "../../core/geometry/vector.js";
import { MISSES } from "../data.js";
import { INK, MISS_COLOURS, OUTCOME_COLOURS, SOFT_INK } from "./colours.js";
import { drawMark, RAY_OPACITY } from "./ray-marks.js";
import type { RayScene, Segment } from "./ray-scene.js";
import { roundStep } from "./round-step.js";
import type { PaintedCloud, ScanScene } from "./scene.js";

/** A canvas, and where the view's metres fall on it, in CSS pixels. */
export interface Sheet {
  readonly pen: CanvasRenderingContext2D;
  readonly pxPerM: number;
  readonly xPx: (x: number) => number;
  readonly yPx: (y: number) => number;
}

const FONT = "12px system-ui, sans-serif";

/** Each pixel takes the most opaque of its points. A path for each point would be far too slow. */
function plot(image: ImageData, { xPx, yPx }: Sheet, { points, rgba }: PaintedCloud, sizePx: number): void {
  const { data, width, height } = image;
  const ratio = devicePixelRatio;
  const size = Math.round(sizePx * ratio);
  for (let i = 0; i < points.length / 3; i++) {
    const left = Math.round(ratio * xPx(points[3 * i]) - size / 2);
    const top = Math.round(ratio * yPx(points[3 * i + 1]) - size / 2);
    for (let y = Math.max(top, 0); y < Math.min(top + size, height); y++) {
      for (let x = Math.max(left, 0); x < Math.min(left + size, width); x++) {
        const at = 4 * (y * width + x);
        if (rgba[4 * i + 3] >= data[at + 3]) for (let k = 0; k < 4; k++) data[at + k] = rgba[4 * i + k];
      }
    }
  }
}

export function drawClouds(sheet: Sheet, map: readonly PaintedCloud[], scan?: PaintedCloud): void {
  const image = sheet.pen.createImageData(sheet.pen.canvas.width, sheet.pen.canvas.height);
  for (const layer of map) plot(image, sheet, layer, 1.5);
  if (scan) plot(image, sheet, scan, scan.sizePx ?? 2);
  sheet.pen.putImageData(image, 0, 0);
}

export function drawDisc({ pen, xPx, yPx }: Sheet, [x, y]: Vec3, radiusPx: number, fill: string, rim = "white"): void {
  pen.beginPath();
  pen.arc(xPx(x), yPx(y), radiusPx, 0, 2 * Math.PI);
  Object.assign(pen, { fillStyle: fill, strokeStyle: rim, lineWidth: 2 });
  pen.stroke();
  pen.fill();
}

export function drawLabel(sheet: Sheet, at: Vec3, label: string, fill: string): void {
  drawDisc(sheet, at, 9, fill);
  Object.assign(sheet.pen, { fillStyle: "white", font: FONT, textAlign: "center", textBaseline: "middle" });
  sheet.pen.fillText(label, sheet.xPx(at[0]), sheet.yPx(at[1]));
}

function drawSegments({ pen, xPx, yPx }: Sheet, segments: readonly Segment[], opacity: number): void {
  pen.beginPath();
  for (const [from, to] of segments) {
    pen.moveTo(xPx(from[0]), yPx(from[1]));
    pen.lineTo(xPx(to[0]), yPx(to[1]));
  }
  Object.assign(pen, { strokeStyle: MISS_COLOURS.throughWall, lineWidth: 1, globalAlpha: opacity });
  pen.stroke();
  pen.globalAlpha = 1;
}

export function drawRays(sheet: Sheet, { marks, toWalls, beyondWalls }: RayScene): void {
  drawSegments(sheet, toWalls, RAY_OPACITY.toWall);
  drawSegments(sheet, beyondWalls, RAY_OPACITY.beyondWall);
  for (const miss of MISSES) for (const [x, y] of marks[miss]) drawMark(sheet.pen, miss, sheet.xPx(x), sheet.yPx(y));
}

/** The radius, the sensor, and a numbered mark for every other pose. */
export function drawPoses(sheet: Sheet, { radius, pivot, sensor, places }: ScanScene, shown: number): void {
  const { pen, pxPerM } = sheet;
  if (radius) {
    const colour = radius.isCertified ? OUTCOME_COLOURS.unique : SOFT_INK;
    pen.setLineDash(radius.isCertified ? [] : [5, 4]);
    drawDisc(sheet, pivot, radius.metres * pxPerM, `${colour}20`, colour);
    pen.setLineDash([]);
  }
  places.forEach((place, index) => {
    if (index === shown) return;
    drawLabel(sheet, place, index === 0 ? "B" : String(index), index === 0 ? SOFT_INK : OUTCOME_COLOURS.ambiguous);
  });
  drawDisc(sheet, sensor, 5, INK);
}

export function drawScaleBar({ pen, pxPerM }: Sheet): void {
  const metres = roundStep(120 / pxPerM);
  const bottomPx = pen.canvas.clientHeight - 12;
  Object.assign(pen, { fillStyle: INK, font: FONT, textAlign: "left", textBaseline: "bottom" });
  pen.fillRect(14, bottomPx, metres * pxPerM, 2);
  pen.fillText(`${metres} m`, 14, bottomPx - 2);
}
