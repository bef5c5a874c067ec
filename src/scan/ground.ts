// The ground fixes height and tilt with a few points, and fits everywhere. The rest of a sample should tell places apart.
import { transformPoints } from "../geometry/pose.js";
import { shortestRotation } from "../geometry/rotation.js";
import { quantile } from "../geometry/statistics.js";
import { type Vec3, Z_AXIS, ZERO } from "../geometry/vector.js";

/** A scan is outdoors when a tenth of it lies beyond this range. */
const OUTDOORS_FROM_M = 15;
const CELL_M = 2;
/** Above the lowest point of its cell: a kerb, and a slope across the cell. */
const GROUND_WITHIN_M = 0.3;
/** With more, a scan that reaches past its map fits better where the map has ground under all of it. */
const GROUND_WEIGHT = 0.03;

/** Lowers the weights of the points on open ground. They are in the sensor's frame. */
export function thinGround(points: Float64Array, weights: Float32Array, up: Vec3): void {
  const levelled = transformPoints({ rotation: shortestRotation(up, Z_AXIS), translation: ZERO }, points);
  const rangesM = Float64Array.from(weights, (_, i) => Math.hypot(levelled[3 * i], levelled[3 * i + 1]));
  if (quantile(rangesM, 0.9) < OUTDOORS_FROM_M) return;
  const cellOf = (i: number): number =>
    2 ** 20 * Math.floor(levelled[3 * i] / CELL_M) + Math.floor(levelled[3 * i + 1] / CELL_M);
  const lowestM = new Map<number, number>();
  for (let i = 0; i < weights.length; i++)
    lowestM.set(cellOf(i), Math.min(lowestM.get(cellOf(i)) ?? 0, levelled[3 * i + 2]));
  for (let i = 0; i < weights.length; i++) {
    const zM = levelled[3 * i + 2];
    if (zM < -GROUND_WITHIN_M && zM < lowestM.get(cellOf(i))! + GROUND_WITHIN_M) weights[i] *= GROUND_WEIGHT;
  }
}
