// An occupancy grid, and what is made of its cells: the points of its walls' faces, and the cells behind them.
import { InputError } from "../errors/input-error.js";
import { type Pose, transformPoints } from "../geometry/pose.js";
import { degFromRad, rollPitchYawRad } from "../geometry/rotation.js";

/** What nav_msgs/OccupancyGrid holds, whether it came over DDS or from an image. */
export interface Grid {
  readonly width: number;
  readonly height: number;
  readonly resolutionM: number;
  /** The grid's origin is the outer corner of its first cell. */
  readonly mapFromGrid: Pose;
  /** Row by row along x: 0 to 100 percent, or -1 (255 as a byte) for unknown. */
  readonly cells: ArrayLike<number>;
}

export const PERCENT = { free: 0, occupied: 100, unknown: -1 } as const;

/** What a search knows of a cell. An occupied cell is a `face`, which gives the map a point, or is `filled` behind one. */
export const CELL = { unknown: 0, free: 1, face: 2, filled: 3 } as const;

/** Where Nav2's map saver starts to draw a cell as occupied, and as free. Live SLAM grids seldom reach 100 or 0. */
const SAVED_AS = { occupied: 65, free: 25 };
/** A thinner wall is the blur of one mapped surface, and keeps all its cells. */
const FILLED_WALL_CELLS = 5;

function checkGrid({ width, height, resolutionM, mapFromGrid, cells }: Grid): void {
  if (typeof cells?.[0] !== "number" && cells?.length !== 0)
    throw new InputError("the grid's cells must be an array of numbers.");
  if (!Number.isInteger(width) || !Number.isInteger(height) || width < 0 || cells.length !== width * height) {
    throw new InputError(`the grid has ${cells.length} cells, but says that it is ${width} x ${height}.`);
  }
  if (!(resolutionM > 0 && resolutionM < Infinity)) throw new InputError(`the grid's resolution is ${resolutionM}.`);
  const isPose = mapFromGrid?.rotation?.length === 9 && mapFromGrid.translation?.length === 3;
  if (!isPose || ![...mapFromGrid.rotation, ...mapFromGrid.translation].every(Number.isFinite)) {
    throw new InputError("the grid's origin is not a finite pose.");
  }
}

/** Each cell's `CELL`, with every occupied one as a face. There is at least one. */
export function statesOf(grid: Grid): Uint8Array {
  checkGrid(grid);
  const { width, height, cells } = grid;
  const states = new Uint8Array(new SharedArrayBuffer(cells.length));
  for (let cell = 0; cell < cells.length; cell++) {
    const percent = cells[cell];
    if (percent >= SAVED_AS.occupied && percent <= PERCENT.occupied) states[cell] = CELL.face;
    else if (percent >= 0 && percent <= SAVED_AS.free) states[cell] = CELL.free;
  }
  if (!states.includes(CELL.face)) throw new InputError(`none of the grid's ${width} x ${height} cells is occupied.`);
  return states;
}

/** Marks the inner 3 x 3 of every occupied square of FILLED_WALL_CELLS as filled, so all its neighbours are occupied. */
export function markFilled({ width, height }: Grid, states: Uint8Array): void {
  // For each column, how many rows in a row have had a long enough run that ends there.
  const stacked = new Int32Array(width);
  for (let row = 0; row < height; row++) {
    for (let column = 0, run = 0, cell = row * width; column < width; column++, cell++) {
      run = states[cell] >= CELL.face ? run + 1 : 0;
      stacked[column] = run >= FILLED_WALL_CELLS ? stacked[column] + 1 : 0;
      if (stacked[column] < FILLED_WALL_CELLS) continue;
      for (let back = 1; back < FILLED_WALL_CELLS - 1; back++)
        for (let left = 1; left < FILLED_WALL_CELLS - 1; left++) states[cell - back * width - left] = CELL.filled;
    }
  }
}

/** The centre of each face, in the map's frame. */
export function facePoints({ width, resolutionM, mapFromGrid }: Grid, states: Uint8Array): Float64Array {
  let count = 0;
  for (let cell = 0; cell < states.length; cell++) if (states[cell] === CELL.face) count++;
  const centres = new Float64Array(3 * count);
  for (let cell = 0, at = 0; cell < states.length; cell++) {
    if (states[cell] !== CELL.face) continue;
    centres[at] = ((cell % width) + 0.5) * resolutionM;
    centres[at + 1] = (Math.floor(cell / width) + 0.5) * resolutionM;
    at += 3;
  }
  return transformPoints(mapFromGrid, centres);
}

/** The centre of each occupied cell, in the map's frame. */
export function pointsFromGrid(grid: Grid): Float64Array {
  return facePoints(grid, statesOf(grid));
}

/** For a grid whose axes are not the map's. */
export function turnedOriginWarning({ mapFromGrid }: Grid): string | undefined {
  const yawDeg = degFromRad(rollPitchYawRad(mapFromGrid.rotation)[2]);
  if (Math.abs(yawDeg) < 0.05) return undefined;
  const cause = `Its origin has a yaw of ${yawDeg.toFixed(1)}°, which is honoured here. AMCL and Nav2's costmaps ignore it`;
  return `${cause}, and would take our poses for other places. Beside them, set that yaw to 0.`;
}
