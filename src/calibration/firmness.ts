// How firmly the overlap holds the transform: which motions it leaves free, and how uncertain the others are.
import type { Slide } from "../core/certificate/result.js";
import { CellIndex } from "../core/geometry/cell-index.js";
import { MATCH, matchPatches, type SurfacePair } from "./features/matches.js";
import { type SurfaceFit, weightOf } from "./features/surface-fit.js";
import { solveSymmetric } from "../core/geometry/symmetric-matrix.js";
import { cross, dot, mapAxes, type Vec3 } from "../core/geometry/vector.js";
import { freeMotions } from "./free-motions.js";

/** A motion is free when it lifts the overlap off itself as little as if this share of it faced that way. */
const FREE_BELOW = 0.004;
/** Matches within a block of this many sides are taken to share their errors. */
const BLOCK_IN_SIDES = 6;

export interface Firmness {
  /** In the parent's frame. */
  readonly slides: readonly Slide[];
  /** 6 x 6 by rows, over the child's position (m) and turns about the parent's axes (rad). */
  readonly covariance: readonly number[];
}

interface Sums {
  weight: number;
  /** Of the weighted positions and their squares, taken from the child's origin. */
  readonly position: number[];
  squares: number;
  /** The Hessian from one parent's and one child's normal. Their noise is independent, so it adds no false stiffness. */
  readonly stiffness: Float64Array;
  readonly blockGradients: Float64Array[];
}

function addPair(sums: Sums, pair: SurfacePair, { mapFromScan, scaleM }: SurfaceFit): void {
  const matches = matchPatches(pair, mapFromScan);
  const blocks = new CellIndex(256);
  const firstBlock = sums.blockGradients.length;
  const blockM = BLOCK_IN_SIDES * pair.map.sideM;
  const slope = (lever: Vec3, at: number): number[] => {
    const normal: Vec3 = [matches[at], matches[at + 1], matches[at + 2]];
    return normal.concat(cross(lever, normal));
  };
  for (let at = 0; at < matches.length; at += MATCH.size) {
    const weight = weightOf(matches, at, scaleM);
    const lever = mapAxes((axis) => matches[at + MATCH.point + axis] - mapFromScan.translation[axis]);
    const [ofMap, ofScan] = [slope(lever, at + MATCH.mapNormal), slope(lever, at + MATCH.scanNormal)];
    const block = blocks.add(...mapAxes((axis) => Math.floor(lever[axis] / blockM)));
    const gradient = (sums.blockGradients[firstBlock + block] ??= new Float64Array(6));
    for (let i = 0; i < 6; i++) {
      gradient[i] += (weight * matches[at + MATCH.residual] * (ofMap[i] + ofScan[i])) / 2;
      for (let j = 0; j < 6; j++)
        sums.stiffness[6 * i + j] += (weight * (ofMap[i] * ofScan[j] + ofScan[i] * ofMap[j])) / 2;
    }
    sums.weight += weight;
    sums.squares += weight * dot(lever, lever);
    for (let axis = 0; axis < 3; axis++) sums.position[axis] += weight * lever[axis];
  }
}

function slidesOf({ stiffness, weight, position, squares }: Sums): Slide[] {
  const squaredRadius = squares / weight - (Math.hypot(...position) / weight) ** 2;
  const freeBelow = { translation: FREE_BELOW, rotation: FREE_BELOW * squaredRadius };
  const perWeight = stiffness.map((sum) => sum / weight);
  return freeMotions(perWeight, (value, kind) => value < freeBelow[kind]);
}

/** The sandwich estimate: the summed squares of how far each block pulls the fit. */
function covarianceOf({ stiffness, blockGradients }: Sums): number[] {
  const pulls = blockGradients.map((gradient) => solveSymmetric(stiffness, gradient));
  return Array.from({ length: 36 }, (_, k) =>
    pulls.reduce((sum, pull) => sum + pull[k % 6] * pull[Math.floor(k / 6)], 0),
  );
}

/** Undefined when nothing matches. The covariance means nothing when a motion is free. */
export function firmnessOf(pairs: readonly SurfacePair[], fit: SurfaceFit): Firmness | undefined {
  const sums = { weight: 0, position: [0, 0, 0], squares: 0, stiffness: new Float64Array(36), blockGradients: [] };
  for (const pair of pairs) addPair(sums, pair, fit);
  return sums.weight > 0 ? { slides: slidesOf(sums), covariance: covarianceOf(sums) } : undefined;
}
