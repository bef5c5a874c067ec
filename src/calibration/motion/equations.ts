// The normal equations of a least-squares problem whose every term measures one twist.
import { solveSymmetric } from "../../core/geometry/symmetric-matrix.js";
import type { Matrix6 } from "../../robot/matching/uncertainty.js";
import { inner, times, type Twist } from "./twist.js";

/** A cost near the present estimate, to the second order. */
export interface Term {
  readonly information: ArrayLike<number>;
  readonly gradient: Twist;
}

/** How a term's twist changes with one unknown. */
export type Slope = readonly [unknown: number, twist: Twist];

export const slopesFrom = (first: number, twists: readonly Twist[]): Slope[] =>
  twists.map((twist, i) => [first + i, twist]);

export const sigmasOf = (error: Twist, information: Matrix6): number =>
  Math.sqrt(inner(error, times(information, error)));

/** With Cauchy's weight: an error of `halvedAtSigmas` counts half. */
export function termFor(error: Twist, information: Matrix6, halvedAtSigmas = Infinity): Term {
  const weight = 1 / (1 + (sigmasOf(error, information) / halvedAtSigmas) ** 2);
  const weighted = information.map((value) => weight * value);
  return { information: weighted, gradient: times(weighted, error) };
}

export class Equations {
  readonly hessian: Float64Array;
  readonly downhill: Float64Array;

  constructor(private readonly size: number) {
    this.hessian = new Float64Array(size * size);
    this.downhill = new Float64Array(size);
  }

  add({ information, gradient }: Term, slopes: readonly Slope[]): void {
    for (const [row, twist] of slopes) {
      const weighted = times(information, twist);
      this.downhill[row] -= inner(gradient, twist);
      for (const [column, other] of slopes) this.hessian[row * this.size + column] += inner(weighted, other);
    }
  }

  /** Says that one unknown should change by `by`, give or take `deviation`. */
  expect(unknown: number, by: number, deviation: number): void {
    this.hessian[unknown * (this.size + 1)] += 1 / deviation ** 2;
    this.downhill[unknown] += by / deviation ** 2;
  }

  solve(): number[] {
    return solveSymmetric(this.hessian, this.downhill);
  }

  /** One row of the covariance of all unknowns. */
  covarianceWith(unknown: number): number[] {
    return solveSymmetric(
      this.hessian,
      this.downhill.map((_, i) => Number(i === unknown)),
    );
  }
}
