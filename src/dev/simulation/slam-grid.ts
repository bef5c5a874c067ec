import { type Pose, transformPoints } from "../../core/geometry/pose.js";
import type { Random } from "../../core/geometry/random.js";
import { FREE, type Grid, inCells, OCCUPIED, unknownGrid } from "./grid.js";
import { type Laser, laserSweep } from "./lidar.js";
import { poseAt, type Stance } from "./robot.js";
import { NEXT_TO_ZERO, type Vec2 } from "./solid.js";
import type { World } from "./world.js";

export interface Slam extends Laser {
  readonly resolutionM: number;
}

/** Of the beams that reach a cell. It is low because beams that graze a wall cross its cells too. */
const OCCUPIED_FROM_HIT_SHARE = 0.25;
const BORDER_M = 0.5;

/** The grid that SLAM with exact poses makes of one sweep at each stance. What no returning beam reached stays unknown. */
export function slamGrid(
  world: World,
  stances: readonly Stance[],
  baseFromLaser: Pose,
  random: Random,
  { resolutionM = 0.05, ...laser }: Partial<Slam> = {},
): Grid {
  const grid = unknownGrid(world, resolutionM, BORDER_M);
  const { width, height, cells } = grid;
  const [visits, hits] = [new Uint32Array(cells.length), new Uint32Array(cells.length)];
  const count = (column: number, row: number, isEnd: boolean): void => {
    if (column < 0 || column >= width || row < 0 || row >= height) return;
    visits[row * width + column]++;
    if (isEnd) hits[row * width + column]++;
  };
  for (const stance of stances) {
    const mapFromLaser = poseAt(stance, baseFromLaser);
    const from = inCells(grid, mapFromLaser.translation[0], mapFromLaser.translation[1]);
    const ends = transformPoints(mapFromLaser, laserSweep(world, mapFromLaser, random, laser).points);
    for (let at = 0; at < ends.length; at += 3) {
      if (!Number.isNaN(ends[at])) traceCells(from, inCells(grid, ends[at], ends[at + 1]), count);
    }
  }
  for (let cell = 0; cell < cells.length; cell++) {
    if (visits[cell] > 0) cells[cell] = hits[cell] >= OCCUPIED_FROM_HIT_SHARE * visits[cell] ? OCCUPIED : FREE;
  }
  return grid;
}

/** Visits every cell that the segment crosses, in order. */
function traceCells(from: Vec2, to: Vec2, visit: (column: number, row: number, isEnd: boolean) => void): void {
  const [dx, dy] = [to[0] - from[0] || NEXT_TO_ZERO, to[1] - from[1] || NEXT_TO_ZERO];
  const [endColumn, endRow] = to.map(Math.floor);
  let [column, row] = from.map(Math.floor);
  while (column !== endColumn || row !== endRow) {
    visit(column, row, false);
    const toNextColumn = (column + Number(dx > 0) - from[0]) / dx;
    const toNextRow = (row + Number(dy > 0) - from[1]) / dy;
    // Rounding at a corner must not carry the walk past its end.
    if (row === endRow || (column !== endColumn && toNextColumn < toNextRow)) column += Math.sign(dx);
    else row += Math.sign(dy);
  }
  visit(column, row, true);
}
