// ICP between patches. It needs no tree and no tables, so it can run before a map is prepared.
import { compose, type Pose } from "../../core/geometry/pose.js";
import { rotate, rotationFromAxisAngle } from "../../core/geometry/rotation.js";
import { solveSymmetric } from "../../core/geometry/symmetric-matrix.js";
import { add, norm, subtract, type Vec3 } from "../../core/geometry/vector.js";
import { MATCH, matchPatches, type SurfacePair, writeRow } from "./matches.js";

/** A patch is the mean of several points, so its own variance is about this share of its thickness. */
const THICKNESS_SHARE = 0.25;
/** A match that is off by this many standard deviations keeps a quarter of its weight. */
const ROBUST_SIGMAS = 2.5;
/** Keeps a step out of directions that the patches do not fix. */
const DAMPING = 1e-4;
/** A typical distance from the pivot, in sides, which makes turns comparable with shifts. */
const LEVER_IN_SIDES = 10;
const MIN_SCALE_IN_SIDES = 0.01;

/** How much a match counts, when matches that are right are `scaleM` off apart from their own noise. */
export function weightOf(matches: Float64Array, at: number, scaleM: number): number {
  const variance = scaleM * scaleM + THICKNESS_SHARE * matches[at + MATCH.thickness];
  const residual = matches[at + MATCH.residual];
  const excess = 1 + (residual * residual) / (ROBUST_SIGMAS * ROBUST_SIGMAS * variance);
  return (scaleM * scaleM) / (variance * excess * excess);
}

/** The lower triangle of a 7 x 7 matrix over the six motions and the residual, then the sum of the weights. */
const sums = new Float64Array(29);
const row = new Float64Array(7);

function addMatches(matches: Float64Array, pivot: Vec3, scaleM: number): void {
  for (let at = 0; at < matches.length; at += MATCH.size) {
    const weight = weightOf(matches, at, scaleM);
    writeRow(row, matches, at, pivot);
    row[6] = matches[at + MATCH.residual];
    for (let i = 0, slot = 0; i < 7; i++) {
      const weighted = weight * row[i];
      for (let j = 0; j <= i; j++) sums[slot++] += weighted * row[j];
    }
    sums[28] += weight;
  }
}

/** A Gauss-Newton step from the sums: x, y, z, then turns about the pivot. */
function solveStep(leverM: number): number[] {
  const hessian = new Float64Array(36);
  const downhill = new Float64Array(6);
  for (let i = 0, slot = 0; i < 6; i++) {
    for (let j = 0; j <= i; j++) hessian[6 * i + j] = hessian[6 * j + i] = sums[slot++];
    hessian[7 * i] += DAMPING * sums[28] * (i < 3 ? 1 : leverM * leverM);
    downhill[i] = -sums[21 + i];
  }
  return solveSymmetric(hessian, downhill);
}

export interface SurfaceFit {
  readonly mapFromScan: Pose;
  /** How far off the matches that count are. */
  readonly scaleM: number;
}

export interface FitEffort {
  readonly maxSteps: number;
  /** About how many patches of each scan are used. */
  readonly maxPatches: number;
  /** It ends once a step moves the patches less than this share of a side. */
  readonly restInSides: number;
}

/** Fits one transform to all pairs at once, from a start that is within about a side. */
export function fitSurfaces(pairs: readonly SurfacePair[], start: Pose, effort: FitEffort): SurfaceFit {
  const { sideM } = pairs[0].map;
  const leverM = LEVER_IN_SIDES * sideM;
  let mapFromScan = start;
  let scaleM = sideM / 2;
  for (let step = 0; step < effort.maxSteps; step++) {
    const pivot = add(rotate(mapFromScan.rotation, pairs[0].scan.middle), mapFromScan.translation);
    sums.fill(0);
    for (const pair of pairs) {
      const stride = Math.max(1, Math.ceil(pair.scan.count / effort.maxPatches));
      addMatches(matchPatches(pair, mapFromScan, stride), pivot, scaleM);
    }
    const [x, y, z, aboutX, aboutY, aboutZ] = solveStep(leverM);
    const movedM = norm([x, y, z]) + leverM * norm([aboutX, aboutY, aboutZ]);
    if (!Number.isFinite(movedM)) break;
    const rotation = rotationFromAxisAngle([aboutX, aboutY, aboutZ]);
    const translation = subtract(add(pivot, [x, y, z]), rotate(rotation, pivot));
    mapFromScan = compose({ rotation, translation }, mapFromScan);
    const lastScaleM = scaleM;
    // The scale shrinks no faster than the pose settles, or the few matches that fix a weak direction would be lost.
    const wantedM = Math.max(1.5 * Math.sqrt(sums[27] / sums[28]), movedM, MIN_SCALE_IN_SIDES * sideM);
    scaleM = Math.min(scaleM, Math.max(0.6 * scaleM, wantedM));
    if (movedM < effort.restInSides * sideM && scaleM > 0.8 * lastScaleM) break;
  }
  return { mapFromScan, scaleM };
}
