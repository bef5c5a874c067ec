// Poses from local shape alone. They need no start and little overlap, and they prove nothing.
import { compose, invert, type Pose, transformPoint } from "../../core/geometry/pose.js";
import { spreadIndices } from "../../core/geometry/statistics.js";
import { distance, type Points } from "../../core/geometry/vector.js";
import { agreement, distinctiveness } from "./matches.js";
import { patchFromCloud } from "./pair-features.js";
import { PairTable } from "./pair-table.js";
import { type FitEffort, fitSurfaces } from "./surface-fit.js";
import { Surface } from "./surface.js";
import { sideForCount, Voxels } from "../../core/geometry/voxels.js";

/** Patches that the smaller cloud should have, and that the larger one may have. */
const WANTED_PATCHES = 600;
const MAX_PATCHES = 3000;
const VOTERS = 160;
const MAX_PARTNERS = 800;
const PLANE_STARTS = 12;
const ROUGH_FIT: FitEffort = { maxSteps: 6, maxPatches: 160, restInSides: 0.1 };
/** The trace of the rotation between two poses that are 10° apart. */
const SAME_TURN_TRACE = 1 + 2 * Math.cos(Math.PI / 18);

export interface ShapeGuess {
  readonly mapFromScan: Pose;
  /** From 0 to 1: how much of the scan lies on the map, with large planes counting for less. */
  readonly agreement: number;
}

export interface GuessOptions {
  /** Both clouds were seen from their frames' origins. It halves the work. A merged map was not. */
  readonly isOneSided?: boolean;
  /** How many of the scan's patches each propose a pose. */
  readonly voters?: number;
}

/** The side of a patch that suits both clouds. */
export function patchSideFor(mapPoints: Points, scanPoints: Points): number {
  const sides = [mapPoints, scanPoints].map((points) => sideForCount(points, WANTED_PATCHES));
  return Math.max(Math.min(...sides), Math.max(...sides) * Math.sqrt(WANTED_PATCHES / MAX_PATCHES));
}

/** The points must be finite. */
export function surfaceOf(points: Points, sideM: number): Surface {
  return new Surface(Voxels.of(points, sideM / 2));
}

/** The map's side of the work, done once. Without a side, the map gets as many patches as are affordable. */
export function describeMap(points: Points, sideM = sideForCount(points, MAX_PATCHES)): PairTable {
  return new PairTable(surfaceOf(points, sideM));
}

/** Within 10° and a side and a half of each other, at the scan's middle. */
export function isSameGuess(a: Pose, b: Pose, { middle, sideM }: Surface): boolean {
  let trace = 0;
  for (let i = 0; i < 9; i++) trace += a.rotation[i] * b.rotation[i];
  return trace > SAME_TURN_TRACE && distance(transformPoint(a, middle), transformPoint(b, middle)) < 1.5 * sideM;
}

/** The first of each group of like poses. */
export function distinctGuesses<Guess extends { mapFromScan: Pose }>(
  guesses: readonly Guess[],
  scan: Surface,
): Guess[] {
  const kept: Guess[] = [];
  for (const guess of guesses) {
    if (!kept.some((other) => isSameGuess(other.mapFromScan, guess.mapFromScan, scan))) kept.push(guess);
  }
  return kept;
}

/** A view of one plane has no pair that says anything. Some of its patches are laid on some of the other's instead. */
function planeOnPlane(map: Surface, scan: Surface): { mapFromScan: Pose }[] {
  const frames = (surface: Surface): Pose[] =>
    [...spreadIndices(surface.count, PLANE_STARTS)].map((patch) => patchFromCloud(surface, patch, 1));
  return frames(map).flatMap((patchFromMap) =>
    frames(scan).map((patchFromScan) => ({ mapFromScan: compose(invert(patchFromMap), patchFromScan) })),
  );
}

/** Distinct poses, best first. The scan is its finite points, or their surface at the map's side. */
export function guessPoses(table: PairTable, scanned: Points | Surface, options: GuessOptions = {}): ShapeGuess[] {
  const { isOneSided = false, voters = VOTERS } = options;
  const map = table.surface;
  const scan = scanned instanceof Surface ? scanned : surfaceOf(scanned, map.sideM);
  if (map.count === 0) return [];
  const partners = spreadIndices(scan.count, MAX_PARTNERS);
  const votes = [...spreadIndices(scan.count, voters)]
    .flatMap((patch) => (isOneSided ? [1] : [1, -1]).map((side) => table.vote(scan, patch, side, partners)))
    .filter((vote) => vote.votes > 0)
    .sort((a, b) => b.votes - a.votes);
  const pair = { map, scan, isOneSided };
  const weights = distinctiveness(scan);
  const guesses = distinctGuesses(votes.length > 0 ? votes : planeOnPlane(map, scan), scan).map((start) => {
    const { mapFromScan } = fitSurfaces([pair], start.mapFromScan, ROUGH_FIT);
    return { mapFromScan, agreement: agreement(pair, mapFromScan, weights) };
  });
  return distinctGuesses(
    guesses.sort((a, b) => b.agreement - a.agreement),
    scan,
  );
}
