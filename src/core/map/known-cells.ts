// What a grid says beside its points: which cells are free, unknown or filled.
import { createHash } from "node:crypto";
import { InputError } from "../errors/input-error.js";
import { invert, type Pose, transformPoint } from "../geometry/pose.js";
import {
  multiply,
  NO_ROTATION,
  quaternionFromRotation,
  type Rotation,
  rotationFromQuaternion,
  transpose,
} from "../geometry/rotation.js";
import { scale, type Vec3 } from "../geometry/vector.js";
import type { Heap } from "../wasm/heap.js";
import * as L from "../wasm/layout.js";
import { CELL, facePoints, type Grid, markFilled, statesOf } from "./grid.js";

export interface KnownCells {
  readonly width: number;
  readonly height: number;
  readonly sideM: number;
  readonly gridFromMap: Pose;
  /** A `CELL` for each, where all threads can read them. */
  readonly states: Uint8Array;
  /** SHA-256 of the states, in hexadecimal. */
  readonly hash: string;
  readonly hasFree: boolean;
  readonly hasFilled: boolean;
}

/** Cells are looked up through the transpose. Were that not the inverse, the solid's distance would jump, and bounds fail. */
function madeRigid(pose: Pose): Pose {
  const errorOf = (rotation: Rotation): number =>
    Math.max(...multiply(rotation, transpose(pose.rotation)).map((value, i) => Math.abs(value - NO_ROTATION[i])));
  if (errorOf(pose.rotation) < 1e-14) return pose;
  const rotation = rotationFromQuaternion(quaternionFromRotation(pose.rotation));
  if (!(errorOf(rotation) < 0.01)) throw new InputError("the grid's origin is not a rigid transform.");
  return { ...pose, rotation };
}

/** The points are in the grid's own unit, as a cloud's would be. `mapScale` is the metres in that unit. */
export function readGrid(given: Grid, mapScale: number): { points: Float64Array; cells: KnownCells } {
  const states = statesOf(given);
  const grid = { ...given, mapFromGrid: madeRigid(given.mapFromGrid) };
  const { width, height, resolutionM, mapFromGrid } = grid;
  markFilled(grid, states);
  const cells = {
    width,
    height,
    sideM: resolutionM * mapScale,
    gridFromMap: invert({ ...mapFromGrid, translation: scale(mapFromGrid.translation, mapScale) }),
    states,
    hash: createHash("sha256").update(states).digest("hex"),
    hasFree: states.includes(CELL.free),
    hasFilled: states.includes(CELL.filled),
  };
  return { points: facePoints(grid, states), cells };
}

/** Beyond the grid nothing is known. */
export function stateAt({ width, height, sideM, gridFromMap, states }: KnownCells, pointInMap: Vec3): number {
  const [column, row] = transformPoint(gridFromMap, pointInMap).map((metres) => Math.floor(metres / sideM));
  return column >= 0 && column < width && row >= 0 && row < height ? states[row * width + column] : CELL.unknown;
}

export function fillBytesOf(cells: KnownCells | undefined): number {
  return cells?.hasFilled ? Math.ceil(cells.states.length / 8) : 0;
}

/** Tells kernel/map/solid.ts which cells are filled, as a bit for each at `address`. */
export function writeFill(heap: Heap, address: number, cells: KnownCells, origin: Vec3): void {
  if (!cells.hasFilled) return;
  const { width, height, sideM, gridFromMap, states } = cells;
  for (let cell = 0; cell < states.length; cell++)
    if (states[cell] === CELL.filled) heap.bytes[address + (cell >>> 3)] |= 1 << (cell & 7);
  heap.setAll(L.FILL, L.FILL_WIDTH, [width, height, sideM, address]);
  const cellsFromLocal = [...gridFromMap.rotation, ...transformPoint(gridFromMap, origin)];
  heap.setAll(
    L.FILL,
    L.FILL_CELLS_FROM_LOCAL,
    cellsFromLocal.map((value) => value / sideM),
  );
}
