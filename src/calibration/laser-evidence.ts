// What speaks for and against a transform between two lasers, beside its proof.
import { invert, type Pose, transformPoints } from "../core/geometry/pose.js";
import { spreadIndices } from "../core/geometry/statistics.js";
import { distance, norm, pointAt, type Points, type Vec3 } from "../core/geometry/vector.js";
import type { CloudPair } from "./views.js";

export interface LaserEvidence {
  /** The length of outline that both see, without its two longest walls, which a rigid motion can always lay on two others. */
  readonly beyondCornerM: number;
  /** The length of outline that stands where the other laser saw through. */
  readonly conflictM: number;
}

const CORNER_LINES = 2;
const LINE_SEEDS = 40;
const SECTORS = 180;

const pointsOf = (points: Points): Vec3[] => Array.from({ length: points.length / 3 }, (_, i) => pointAt(points, i));

/** One return for each square of this side, so that an outline counts by its length. */
function outlineOf(points: Points, sideM: number): Vec3[] {
  const squares = new Map<string, Vec3>();
  for (let i = 0; i < points.length / 3; i++)
    squares.set(`${Math.floor(points[3 * i] / sideM)} ${Math.floor(points[3 * i + 1] / sideM)}`, pointAt(points, i));
  return [...squares.values()];
}

function withoutLongestLine(spots: readonly Vec3[], withinM: number): readonly Vec3[] {
  const seeds = Array.from(spreadIndices(spots.length, LINE_SEEDS), (i) => spots[i]);
  let fewest = spots;
  for (const [i, a] of seeds.entries()) {
    for (const b of seeds.slice(0, i).filter((seed) => seed !== a)) {
      const twiceArea = ([x, y]: Vec3): number => Math.abs((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0]));
      const off = spots.filter((spot) => twiceArea(spot) > withinM * distance(a, b));
      if (off.length < fewest.length) fewest = off;
    }
  }
  return fewest;
}

const sectorOf = ([x, y]: Vec3): number => Math.floor((Math.atan2(y, x) / (2 * Math.PI) + 1) * SECTORS) % SECTORS;

/** How many spots of the other's outline have nothing but farther returns around their direction. */
function conflictCount(seen: Points, seenFromOther: Pose, other: Points, sideM: number): number {
  const nearestM = new Float64Array(SECTORS);
  for (const point of pointsOf(seen))
    nearestM[sectorOf(point)] = Math.min(nearestM[sectorOf(point)] || Infinity, norm(point));
  return outlineOf(transformPoints(seenFromOther, other), sideM).filter((spot) => {
    const span = Math.ceil((Math.atan(sideM / norm(spot)) * SECTORS) / (2 * Math.PI));
    const around = Array.from(
      { length: 2 * span + 1 },
      (_, i) => nearestM[(sectorOf(spot) + SECTORS + i - span) % SECTORS],
    );
    return norm(spot) + sideM < Math.min(...around);
  }).length;
}

const isNear = (spot: Vec3, returns: readonly Vec3[], withinM: number): boolean =>
  returns.some((other) => distance(spot, other) < withinM);

/** The share of a later scan's outline that is no longer where it was in the first. */
export function changedShare(first: Points, later: Points, withinM: number): number {
  const [returns, outline] = [pointsOf(first), outlineOf(later, withinM)];
  return outline.filter((spot) => !isNear(spot, returns, withinM)).length / outline.length;
}

export function laserEvidenceOf(pairs: readonly CloudPair[], parentFromChild: Pose, cutoffM: number): LaserEvidence {
  let shared: readonly Vec3[] = pairs.flatMap(({ parent, child }) => {
    const returns = pointsOf(parent);
    return outlineOf(transformPoints(parentFromChild, child), cutoffM).filter((spot) =>
      isNear(spot, returns, cutoffM / 2),
    );
  });
  for (let line = 0; line < CORNER_LINES; line++) shared = withoutLongestLine(shared, cutoffM / 2);
  const conflicts = pairs.map(
    ({ parent, child }) =>
      conflictCount(parent, parentFromChild, child, cutoffM) +
      conflictCount(child, invert(parentFromChild), parent, cutoffM),
  );
  return { beyondCornerM: cutoffM * shared.length, conflictM: cutoffM * conflicts.reduce((sum, count) => sum + count) };
}
