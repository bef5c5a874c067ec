// What the base's next step may be, before a scan has been matched.
import { compose, IDENTITY, invert, type Pose, separation } from "../../core/geometry/pose.js";
import { radFromDeg, rollPitchYawRad, rotationFromAxisAngle } from "../../core/geometry/rotation.js";
import { scale } from "../../core/geometry/vector.js";
import { AT_REST, stepAt, type Velocity, velocityOf } from "./deskew.js";
import type { Estimate } from "./refit.js";
import { roundCovariance, turnDeviationRad, widestAxis } from "./uncertainty.js";

/** Variances grow with the distance and the turn, so that a drive's total does not depend on the rate of scans. */
const WHEELS = { mPerRootM: 0.06, mPerRootRad: 0.05, radPerRootM: 0.06, radPerRootRad: 0.1 };
/** Without wheels they grow with time. */
const COASTING = { mPerRootS: 0.3, radPerRootS: 0.3 };
const LEAST = { m: 0.0002, rad: 0.0001 };
/** After a longer gap the last velocity says nothing. */
const MAX_COAST_S = 1;
/** Wheels that report more than this, beyond the speed so far, have jumped. */
const MAX_SPEED_GAIN = { mPerS: 4, radPerS: 6 };

/** A step takes the base's new frame to its last one. Its covariance is in the last. */
export interface Prediction {
  readonly likeliest: Estimate;
  /** What it is instead if the wheels stalled, spun, or reported reversing as forward. */
  readonly others: readonly Estimate[];
  /** To deskew the scan with. */
  readonly velocity: Velocity;
}

/** How a scan was deskewed, and how long after its stamp its returns came on average. */
export interface Sweep {
  readonly velocity: Velocity;
  readonly meanS: number;
}

/** Only the shift in the level plane and the turn about the vertical. */
export function levelled({ rotation, translation: [x, y] }: Pose, zM = 0): Pose {
  return { rotation: rotationFromAxisAngle([0, 0, rollPitchYawRad(rotation)[2]]), translation: [x, y, zM] };
}

function byWheels(pose: Pose): Estimate {
  const { metres, degrees } = separation(pose, IDENTITY);
  const rad = radFromDeg(degrees);
  const deviationM = Math.sqrt(LEAST.m ** 2 + WHEELS.mPerRootM ** 2 * metres + WHEELS.mPerRootRad ** 2 * rad);
  const deviationRad = Math.sqrt(LEAST.rad ** 2 + WHEELS.radPerRootM ** 2 * metres + WHEELS.radPerRootRad ** 2 * rad);
  return { pose, covariance: roundCovariance(deviationM, deviationRad) };
}

/** How far a step is from all that were predicted, beyond twice the deviations of the likeliest. */
export function strayOf(step: Pose, { likeliest, others }: Prediction): { metres: number; rad: number } {
  const [slackM, slackRad] = [widestAxis(likeliest.covariance).deviationM, turnDeviationRad(likeliest.covariance)];
  const apart = [likeliest, ...others].map(({ pose }) => separation(pose, step));
  return {
    metres: Math.max(0, Math.min(...apart.map(({ metres }) => metres)) - 2 * slackM),
    rad: Math.max(0, radFromDeg(Math.min(...apart.map(({ degrees }) => degrees))) - 2 * slackRad),
  };
}

export class MotionModel {
  private velocity: Velocity = AT_REST;
  private sweep: Sweep = { velocity: AT_REST, meanS: 0 };
  private last?: { stampS: number; odomFromBase?: Pose };

  /** `odomFromBase` is absent where there is no odometry for this scan. */
  predict(stampS: number, odomFromBase: Pose | undefined): Prediction {
    const elapsedS = this.elapsedS(stampS);
    const { velocity, sweep } = this;
    const toMid = stepAt(sweep.velocity, sweep.meanS);
    const coasted = compose(toMid, stepAt(velocity, Math.min(elapsedS, MAX_COAST_S) - sweep.meanS));
    const spread = elapsedS > MAX_COAST_S ? elapsedS : Math.sqrt(elapsedS);
    const covariance = roundCovariance(
      LEAST.m + COASTING.mPerRootS * spread,
      LEAST.rad + COASTING.radPerRootS * spread,
    );
    const [coasting, standing] = [coasted, IDENTITY].map((pose) => ({ pose, covariance }));
    const wheeled = odomFromBase && this.last?.odomFromBase && compose(invert(this.last.odomFromBase), odomFromBase);
    if (!wheeled) return { likeliest: coasting, others: [standing], velocity };
    const { metres, degrees } = separation(wheeled, coasted);
    const allowedS = Math.max(elapsedS, 0.1);
    if (metres > MAX_SPEED_GAIN.mPerS * allowedS || radFromDeg(degrees) > MAX_SPEED_GAIN.radPerS * allowedS)
      return { likeliest: coasting, others: [standing, byWheels(wheeled)], velocity };
    const reversed = { ...wheeled, translation: scale(wheeled.translation, -1) };
    const others = [coasting, byWheels(reversed), standing];
    return { likeliest: byWheels(wheeled), others, velocity: velocityOf(wheeled, elapsedS || Infinity) };
  }

  /** Takes note of the step that was really made. */
  settle(stampS: number, odomFromBase: Pose | undefined, step: Pose, sweep: Sweep): void {
    const elapsedS = this.elapsedS(stampS);
    // A match is right for the middle of its sweep. Between stamps, an error of the velocity would feed on itself.
    const [toLastMid, toMid] = [this.sweep, sweep].map(({ velocity, meanS }) => stepAt(velocity, meanS));
    if (elapsedS > 0) this.velocity = velocityOf(compose(invert(toLastMid), compose(step, toMid)), elapsedS);
    this.sweep = sweep;
    this.last = { stampS, odomFromBase };
  }

  /** The velocity of an unknown past is taken as none. */
  halt(): void {
    this.velocity = AT_REST;
  }

  elapsedS(stampS: number): number {
    return Math.max(0, stampS - (this.last?.stampS ?? stampS));
  }
}
