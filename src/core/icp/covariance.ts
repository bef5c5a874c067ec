import { leverJacobian } from "../geometry/lever.js";
import type { Pose } from "../geometry/pose.js";
import { rotate } from "../geometry/rotation.js";
import { solveSymmetric } from "../geometry/symmetric-matrix.js";
import { SUMS_WEIGHT, SUMS_WEIGHTED_SQUARES } from "../wasm/layout.js";
import type { Problem } from "../problem/problem.js";
import { hessianOf, lockedMotions, type Sums } from "./normal-equations.js";

/** Neighbouring points share their errors, so a dense scan is worth no more than this many independent ones. */
const MAX_INDEPENDENT_POINTS = 256;
/** A direction that nothing fixes gets this standard deviation rather than an infinite one. */
const UNFIXED_M = 1000;
const UNFIXED_RAD = Math.PI;
/** A motion that the domain forbids gets a tiny variance, since filters need the matrix to be invertible. */
const LOCKED = 1e-6;

/** Residual variance times the inverse Hessian of a point-to-plane fit, moved from the pivot to the scan's origin. */
export function covarianceOf({ domain, map }: Problem, localFromSample: Pose, sums: Sums): number[] {
  const weight = Math.max(sums[SUMS_WEIGHT], 1);
  const variance = Math.max(sums[SUMS_WEIGHTED_SQUARES] / weight, (0.01 * map.spacingM) ** 2);
  const share = Math.min(1, MAX_INDEPENDENT_POINTS / weight) / variance;
  const information = hessianOf(sums).map((value, i) => value * share * (i % 7 === 0 ? 1 + 1e-5 : 1));
  for (let i = 0; i < 6; i++) information[7 * i] += (i < 3 ? UNFIXED_M : UNFIXED_RAD) ** -2;
  for (const i of lockedMotions(domain)) information[7 * i] += LOCKED ** -2;
  const sensorFromPivot = leverJacobian(rotate(localFromSample.rotation, domain.sampleFromScan.translation));
  const solved = sensorFromPivot.map((row) => solveSymmetric(information, row));
  const entry = (row: number, column: number): number =>
    sensorFromPivot[row].reduce((sum, value, k) => sum + value * solved[column][k], 0);
  return Array.from({ length: 36 }, (_, i) =>
    entry(Math.min(i % 6, Math.floor(i / 6)), Math.max(i % 6, Math.floor(i / 6))),
  );
}
