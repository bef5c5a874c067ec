import { IDENTITY, type Pose } from "../../core/geometry/pose.js";
import type { Vec2 } from "./solid.js";
import type { World } from "./world.js";

export const FREE = 0;
export const OCCUPIED = 100;
export const UNKNOWN = -1;

/** What nav_msgs/OccupancyGrid holds, in the shape that the map readers take. It is never turned. */
export interface Grid {
  readonly width: number;
  readonly height: number;
  readonly resolutionM: number;
  /** The grid's origin is the outer corner of its first cell. */
  readonly mapFromGrid: Pose;
  /** Row by row along x. */
  readonly cells: Int8Array;
}

/** An unknown grid that reaches at least `borderM` beyond every room. */
export function unknownGrid({ rooms }: World, resolutionM: number, borderM: number): Grid {
  const min = [0, 1].map((axis) => Math.min(...rooms.map((room) => room.min[axis])) - borderM);
  const max = [0, 1].map((axis) => Math.max(...rooms.map((room) => room.max[axis])) + borderM);
  const [width, height] = [0, 1].map((axis) => Math.ceil((max[axis] - min[axis]) / resolutionM));
  const mapFromGrid: Pose = { ...IDENTITY, translation: [min[0], min[1], 0] };
  return { width, height, resolutionM, mapFromGrid, cells: new Int8Array(width * height).fill(UNKNOWN) };
}

/** A place of the map as a column and a row, with their fractions. */
export function inCells({ resolutionM, mapFromGrid: { translation } }: Grid, xM: number, yM: number): Vec2 {
  return [(xM - translation[0]) / resolutionM, (yM - translation[1]) / resolutionM];
}
