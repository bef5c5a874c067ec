// Two sensors on one body make the same steps: A X = X B (Tsai and Lenz, 1989). That checks X without the maps.
import { compose, invert, type Pose } from "../../core/geometry/pose.js";
import { degFromRad, radFromDeg } from "../../core/geometry/rotation.js";
import { quantile } from "../../core/geometry/statistics.js";
import { eigenpairs } from "../../core/geometry/symmetric-matrix.js";
import type { Estimate } from "../../robot/matching/refit.js";
import { inverseOf, type Matrix6, plus, roundCovariance, turned } from "../../robot/matching/uncertainty.js";
import { freeMotions } from "../free-motions.js";
import { Equations, sigmasOf, type Slope, slopesFrom, termFor } from "./equations.js";
import { twistsOfChild } from "./mount.js";
import type { HandEye } from "./result.js";
import { inner, times, type Twist, twistIn, twistTo } from "./twist.js";

/** No step is known better than this. */
const STEP_FLOOR = roundCovariance(0.003, radFromDeg(0.1));
/** Of the length of six standard normal errors. */
const MEDIAN_SIGMAS = 2.3;
const LEAST_NOISE_SHARE = 0.2;
const STRAY = { sigmas: 5, maxShare: 0.1 };
/** One slip of scan matching spoils a step there and one back. */
const GROSS = { sigmas: 15, maxCount: 2 };
/** At this lever 2 cm and 0.5° are about the same. */
const LEVER_M = 2.3;
/** A direction whose standard deviation is larger than this is free. */
const FREE_OVER_M = 0.04;
/** The paths object when they put the transform farther off than both of these. */
const APART = { metres: 0.02, sigmas: 3 };

/** One step of the rig, as each sensor's own matching found it. */
export interface RigStep {
  readonly parent: Estimate;
  readonly child: Estimate;
}

const unitOf = (motion: number): number => (motion < 3 ? 1 : LEVER_M);
const isFree = (information: number): boolean => information * FREE_OVER_M ** 2 < 1;

/** Scan matching states its errors with caution, so the steps' own agreement says how much of that they really have. */
function noiseShareOf(sigmas: readonly number[]): number {
  const share = quantile(Float64Array.from(sigmas), 0.5) / MEDIAN_SIGMAS;
  return share < 1 ? Math.max(share, LEAST_NOISE_SHARE) : 1;
}

/** Normal equations over the child's motions, in metres at the lever. `noise` is what the sensors' difference would add. */
function weigh(
  steps: readonly RigStep[],
  parentFromChild: Pose,
): { stiffness: Matrix6; noise: Matrix6; downhill: Twist; sigmas: number[] } {
  const twists = twistsOfChild(parentFromChild).map((twist, i) => twist.map((value) => value / unitOf(i)));
  const [shared, noise] = [new Equations(6), new Equations(6)];
  const sigmas = steps.map(({ parent, child }) => {
    const byChild = compose(compose(parentFromChild, child.pose), invert(parentFromChild));
    const error = twistTo(parent.pose, byChild);
    const covariance = plus(plus(parent.covariance, turned(child.covariance, parentFromChild.rotation)), STEP_FLOOR);
    const information = inverseOf(covariance);
    // Strays keep their weight: the few steps that contradict a wrong transform may be the only ones that fix it.
    const term = termFor(error, information);
    const [ofParent, ofChild] = [parent.pose, byChild].map((step) =>
      twists.map((twist) => plus(twist, twistIn(step, twist), -1)),
    );
    const halves = (sign: number): Slope[] =>
      slopesFrom(
        0,
        ofParent.map((slope, i) => plus(slope, ofChild[i], sign).map((sum) => sum / 2)),
      );
    shared.add(term, halves(1));
    noise.add(term, halves(-1));
    return sigmasOf(error, information);
  });
  return {
    stiffness: [...shared.hessian],
    noise: [...noise.hessian],
    downhill: [...shared.downhill],
    sigmas,
  };
}

export function checkHandEye(steps: readonly RigStep[], parentFromChild: Pose): HandEye {
  const { stiffness, noise, downhill, sigmas } = weigh(steps, parentFromChild);
  const noiseShare = noiseShareOf(sigmas);
  const directions = eigenpairs(stiffness)
    .filter(({ value }) => value > 0)
    .map(({ value, vector }) => {
      // A step's error of turn comes with a shift by the lever. Where the motion is hardly more than noise, that does not average out.
      const biasM = (LEVER_M * inner(vector, times(noise, vector))) / value;
      return {
        vector,
        offM: inner(vector, downhill) / value,
        deviationM: Math.hypot(noiseShare / Math.sqrt(value), biasM),
      };
    });
  const information = stiffness.map((_, k) =>
    directions.reduce(
      (sum, { vector, deviationM }) => sum + (vector[k % 6] * vector[Math.floor(k / 6)]) / deviationM ** 2,
      0,
    ),
  );
  const fixed = directions.filter(({ deviationM }) => deviationM <= FREE_OVER_M);
  const apart = downhill.map((_, i) => fixed.reduce((sum, { vector, offM }) => sum + offM * vector[i], 0) / unitOf(i));
  const countOver = (limit: number): number => sigmas.filter((each) => each > limit).length;
  const strayShare = countOver(STRAY.sigmas) / Math.max(steps.length, 1);
  return {
    free: freeMotions(information, isFree),
    apartM: Math.hypot(...apart.slice(0, 3)),
    apartDeg: degFromRad(Math.hypot(...apart.slice(3))),
    strayShare,
    agrees:
      strayShare <= STRAY.maxShare &&
      countOver(GROSS.sigmas) <= GROSS.maxCount &&
      fixed.every(({ offM, deviationM }) => Math.abs(offM) <= Math.max(APART.metres, APART.sigmas * deviationM)),
  };
}
