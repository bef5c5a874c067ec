import type { Fit } from "../certificate/result.js";
import type { Objective } from "../settings/settings.js";

/** How the sample's distances to the map become one cost. */
export interface CostRule {
  readonly objective: Objective;
  readonly cutoffM: number;
  readonly trim: number;
  readonly keptCount: number;
}

const INLIER_SHARE_OF_CUTOFF = 0.5;

export function keptCountOf(trim: number, sampleSize: number): number {
  // The small term keeps (1 - 0.9) * 100 from rounding down to 9.
  return Math.max(1, Math.floor((1 - trim) * sampleSize + 1e-9));
}

export function truncatedRule({ cutoffM }: CostRule, sampleSize: number): CostRule {
  return { objective: "truncated", cutoffM, trim: 0, keptCount: sampleSize };
}

/** Distances beyond this do not change the cost. */
export function reachOf({ objective, cutoffM }: CostRule): number {
  return objective === "truncated" || objective === "rays" ? cutoffM : Infinity;
}

export function inlierDistanceOf(cutoffM: number): number {
  return INLIER_SHARE_OF_CUTOFF * cutoffM;
}

/** Quickselect: returns a copy whose first `count` values are the smallest, with the greatest of them last. */
export function smallestFirst(values: Float64Array, count: number): Float64Array {
  const order = values.slice();
  for (let low = 0, high = order.length - 1; low < high;) {
    const pivot = order[(low + high) >> 1];
    let [i, j] = [low, high];
    while (i <= j) {
      while (order[i] < pivot) i++;
      while (order[j] > pivot) j--;
      if (i > j) break;
      const held = order[i];
      order[i++] = order[j];
      order[j--] = held;
    }
    if (count - 1 <= j) high = j;
    else if (count - 1 >= i) low = i;
    else break;
  }
  return order;
}

export function costOf(rule: CostRule, distancesM: Float64Array): number {
  const { keptCount } = rule;
  const kept = keptCount < distancesM.length ? smallestFirst(distancesM, keptCount) : distancesM;
  const reachM = reachOf(rule);
  let sum = 0;
  for (let i = 0; i < keptCount; i++) sum += Math.min(kept[i], reachM) ** 2;
  return sum / keptCount;
}

export function fitOf(distancesM: Float64Array, cutoffM: number): Fit {
  const inlierDistanceM = inlierDistanceOf(cutoffM);
  let count = 0;
  let sum = 0;
  for (const distanceM of distancesM) {
    if (distanceM > inlierDistanceM) continue;
    count++;
    sum += distanceM ** 2;
  }
  return { inlierFraction: count / distancesM.length, inlierDistanceM, rmseM: Math.sqrt(sum / Math.max(1, count)) };
}

/** The points of a pose that fits cost no more than this. It is infinite where the outliers that a fit allows can cost anything. */
export function highestFittingCost(rule: CostRule, sampleSize: number, minInlierFraction: number): number {
  const inlierCount = Math.min(rule.keptCount, Math.ceil(minInlierFraction * sampleSize - 1e-9));
  const outlierSum = inlierCount < rule.keptCount ? (rule.keptCount - inlierCount) * reachOf(rule) ** 2 : 0;
  return (inlierCount * inlierDistanceOf(rule.cutoffM) ** 2 + outlierSum) / rule.keptCount;
}
