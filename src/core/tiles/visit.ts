// What a search of many tiles asks of one of them, and what it hears back. Poses are `mapFromScan`.
import type { Circumstances } from "../certificate/reason.js";
import type { Alternative, DomainLimits, LocateResult } from "../certificate/result.js";
import type { Standard } from "../certificate/verdict.js";
import type { Pose } from "../geometry/pose.js";

interface Errand {
  /** The sensor's positions, as the setting gives them, but a side may be endless. */
  readonly region: readonly number[];
  readonly guesses: readonly Pose[];
  readonly sliceS: number;
}

/** An ordinary search of the region. */
export interface Solving extends Errand {
  readonly refine: boolean;
  /** It may take this long instead, once it has a pose that may fit and costs less than `promisingBelow`. */
  readonly longSliceS: number;
  readonly promisingBelow: number;
}

/** To show that the region has nothing to set against the best pose, which may lie anywhere. */
export interface Clearing extends Errand {
  readonly best: Alternative;
  /** What every pose outside its radii must cost, and what every pose must. */
  readonly needed: number;
  readonly target: number;
}

export interface Visited {
  /** A digest of all that defines the cost. Bounds can be joined only if it is the same in every tile. */
  readonly costDigest: string;
  readonly wasCutShort: boolean;
}

export interface Solved extends Visited {
  readonly result: LocateResult;
  readonly standard: Standard;
  /** These two speak of the user's domain, not of the tile's part. */
  readonly domain: DomainLimits;
  readonly circumstances: Omit<Circumstances, "endedBy">;
}

export interface Cleared extends Visited {
  /** No pose of the region costs less than the first, and none outside the best pose's radii less than the second. */
  readonly lowerBound: number;
  readonly rivalLowerBound: number;
  /** Poses that stood in the way. */
  readonly found: readonly Alternative[];
}
