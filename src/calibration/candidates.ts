// Finds the transforms that the views support, and ranks them by what lies together and what contradicts free space.
import { describeMap, distinctGuesses, guessPoses } from "./features/guesses.js";
import { agreement } from "./features/matches.js";
import { PairTable } from "./features/pair-table.js";
import { type FitEffort, fitSurfaces } from "./features/surface-fit.js";
import { invert, type Pose, transformPoints } from "../core/geometry/pose.js";
import { joinClouds } from "../core/geometry/statistics.js";
import { reversed, surfacePair, type ViewPair } from "./views.js";

/** One patch in free space outweighs this many that agree: wrong poses agree on much, but right ones never intrude. */
const INTRUSION_PENALTY = 6;
/** Room for a depth error that grows with the range. */
const RANGE_SLACK = 0.03;
const SETTLED_GUESSES = 12;
const SETTLE: FitEffort = { maxSteps: 15, maxPatches: 1000, restInSides: 0.02 };

export interface Candidate {
  /** The parent is the map and the child the scan. */
  readonly mapFromScan: Pose;
  /** Shares of both views, in which large planes count for less, averaged over the captures. */
  readonly agreement: number;
  readonly intrusion: number;
  readonly score: number;
}

/** The summed weight of the child's patches that stand where the parent saw through. */
function intrusion({ parent: { freeSpace }, child: { coarse, weights } }: ViewPair, parentFromChild: Pose): number {
  if (!freeSpace) return 0;
  const points = transformPoints(parentFromChild, coarse.points);
  let sum = 0;
  for (let i = 0; i < coarse.count; i++) {
    const [x, y, z] = [points[3 * i], points[3 * i + 1], points[3 * i + 2]];
    const clearM = (1 - RANGE_SLACK) * freeSpace.clearRangeM(x, y, z) - coarse.sideM / 2;
    if (Math.sqrt(x * x + y * y + z * z) < clearM) sum += weights[i];
  }
  return sum;
}

export function judge(views: readonly ViewPair[], parentFromChild: Pose): Candidate {
  const childFromParent = invert(parentFromChild);
  let agreed = 0;
  let intruded = 0;
  const add = (pair: ViewPair, pose: Pose): void => {
    agreed += agreement(surfacePair(pair, 0), pose, pair.child.weights) / (2 * views.length);
    intruded += intrusion(pair, pose) / (2 * views.length);
  };
  for (const pair of views) {
    add(pair, parentFromChild);
    add(reversed(pair), childFromParent);
  }
  const score = agreed - INTRUSION_PENALTY * intruded;
  return { mapFromScan: parentFromChild, agreement: agreed, intrusion: intruded, score };
}

const bestFirst = (a: Candidate, b: Candidate): number => b.score - a.score;

/** Fits each pose to all captures, and gives the distinct results, best first. */
export function settle(views: readonly ViewPair[], poses: readonly Pose[]): Candidate[] {
  const pairs = views.map((pair) => surfacePair(pair, 0));
  const settled = poses.map((pose) => judge(views, fitSurfaces(pairs, pose, SETTLE).mapFromScan));
  return distinctGuesses(settled.sort(bestFirst), views[0].child.coarse);
}

export function findCandidates(views: readonly ViewPair[]): Candidate[] {
  const guesses = views.flatMap((pair) => {
    const { map, scan, isOneSided } = surfacePair(pair, 0);
    return guessPoses(new PairTable(map), scan, { isOneSided });
  });
  if (views.length > 1) {
    // One transform serves all captures, so laid over each other they show a shape that none may have alone.
    const table = describeMap(joinClouds(views.map(({ parent }) => parent.points)), views[0].parent.coarse.sideM);
    guesses.push(...guessPoses(table, joinClouds(views.map(({ child }) => child.points))));
  }
  const judged = guesses.map(({ mapFromScan }) => judge(views, mapFromScan));
  // A rough pose may intrude only because it is rough, so those that agree most are settled as well.
  const chosen = new Set([
    ...judged.sort(bestFirst).slice(0, SETTLED_GUESSES * views.length),
    ...judged.sort((a, b) => b.agreement - a.agreement).slice(0, (SETTLED_GUESSES / 3) * views.length),
  ]);
  return settle(
    views,
    [...chosen].map(({ mapFromScan }) => mapFromScan),
  );
}
