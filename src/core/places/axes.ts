// The way that a road runs past a place, from what stands beside it. A scan has one too, so the two suggest a yaw.
import type { Vec3 } from "../geometry/vector.js";
import { type Columns, SLOPE_BITS } from "./columns.js";

/** A step of yaw then moves a typical mark by about a column. */
export const YAWS = 96;
/** In columns. */
const REACH = { least: 2, most: 12 };
/** Above the ground's, in layers: clear of kerbs and under the crowns of trees. */
const STANDING = { firstLayer: 2, layers: 3 };

/** x, y, and the direction to them as a vector at twice the angle, so that both sides of a road agree. */
const AROUND = Float64Array.from(
  Array.from({ length: (2 * REACH.most + 1) ** 2 }, (_, i) => {
    const [x, y] = [i % (2 * REACH.most + 1), Math.floor(i / (2 * REACH.most + 1))].map((step) => step - REACH.most);
    const range = Math.hypot(x, y);
    return range < REACH.least || range > REACH.most
      ? []
      : [x, y, (x * x - y * y) / range ** 3, (2 * x * y) / range ** 3];
  }).flat(),
);

/** In steps of yaw, under half a turn. */
function axisOf(isStanding: (x: number, y: number) => boolean): number {
  let [cos, sin] = [0, 0];
  for (let at = 0; at < AROUND.length; at += 4) {
    if (!isStanding(AROUND[at], AROUND[at + 1])) continue;
    cos += AROUND[at + 2];
    sin += AROUND[at + 3];
  }
  return Math.round((Math.atan2(sin, cos) / (4 * Math.PI) + 1) * YAWS) % (YAWS / 2);
}

export function axesOf({ layers, width, sideM, stands, groundsM, slopes }: Columns): Uint8Array {
  return Uint8Array.from(stands, (column, stand) => {
    const first = Math.floor(((2 * groundsM[stand]) / sideM + STANDING.firstLayer) * (1 << SLOPE_BITS));
    return axisOf((x, y) => {
      const word = layers[column + (x | 0) + (y | 0) * width];
      const shift = (first + slopes[2 * stand] * x + slopes[2 * stand + 1] * y) >> SLOPE_BITS;
      return (((word >>> shift) | (word << -shift)) & ((1 << STANDING.layers) - 1)) !== 0;
    });
  });
}

/** Of returns from a sensor at the origin, `heightM` above level ground. */
export function scanAxisOf(returns: readonly Vec3[], heightM: number, sideM: number): number {
  const keyOf = (x: number, y: number): number => 1024 * Math.round(y) + Math.round(x);
  const standing = new Set<number>();
  for (const [xM, yM, zM] of returns) {
    const layer = (2 * (zM + heightM)) / sideM + 0.5 - STANDING.firstLayer;
    if (layer >= 0 && layer < STANDING.layers) standing.add(keyOf(xM / sideM, yM / sideM));
  }
  return axisOf((x, y) => standing.has(keyOf(x, y)));
}
