// Tells a map that holds every return from one that has been filtered, and a flat map with strays from a 3D one.
import { cubeHash } from "../geometry/cube-hash.js";
import { quantile, quantilePoint, thinPoints } from "../geometry/statistics.js";
import { distance, type Points } from "../geometry/vector.js";
import { FLAT_SHARE, STRAY_SHARE } from "./index-points.js";

const SURVEYED_POINTS = 8192;
/** A smaller map opens at once as it is. */
const LEAST_RAW_POINTS = 300_000;
/** The largest of these sides that goes into the map so many times: 2 cm for a room, 20 cm for a district. */
const VOXELS = { sidesM: [0.2, 0.1, 0.05, 0.02, 0.01], across: 600 };
/** Finer than this, even an evenly dense map only holds its sensor's noise. */
const NOISE_M = 0.02;
/** A map is raw when its points outnumber its cubes so many times, and most lie in cubes so much fuller than the median one. */
const RAW = { pointsPerCube: 2, evenPointsPerCube: 4, unevenness: 6 };
const SURVEYED_CUBES = 1 << 15;
const STRAYS_OFF_PLANE = { most: 3, orShare: 1e-4, leastPoints: 100 };

function bulkSize(points: Points): number {
  const survey = thinPoints(points, SURVEYED_POINTS).map((value) => (Number.isFinite(value) ? value : 0));
  return distance(quantilePoint(survey, 10 * STRAY_SHARE), quantilePoint(survey, 1 - 10 * STRAY_SHARE));
}

/** The points in each of some cubes, which are drawn by a hash so that a full one is no likelier than another. */
function populations(points: Points, side: number): Float64Array {
  const shift = 32 - Math.max(1, Math.ceil(Math.log2(points.length / 3 / SURVEYED_CUBES)));
  const counts = new Map<number, number>();
  for (let at = 0; at < points.length; at += 3) {
    const hash = cubeHash(
      Math.floor(points[at] / side),
      Math.floor(points[at + 1] / side),
      Math.floor(points[at + 2] / side),
    );
    if (hash >>> shift === 1) counts.set(hash, (counts.get(hash) ?? 0) + 1);
  }
  return Float64Array.from(counts.values());
}

function crowding(points: Points, side: number): { pointsPerCube: number; unevenness: number } {
  const counts = populations(points, side);
  const total = counts.reduce((sum, count) => sum + count, 0);
  const aboutAPoint = counts.reduce((sum, count) => sum + count * count, 0) / total;
  return { pointsPerCube: total / counts.length, unevenness: aboutAPoint / quantile(counts, 0.5) };
}

/** The side to thin a raw map by, or 0. `scale` is the metres in one unit of the points. */
export function rawVoxelM(points: Points, scale: number): number {
  if (points.length / 3 < LEAST_RAW_POINTS) return 0;
  const sizeM = scale * bulkSize(points);
  const sideM = VOXELS.sidesM.find((candidate) => candidate * VOXELS.across <= sizeM);
  if (!sideM) return 0;
  const { pointsPerCube, unevenness } = crowding(points, sideM / scale);
  if (pointsPerCube >= RAW.pointsPerCube && unevenness >= RAW.unevenness) return sideM;
  if (!(pointsPerCube >= RAW.evenPointsPerCube)) return 0;
  const fineM = Math.min(sideM, NOISE_M);
  return crowding(points, fineM / scale).pointsPerCube >= RAW.evenPointsPerCube ? fineM : 0;
}

/** The z of a cloud that is flat but for a few points, and how near to it the others are. In the points' unit. */
export function planeAmongStrays(points: Points): { z: number; within: number } | undefined {
  const count = points.length / 3;
  if (count < STRAYS_OFF_PLANE.leastPoints) return undefined;
  const z = quantilePoint(thinPoints(points, STRAYS_OFF_PLANE.leastPoints), 0.5)[2];
  const within = (FLAT_SHARE * bulkSize(points)) / 2;
  const most = Math.max(STRAYS_OFF_PLANE.most, STRAYS_OFF_PLANE.orShare * count);
  let strays = 0;
  for (let at = 2; at < points.length && strays <= most; at += 3) if (Math.abs(points[at] - z) > 2 * within) strays++;
  return strays > 0 && strays <= most ? { z, within } : undefined;
}
