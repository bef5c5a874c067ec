import { mapAxes, type Points, type Vec3 } from "./vector.js";

/** The value that `share` of the others lie below. Sorts in place. */
export function quantile(values: Float64Array, share: number): number {
  return values.sort()[Math.min(values.length - 1, Math.floor(share * values.length))];
}

/** From 0 to 1, and evenly spread over any run of `i`. */
export function goldenShare(i: number): number {
  const turns = i * 0.6180339887;
  return turns - Math.floor(turns);
}

/** The items in an order in which any first few are spread over the list. */
export function spreadOrder<Item>(items: readonly Item[]): Item[] {
  return Array.from(items.keys())
    .sort((a, b) => goldenShare(a) - goldenShare(b))
    .map((i) => items[i]);
}

/** At most `maxCount` indices below `count`, evenly spread, and out of step with any row length. */
export function spreadIndices(count: number, maxCount: number): Int32Array {
  const step = Math.max(1, count / maxCount);
  const indices = new Int32Array(Math.min(count, maxCount));
  for (let i = 0; i < indices.length; i++) indices[i] = step > 1 ? (i + goldenShare(i)) * step : i;
  return indices;
}

export function pickPoints(points: Points, indices: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(3 * indices.length);
  for (let i = 0; i < indices.length; i++) {
    const from = 3 * indices[i];
    picked[3 * i] = points[from];
    picked[3 * i + 1] = points[from + 1];
    picked[3 * i + 2] = points[from + 2];
  }
  return picked;
}

export function thinPoints(points: Points, maxCount: number): Float64Array {
  return pickPoints(points, spreadIndices(points.length / 3, maxCount));
}

/** The quantile of each axis on its own. */
export function quantilePoint(points: Points, share: number): Vec3 {
  return mapAxes((axis) => {
    const values = new Float64Array(points.length / 3);
    for (let i = 0; i < values.length; i++) values[i] = points[3 * i + axis];
    return quantile(values, share);
  });
}

export function centroid(points: Points): Vec3 {
  // Summing offsets from the first point keeps georeferenced coordinates precise.
  return mapAxes((axis) => {
    let sum = 0;
    for (let i = axis; i < points.length; i += 3) sum += points[i] - points[axis];
    return points[axis] + (3 * sum) / points.length;
  });
}

export function boundsOf(points: Points): { min: Vec3; max: Vec3 } {
  const extreme = (sign: number): Vec3 =>
    mapAxes((axis) => {
      let most = -Infinity;
      for (let i = axis; i < points.length; i += 3) if (sign * points[i] > most) most = sign * points[i];
      return sign * most;
    });
  return { min: extreme(-1), max: extreme(1) };
}

export function joinClouds(clouds: readonly Points[]): Points {
  if (clouds.length === 1) return clouds[0];
  const joined = new Float64Array(clouds.reduce((length, cloud) => length + cloud.length, 0));
  let end = 0;
  for (const cloud of clouds) joined.set(cloud, (end += cloud.length) - cloud.length);
  return joined;
}

/** The sums of products of the points' offsets from `middle`, as a 3 x 3 matrix by rows. */
export function scatterOf(points: Points, [middleX, middleY, middleZ]: Vec3): number[] {
  let [xx, yy, zz, xy, xz, yz] = [0, 0, 0, 0, 0, 0];
  for (let at = 0; at < points.length; at += 3) {
    const x = points[at] - middleX;
    const y = points[at + 1] - middleY;
    const z = points[at + 2] - middleZ;
    xx += x * x;
    yy += y * y;
    zz += z * z;
    xy += x * y;
    xz += x * z;
    yz += y * z;
  }
  return [xx, xy, xz, xy, yy, yz, xz, yz, zz];
}
