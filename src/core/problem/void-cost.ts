// The part of the `rays` objective that charges for the map's surfaces in space that the scan saw to be empty.
import { type Pose, transformPoint } from "../geometry/pose.js";
import type { MapQuery } from "../map/map-query.js";
import { VOID_SIZE } from "../scan/voids.js";

export function transformVoids(aFromB: Pose, voidsInB: Float64Array): Float64Array {
  const voids = voidsInB.slice();
  for (let at = 0; at < voids.length; at += VOID_SIZE)
    voids.set(transformPoint(aFromB, [voids[at], voids[at + 1], voids[at + 2]]), at);
  return voids;
}

/** The sum of weight x min(depth, radius - distance to the map)², over the voids that the map enters. */
export function voidCostOf(voidsInLocal: Float64Array, query: MapQuery): number {
  let sum = 0;
  for (let at = 0; at < voidsInLocal.length; at += VOID_SIZE) {
    const radiusM = voidsInLocal[at + 3];
    const distanceM = query.solidDistance(voidsInLocal[at], voidsInLocal[at + 1], voidsInLocal[at + 2], radiusM);
    sum += voidsInLocal[at + 5] * Math.min(voidsInLocal[at + 4], radiusM - distanceM) ** 2;
  }
  return sum;
}

export function highestVoidCost(voids: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < voids.length; at += VOID_SIZE) sum += voids[at + 5] * voids[at + 4] ** 2;
  return sum;
}
