// Covariances of a pose: 6 x 6 by rows, over its position (m) and turns about the frame's fixed axes (rad).
import { leverJacobian } from "../../core/geometry/lever.js";
import type { Rotation } from "../../core/geometry/rotation.js";
import { eigenpairs, solveSymmetric } from "../../core/geometry/symmetric-matrix.js";
import type { Vec3 } from "../../core/geometry/vector.js";

export type Matrix6 = readonly number[];

const INDICES = Array.from({ length: 36 }, (_, i) => i);

export function roundCovariance(deviationM: number, deviationRad: number): number[] {
  return INDICES.map((i) => (i % 7 !== 0 ? 0 : (i < 21 ? deviationM : deviationRad) ** 2));
}

/** Filters need the matrix to be invertible, so a motion that cannot happen keeps this variance. */
const LOCKED = 1e-10;

/** Without the height and the tilt, which do not change on a flat map. */
export function inPlane(covariance: Matrix6): number[] {
  const isLocked = (motion: number): boolean => motion >= 2 && motion <= 4;
  return covariance.map((value, i) =>
    isLocked(i % 6) || isLocked(Math.floor(i / 6)) ? LOCKED * Number(i % 7 === 0) : value,
  );
}

/** `a + weight * b`. */
export function plus(a: Matrix6, b: Matrix6, weight = 1): number[] {
  return a.map((value, i) => value + weight * b[i]);
}

/** Of a positive definite matrix. The result is symmetric to the last bit. */
export function inverseOf(matrix: Matrix6): number[] {
  const unit = (row: number): number[] => [0, 1, 2, 3, 4, 5].map((column) => Number(row === column));
  const rows = [0, 1, 2, 3, 4, 5].map((row) => solveSymmetric(matrix, unit(row)));
  return INDICES.map((i) => (rows[Math.floor(i / 6)][i % 6] + rows[i % 6][Math.floor(i / 6)]) / 2);
}

function transformed(matrix: Matrix6, jacobian: readonly (readonly number[])[]): number[] {
  const half = new Array<number>(36).fill(0);
  const whole = new Array<number>(36).fill(0);
  for (let i = 0; i < 6; i++)
    for (let j = 0; j < 6; j++) for (let k = 0; k < 6; k++) half[6 * i + j] += jacobian[i][k] * matrix[6 * k + j];
  for (let i = 0; i < 6; i++) {
    for (let j = 0; j <= i; j++) {
      for (let k = 0; k < 6; k++) whole[6 * i + j] += half[6 * i + k] * jacobian[j][k];
      whole[6 * j + i] = whole[6 * i + j];
    }
  }
  return whole;
}

/** For a point at the end of `lever`, which an error of heading swings aside. */
export function shifted(covariance: Matrix6, lever: Vec3): number[] {
  return transformed(covariance, leverJacobian(lever));
}

/** In frame a, of one that is given in frame b. */
export function turned(covariance: Matrix6, aFromB: Rotation): number[] {
  const rows = [0, 3, 6].map((first) => aFromB.slice(first, first + 3));
  return transformed(covariance, [...rows.map((row) => [...row, 0, 0, 0]), ...rows.map((row) => [0, 0, 0, ...row])]);
}

/** The standard deviation of the position along its least certain direction, and that direction. */
export function widestAxis(covariance: Matrix6): { deviationM: number; direction: Vec3 } {
  const { value, vector } = eigenpairs([0, 6, 12].flatMap((first) => covariance.slice(first, first + 3)))[2];
  return { deviationM: Math.sqrt(value), direction: [vector[0], vector[1], vector[2]] };
}

export function turnDeviationRad(covariance: Matrix6): number {
  return Math.sqrt(Math.max(covariance[21], covariance[28], covariance[35]));
}
