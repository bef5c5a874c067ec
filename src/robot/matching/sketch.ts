// A scan thinned for matching. One point for each cube keeps a person nearby from outweighing a far wall.
import { CellIndex } from "../../core/geometry/cell-index.js";
import { type Pose, transformPoint, transformPoints } from "../../core/geometry/pose.js";
import { degFromRad } from "../../core/geometry/rotation.js";
import { joinClouds, pickPoints, thinPoints } from "../../core/geometry/statistics.js";
import type { Points, Vec3 } from "../../core/geometry/vector.js";

export interface Sketch {
  /** In the base's frame, like all else here. It is what later scans are matched against. */
  readonly dense: Float64Array;
  readonly sample: Float64Array;
  /** The sample again, by where its rays begin. */
  readonly rays: readonly { readonly sensor: Vec3; readonly sample: Float64Array }[];
  readonly isFlat: boolean;
  /** A return that is farther than this from a surface has missed it. All other lengths scale with it. */
  readonly cutoffM: number;
  /** The side of the cubes of `dense`. */
  readonly grainM: number;
  /** The sample's typical distance from the base, which makes turns comparable with shifts. */
  readonly leverM: number;
  /** Near 0 for a sensor that sees all round, to which a turn shows nothing new, and near 1 for a camera. */
  readonly narrowness: number;
}

const SECTORS = 24;
const SIZES = {
  flat: { surveyed: 2048, dense: 1024, sample: 256, grainInCutoffs: 0.2 },
  solid: { surveyed: 8192, dense: 3072, sample: 640, grainInCutoffs: 0.4 },
};

/** The first point of each cube. */
export function onePerCube(points: Float64Array, sideM: number): Float64Array {
  const count = points.length / 3;
  const cubes = new CellIndex(count / 2);
  const kept = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    const x = Math.floor(points[3 * i] / sideM) | 0;
    const y = Math.floor(points[3 * i + 1] / sideM) | 0;
    // A flat scan's rounding must not split its cubes.
    const z = Math.round(points[3 * i + 2] / sideM) | 0;
    const known = cubes.count;
    if (cubes.add(x, y, z) === known) kept[known] = i;
  }
  return pickPoints(points, kept.subarray(0, cubes.count));
}

function narrownessOf(sample: Float64Array, [fromX, fromY]: Vec3): number {
  const bearings = new Set<number>();
  for (let at = 0; at < sample.length; at += 3)
    bearings.add(Math.floor((SECTORS / (2 * Math.PI)) * Math.atan2(sample[at + 1] - fromY, sample[at] - fromX)));
  // Half a turn of view gives 1, and people or open space must not make a whole one seem narrow.
  return Math.min(1, Math.max(0, (0.8 - bearings.size / SECTORS) / 0.3));
}

/** What a laser would see of a flattened cloud, whose farther returns have passed over or under the nearer ones. */
function frontOf(points: Float64Array, [fromX, fromY]: Vec3, depthM: number): Float64Array {
  const rays = Array.from({ length: points.length / 3 }, (_, index) => {
    const [x, y] = [points[3 * index] - fromX, points[3 * index + 1] - fromY];
    return { index, degree: Math.floor(degFromRad(Math.atan2(y, x))) + 180, rangeM: Math.hypot(x, y) };
  });
  const nearestM = new Float64Array(361).fill(Infinity);
  for (const { degree, rangeM } of rays) nearestM[degree] = Math.min(nearestM[degree], rangeM);
  const front = rays.filter(({ degree, rangeM }) => rangeM <= nearestM[degree] + depthM);
  return pickPoints(
    points,
    Int32Array.from(front, ({ index }) => index),
  );
}

/** `sensors` has all returns of each, in the scan's frame. Those of a flat scan lie in the base's level plane, as measured or `isFlattened`. */
export function sketchOf(
  sensors: readonly { points: Points; origin: Vec3 }[],
  baseFromScan: Pose,
  isFlat: boolean,
  cutoffM: number,
  isFlattened = false,
): Sketch {
  const sizes = SIZES[isFlat ? "flat" : "solid"];
  const grainM = sizes.grainInCutoffs * cutoffM;
  const shareOf = (count: number): number => Math.ceil(count / sensors.length);
  const parts = sensors.map(({ points, origin }) => {
    const [x, y, z] = transformPoint(baseFromScan, origin);
    const sensor: Vec3 = [x, y, isFlat ? 0 : z];
    const surveyed = transformPoints(baseFromScan, thinPoints(points, shareOf(sizes.surveyed)));
    const all = onePerCube(isFlattened ? frontOf(surveyed, sensor, 2 * cutoffM) : surveyed, grainM);
    const sample = thinPoints(onePerCube(all, 2 * grainM), shareOf(sizes.sample));
    return { sensor, sample, dense: thinPoints(all, shareOf(sizes.dense)) };
  });
  const sample = joinClouds(parts.map((part) => part.sample)) as Float64Array;
  return {
    dense: joinClouds(parts.map(({ dense }) => dense)) as Float64Array,
    sample,
    rays: parts,
    isFlat,
    cutoffM,
    grainM,
    leverM: Math.sqrt((3 * sample.reduce((sum, value) => sum + value * value, 0)) / sample.length),
    narrowness: narrownessOf(sample, parts[0].sensor),
  };
}
