// Tells a drawn plan, whose free cells are rooms, from an inverted map, whose free cells are what were its walls.
import { type Grid, PERCENT } from "../../../core/map/grid.js";

/** Wider than a wall, and narrower than a corridor. */
const OPEN_SQUARE = { sideM: 1, leastCells: 3 };
/** Of the free cells. A corridor of 1.2 m has twice this. */
const MIN_OPEN_SHARE = 0.1;

/** Whether a fair share of the free cells are each the corner of a free square. */
export function hasOpenFloor({ width, height, resolutionM, cells }: Grid): boolean {
  const side = Math.max(OPEN_SQUARE.leastCells, Math.round(OPEN_SQUARE.sideM / resolutionM));
  // For each column, how many rows in a row have had a long enough run that ends there.
  const stacked = new Int32Array(width);
  let [freeCount, cornerCount] = [0, 0];
  for (let row = 0; row < height; row++) {
    for (let column = 0, run = 0; column < width; column++) {
      run = cells[row * width + column] === PERCENT.free ? run + 1 : 0;
      stacked[column] = run >= side ? stacked[column] + 1 : 0;
      if (run > 0) freeCount++;
      if (stacked[column] >= side) cornerCount++;
    }
  }
  return cornerCount > MIN_OPEN_SHARE * freeCount;
}
