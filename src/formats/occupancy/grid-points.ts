import { InputError } from "../../errors/input-error.js";
import { type Pose, transformPoints } from "../../geometry/pose.js";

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

export const OCCUPIED = 100;
export const UNKNOWN = -1;

/** Where Nav2's map saver starts to draw a cell as occupied. Live SLAM grids seldom reach 100. */
const SAVED_AS_OCCUPIED = 65;

/** The centre of each occupied cell, in the map's frame. There is at least one. */
export function pointsFromGrid(grid: Grid, leastPercent = SAVED_AS_OCCUPIED): Float64Array {
  const { width, height, resolutionM, mapFromGrid, cells } = grid;
  if (cells.length !== width * height) {
    throw new InputError(`the grid has ${cells.length} cells, but says that it is ${width} x ${height}.`);
  }
  if (!(resolutionM > 0 && resolutionM < Infinity)) throw new InputError(`the grid's resolution is ${resolutionM}.`);
  if (![...mapFromGrid.rotation, ...mapFromGrid.translation].every(Number.isFinite)) {
    throw new InputError("the grid's origin is not a finite pose.");
  }
  const isOccupied = (cell: number): boolean => cells[cell] >= leastPercent && cells[cell] <= OCCUPIED;
  let count = 0;
  for (let cell = 0; cell < cells.length; cell++) if (isOccupied(cell)) count++;
  if (count === 0) throw new InputError(`none of the grid's ${width} x ${height} cells is occupied.`);
  const centres = new Float64Array(3 * count);
  for (let cell = 0, at = 0; cell < cells.length; cell++) {
    if (!isOccupied(cell)) continue;
    centres[at] = ((cell % width) + 0.5) * resolutionM;
    centres[at + 1] = (Math.floor(cell / width) + 0.5) * resolutionM;
    at += 3;
  }
  return transformPoints(mapFromGrid, centres);
}
