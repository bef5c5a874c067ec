// Divides a scan by where its rays began, and works out what was seen from each place.
import { centroid, goldenShare, scatterOf } from "../geometry/statistics.js";
import { eigenpairs } from "../geometry/symmetric-matrix.js";
import { add, dot, type Points, scale, type Vec3, ZERO } from "../geometry/vector.js";
import { LaserFan } from "./laser-fan.js";
import { RangeImage } from "./range-image.js";
import type { Sight } from "./sight.js";

/** A run of a merged scan's points, and where their sensor stood, in the scan's frame. */
export interface Viewpoint {
  readonly origin: Vec3;
  readonly pointCount: number;
}

/** A run of the scan's points, up to the index `end`. In a flat map, the rays of a flat scan begin in its plane. */
export interface Part {
  readonly end: number;
  readonly origin: Vec3;
  readonly sight: Sight | undefined;
}

/** Over all parts. More would find thinner things, and take longer than the search for a pose. */
const BINNED_POINTS = { all: 4096, leastInPart: 2048 };
const POINTS_PER_BIN = 7;
/** A scan is flat when it is at most this share of its width thick, which allows for float32 in a turned scan. */
const FLAT_SHARE = 1e-4;

export function wholeScan(scan: Points): Viewpoint[] {
  return [{ origin: ZERO, pointCount: scan.length / 3 }];
}

/** The unit normal of the plane that holds all the points, if they span one. */
export function planeOf(points: Points): { normal: Vec3; middle: Vec3 } | undefined {
  const middle = centroid(points);
  const [thin, across, along] = eigenpairs(scatterOf(points, middle));
  if (!(thin.value <= FLAT_SHARE ** 2 * along.value)) return undefined;
  // A straight wall lies in many planes. A laser's is the level one, if any is.
  const isLine = across.value <= FLAT_SHARE ** 2 * along.value;
  if (isLine && Math.abs(along.vector[2]) > FLAT_SHARE) return undefined;
  return { normal: isLine ? [0, 0, 1] : [thin.vector[0], thin.vector[1], thin.vector[2]], middle };
}

function seenFrom(scan: Points, indices: Int32Array, [x, y, z]: Vec3, most: number): Float64Array {
  const count = Math.min(most, indices.length);
  const step = indices.length / count;
  const points = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    const from = 3 * indices[step > 1 ? Math.floor((i + goldenShare(i)) * step) : i];
    points[3 * i] = scan[from] - x;
    points[3 * i + 1] = scan[from + 1] - y;
    points[3 * i + 2] = scan[from + 2] - z;
  }
  return points;
}

function look(points: Float64Array, origin: Vec3, isMapFlat: boolean): Omit<Part, "end"> {
  // A laser says nothing of what is above and below its plane, so its fan serves only in a flat map.
  const plane = isMapFlat ? planeOf(points) : undefined;
  if (!plane) return { origin, sight: new RangeImage(points, points.length / 3 / POINTS_PER_BIN) };
  const drop = scale(plane.normal, dot(plane.normal, plane.middle));
  for (let at = 0; at < points.length; at++) points[at] -= drop[at % 3];
  return { origin: add(origin, drop), sight: new LaserFan(points, plane.normal) };
}

/** `usable` is in rising order. */
export function partsOf(
  scan: Points,
  usable: Int32Array,
  viewpoints: readonly Viewpoint[],
  isMapFlat: boolean,
): Part[] {
  const most = Math.max(BINNED_POINTS.leastInPart, Math.floor(BINNED_POINTS.all / viewpoints.length));
  let end = 0;
  let next = 0;
  return viewpoints.map(({ origin, pointCount }) => {
    end += pointCount;
    const first = next;
    if (end > usable[usable.length - 1]) next = usable.length;
    else while (usable[next] < end) next++;
    if (next === first) return { end, origin, sight: undefined };
    return { end, ...look(seenFrom(scan, usable.subarray(first, next), origin, most), origin, isMapFlat) };
  });
}

export function partAt(parts: readonly Part[], index: number): Part {
  let part = 0;
  while (parts[part].end <= index) part++;
  return parts[part];
}

/** As `Sight.clearanceM`, for a spot in the scan's frame. */
export function clearanceM({ origin, sight }: Part, spot: Vec3, mostM: number): number {
  return sight?.clearanceM(spot[0] - origin[0], spot[1] - origin[1], spot[2] - origin[2], mostM) ?? 0;
}
