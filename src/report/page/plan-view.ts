import { fixed } from "../../core/certificate/figures.js";
import { invert, transformPoint } from "../../core/geometry/pose.js";
import type { Vec3 } from "../../core/geometry/vector.js";
import { find } from "./elements.js";
import { oncePerFrame } from "./once-per-frame.js";
import { drawClouds, drawScaleBar, type Sheet } from "./plan-drawing.js";
import { type Box, type MapScene, middleOf, type PaintedCloud } from "./scene.js";

const FILLED_SHARE = 0.86;
const CLICK_SLOP_PX = 4;
/** How far a key shifts the map, in pixels, and how much it zooms. */
const KEYS: Partial<Record<string, readonly [xPx: number, yPx: number, zoom: number]>> = {
  ArrowLeft: [40, 0, 1],
  ArrowRight: [-40, 0, 1],
  ArrowUp: [0, 40, 1],
  ArrowDown: [0, -40, 1],
  "+": [0, 0, 1.25],
  "=": [0, 0, 1.25],
  "-": [0, 0, 0.8],
};

/** What lies on the map. */
export interface Overlay {
  readonly cloud?: PaintedCloud;
  draw(sheet: Sheet): void;
  onClick?(sheet: Sheet, xPx: number, yPx: number): void;
  onHover?(sheet: Sheet, xPx: number, yPx: number): void;
}

/** The map from above, to be dragged and zoomed. It needs no WebGL. */
export class PlanView {
  private readonly canvas: HTMLCanvasElement;
  private map: MapScene | undefined;
  private overlay: Overlay | undefined;
  private centre: Vec3 = [0, 0, 0];
  private pxPerM = 1;
  private readonly drawSoon = oncePerFrame(() => this.drawNow());

  constructor(figure: string) {
    const canvas = (this.canvas = find<HTMLCanvasElement>(`${figure} canvas`));
    const readout = find(`${figure} output`);
    let draggedPx = 0;
    canvas.addEventListener("pointerdown", ({ pointerId }) => {
      draggedPx = 0;
      canvas.setPointerCapture(pointerId);
    });
    canvas.addEventListener("pointermove", (event) => {
      if (canvas.hasPointerCapture(event.pointerId)) {
        draggedPx += Math.hypot(event.movementX, event.movementY);
        this.shift(event.movementX, event.movementY);
      } else this.overlay?.onHover?.(this.sheet(), event.offsetX, event.offsetY);
      readout.textContent = this.coordinatesAt(event);
    });
    canvas.addEventListener("pointerleave", () => readout.replaceChildren());
    canvas.addEventListener("click", ({ offsetX, offsetY }) => {
      if (draggedPx < CLICK_SLOP_PX) this.overlay?.onClick?.(this.sheet(), offsetX, offsetY);
    });
    canvas.addEventListener("wheel", (event) => this.zoom(event), { passive: false });
    canvas.tabIndex = 0;
    canvas.addEventListener("keydown", (event) => this.press(event));
    new ResizeObserver(() => this.drawSoon()).observe(canvas);
  }

  show(map: MapScene, overlay: Overlay): void {
    this.map = map;
    this.overlay = overlay;
    this.drawSoon();
  }

  frame(box: Box): void {
    const { min, max } = box;
    const mPerPx = Math.max((max[0] - min[0]) / this.canvas.clientWidth, (max[1] - min[1]) / this.canvas.clientHeight);
    this.centre = middleOf(box);
    this.pxPerM = FILLED_SHARE / (mPerPx || 1);
    this.drawSoon();
  }

  centreOn(point: Vec3): void {
    this.centre = point;
    this.drawSoon();
  }

  private press(event: KeyboardEvent): void {
    const move = KEYS[event.key];
    if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    this.pxPerM *= move[2];
    this.shift(move[0], move[1]);
  }

  private fromMiddle({ offsetX, offsetY }: MouseEvent): [xPx: number, yPx: number] {
    return [offsetX - this.canvas.clientWidth / 2, offsetY - this.canvas.clientHeight / 2];
  }

  private pointAt(xPx: number, yPx: number): Vec3 {
    return [this.centre[0] + xPx / this.pxPerM, this.centre[1] - yPx / this.pxPerM, 0];
  }

  private shift(xPx: number, yPx: number): void {
    this.centre = this.pointAt(-xPx, -yPx);
    this.drawSoon();
  }

  /** Keeps the point under the pointer where it is. */
  private zoom(event: WheelEvent): void {
    event.preventDefault();
    const [xPx, yPx] = this.fromMiddle(event);
    this.shift(-xPx, -yPx);
    this.pxPerM *= Math.exp(-event.deltaY / 500);
    this.shift(xPx, yPx);
  }

  /** The two of the map's own coordinates that a plan shows. */
  private coordinatesAt(event: MouseEvent): string {
    if (!this.map) return "";
    const { viewFromMap } = this.map;
    const inMap = transformPoint(invert(viewFromMap), this.pointAt(...this.fromMiddle(event)));
    const levelAxes = [0, 1, 2].filter((axis) => Math.abs(viewFromMap.rotation[6 + axis]) < 0.5);
    return levelAxes.map((axis) => `${"xyz"[axis]} ${fixed(inMap[axis], 3)} m`).join(", ");
  }

  private sheet(): Sheet {
    const { canvas, centre, pxPerM } = this;
    const [leftPx, topPx] = [canvas.clientWidth / 2 - centre[0] * pxPerM, canvas.clientHeight / 2 + centre[1] * pxPerM];
    return { pen: canvas.getContext("2d")!, pxPerM, xPx: (x) => leftPx + x * pxPerM, yPx: (y) => topPx - y * pxPerM };
  }

  private drawNow(): void {
    const { canvas, map, overlay } = this;
    if (!map || !overlay || canvas.clientWidth === 0 || canvas.clientHeight === 0) return;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    const sheet = this.sheet();
    drawClouds(sheet, map.layers, overlay.cloud);
    sheet.pen.scale(devicePixelRatio, devicePixelRatio);
    overlay.draw(sheet);
    drawScaleBar(sheet);
  }
}
