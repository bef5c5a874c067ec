// From a candidate to the transform that is reported, with the evidence by which it is checked.
import { isSameGuess } from "./features/guesses.js";
import { agreement, type SurfacePair } from "./features/matches.js";
import { type FitEffort, fitSurfaces } from "./features/surface-fit.js";
import { invert, type Pose } from "../core/geometry/pose.js";
import { quantile } from "../core/geometry/statistics.js";
import { norm, pointAt } from "../core/geometry/vector.js";
import { type Candidate, judge } from "./candidates.js";
import { type Firmness, firmnessOf } from "./firmness.js";
import { type Support, supportOf } from "./support.js";
import { type Detail, reversed, surfacePair, type View, type ViewPair } from "./views.js";

const LAST_FIT: FitEffort = { maxSteps: 20, maxPatches: Infinity, restInSides: 0.005 };

export interface Estimate extends Candidate {
  readonly firmness: Firmness | undefined;
  /** The share of each sensor's surfaces that lie on the other's, averaged over the captures. */
  readonly overlap: { readonly child: number; readonly parent: number };
  readonly support: Support;
  /** Whether the sensors are farther from each other than one of them is from most of what it sees. */
  readonly isWide: boolean;
  readonly sawFreeSpace: boolean;
  /** The best candidate that is another place. */
  readonly runnerUp: Candidate | undefined;
}

function rangeOf({ coarse: { points, count } }: View): number {
  return quantile(
    Float64Array.from({ length: count }, (_, i) => norm(pointAt(points, i))),
    0.5,
  );
}

function overlapOf(views: readonly ViewPair[], parentFromChild: Pose): number {
  const shares = views.map((pair) => {
    const { count } = pair.child.coarse;
    return agreement(surfacePair(pair, 0), parentFromChild, new Float64Array(count).fill(1 / count));
  });
  return shares.reduce((sum, share) => sum + share) / views.length;
}

/** Fits the first candidate to all captures with ever finer patches, or, without `refine`, only checks it. */
export function estimateFrom(views: readonly ViewPair[], candidates: readonly Candidate[], refine: boolean): Estimate {
  const pairsAt = (detail: Detail): SurfacePair[] => views.map((pair) => surfacePair(pair, detail));
  const fit = fitSurfaces(pairsAt(refine ? 1 : 0), candidates[0].mapFromScan, LAST_FIT);
  const { mapFromScan } = refine ? fitSurfaces(pairsAt(2), fit.mapFromScan, LAST_FIT) : fit;
  return {
    ...judge(views, mapFromScan),
    firmness: firmnessOf(pairsAt(refine ? 1 : 0), fit),
    overlap: { child: overlapOf(views, mapFromScan), parent: overlapOf(views.map(reversed), invert(mapFromScan)) },
    support: supportOf(pairsAt(0), mapFromScan),
    isWide:
      norm(mapFromScan.translation) > Math.min(...views.flatMap(({ parent, child }) => [parent, child].map(rangeOf))),
    sawFreeSpace: views.some(({ parent, child }) => parent.freeSpace ?? child.freeSpace),
    runnerUp: candidates.slice(1).find((other) => !isSameGuess(other.mapFromScan, mapFromScan, views[0].child.coarse)),
  };
}
