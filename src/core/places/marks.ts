// What tells one outdoor place from another: returns above the ground, and the empty air just in front of them.
import { transformPoints } from "../geometry/pose.js";
import type { Random } from "../geometry/random.js";
import { type Rotation, shortestRotation } from "../geometry/rotation.js";
import { spreadOrder } from "../geometry/statistics.js";
import { norm, pointAt, type Points, scale, type Vec3, Z_AXIS, ZERO } from "../geometry/vector.js";
import { scanAxisOf } from "./axes.js";
import { MARGIN } from "./columns.js";
import { findGround, groundFlags, keyOf } from "./ground.js";

export interface Marks {
  /** The marks are in the frame that this turns the scan's into. */
  readonly levelFromScan: Rotation;
  /** Whether that is level with the ground under the sensor, for want of the true vertical. */
  readonly followsGround: boolean;
  /** Of the sensor above the ground. */
  readonly heightM: number;
  readonly axis: number;
  /** In an order in which any first few are spread over the scan. */
  readonly filled: readonly Vec3[];
  readonly empty: readonly Vec3[];
}

const MAX_MARKS = 96;
/** The ground fits nearly everywhere, but does show a slope or a bank. */
const GROUND_SHARE = 0.2;
/** How far in front of a return its ray is taken as empty, in columns. */
const EMPTY_BEFORE = [2, 3.5, 6];
const NEIGHBOURS = [-1, 0, 1].flatMap((x) =>
  [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((z) => keyOf(x, y, z) - keyOf(0, 0, 0))),
);

const spread = (marks: readonly Vec3[], count: number): Vec3[] => spreadOrder(marks).slice(0, count);

/** Of a scan with its sensor at the origin, for columns of this side. Nothing when it shows no ground. */
export function marksOf(scan: Points, sideM: number, random: Random, up?: Vec3): Marks | undefined {
  const ground = findGround(scan, random, up);
  if (!ground) return undefined;
  const { heightM } = ground;
  const levelFromScan = shortestRotation(up ?? ground.up, Z_AXIS);
  const levelled = transformPoints({ rotation: levelFromScan, translation: ZERO }, scan);
  const isGround = groundFlags(levelled);
  const voxelOf = ([x, y, z]: Vec3): number => keyOf(x / sideM, y / sideM, (2 * z) / sideM);
  const returns = new Map<number, number>();
  for (let i = 0; i < isGround.length; i++) {
    const point = pointAt(levelled, i);
    if (norm(point) < (MARGIN - 1) * sideM) returns.set(voxelOf(point), i);
  }
  const [all, low, standing, air] = [[] as Vec3[], [] as Vec3[], [] as Vec3[], new Map<number, Vec3>()];
  for (const i of returns.values()) {
    const point = pointAt(levelled, i);
    all.push(point);
    (isGround[i] ? low : standing).push(point);
    for (const columns of EMPTY_BEFORE) {
      const share = 1 - (columns * sideM) / norm(point);
      const spot = scale(point, share);
      const voxel = voxelOf(spot);
      if (
        share > 0.15 &&
        spot[2] > 1 - heightM &&
        !air.has(voxel) &&
        !NEIGHBOURS.some((step) => returns.has(voxel + step))
      )
        air.set(voxel, spot);
    }
  }
  const onGround = spread(low, GROUND_SHARE * MAX_MARKS);
  return {
    levelFromScan,
    followsGround: !up,
    heightM,
    axis: scanAxisOf(all, heightM, sideM),
    filled: spread([...onGround, ...spread(standing, MAX_MARKS - onGround.length)], MAX_MARKS),
    empty: spread([...air.values()], MAX_MARKS),
  };
}
