import type { Settings } from "../settings/settings.js";
import type { Verdict } from "./result.js";

const AUTO_TOLERANCE_SHARE = 0.9;
/** A distance under this share of the cutoff is as good as none. */
const NEXT_TO_ZERO = 1e-3;
/** A rigid motion can lay about this many points on a surface exactly, wherever it is. */
const POINTS_THAT_FIT_ANYWHERE = 3;

/** The gap to close, in m². */
export function toleranceOf(tolerance: Settings["tolerance"], upperBound: number, cutoffM: number): number {
  if (typeof tolerance === "number") return tolerance;
  const share = tolerance === "auto" ? AUTO_TOLERANCE_SHARE : Number.parseFloat(tolerance) / 100;
  const nextToZero = (NEXT_TO_ZERO * cutoffM) ** 2;
  return upperBound <= nextToZero ? nextToZero : share * upperBound;
}

/** What a verdict asks of the costs. */
export interface Standard {
  readonly margin: number;
  /** The lead is this share of the cutoff squared, and grows by `leadPerCost` of the pose's cost. */
  readonly lead: number;
  readonly leadPerCost: number;
  readonly cutoffM: number;
  readonly sampleSize: number;
  /** No pose that fits costs more. */
  readonly highestFittingCost: number;
}

/** The least that a bar lies above its pose's cost. It is negligible for a usual sample, and keeps a few points from being unique. */
function leastRiseOf({ cutoffM, sampleSize }: Standard): number {
  return (cutoffM * Math.min(1, POINTS_THAT_FIT_ANYWHERE / sampleSize)) ** 2;
}

/** As a share of the cutoff squared. */
export function leadOf({ lead, leadPerCost, cutoffM }: Standard, cost: number): number {
  return leadPerCost === 0 ? lead : lead + (leadPerCost * cost) / cutoffM ** 2;
}

/** What every rival must cost. */
export function barOf(standard: Standard, cost: number): number {
  const { margin, cutoffM } = standard;
  return cost + Math.max(margin * cost, leadOf(standard, cost) * cutoffM ** 2, leastRiseOf(standard));
}

/** A pose that costs less than this has its own bar under `cost`: it would be plainly the better place. */
export function outdoneBelow(standard: Standard, cost: number): number {
  const { margin, lead, leadPerCost, cutoffM } = standard;
  const byLead = (cost - lead * cutoffM ** 2) / (1 + leadPerCost);
  return Math.max(0, Math.min(cost / (1 + margin), byLead, cost - leastRiseOf(standard)));
}

/** A pose that costs this much either does not fit or is no cheaper than `cost`. */
export function hopelessFrom({ highestFittingCost }: Standard, cost: number): number {
  return Math.min(cost, highestFittingCost * (1 + 1e-9));
}

export interface Evidence {
  readonly fits: boolean;
  readonly cost: number;
  readonly hasRival: boolean;
  /** Of the poses outside the radii, and of those that are outside every listed rival's radii too. */
  readonly rivalLowerBound: number;
  readonly unlistedLowerBound: number;
}

/** No verdict rests on the gap, since a loose tolerance lets a poor pose be optimal. */
export function verdictOf(standard: Standard, evidence: Evidence): Verdict {
  const { fits, cost, hasRival, rivalLowerBound, unlistedLowerBound } = evidence;
  if (!fits) return rivalLowerBound >= hopelessFrom(standard, cost) ? "no_match" : "undecided";
  if (rivalLowerBound >= barOf(standard, cost)) return "unique";
  return hasRival && unlistedLowerBound >= outdoneBelow(standard, cost) ? "ambiguous" : "undecided";
}

/** A bound above a cost that it speaks of is a fault of ours. No result is better than a false one. */
export function checkBound(name: string, bound: number, knownCost: number): void {
  if (bound > knownCost)
    throw new Error(
      `the search contradicts itself: its ${name} is ${bound}, and it knows a pose that costs ${knownCost}. Please report this`,
    );
}
