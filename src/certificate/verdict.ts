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

/** What every rival must cost. The floor is negligible for a usual sample, and keeps a few points from being unique. */
export function barOf(upperBound: number, margin: number, cutoffM: number, sampleSize: number): number {
  const floor = (cutoffM * Math.min(1, POINTS_THAT_FIT_ANYWHERE / sampleSize)) ** 2;
  return upperBound + Math.max(margin * upperBound, floor);
}

export interface Evidence {
  readonly fits: boolean;
  readonly optimal: boolean;
  /** The lower bound exceeds the cost of any pose that fits. */
  readonly nothingFits: boolean;
  readonly rivalsReachBar: boolean;
  readonly hasRival: boolean;
}

export function verdictOf({ fits, optimal, nothingFits, rivalsReachBar, hasRival }: Evidence): Verdict {
  if (!fits) return optimal || nothingFits ? "no_match" : "undecided";
  if (rivalsReachBar) return "unique";
  return optimal && hasRival ? "ambiguous" : "undecided";
}
