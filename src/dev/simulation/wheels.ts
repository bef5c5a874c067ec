import { compose, IDENTITY, invert, type Pose, separation } from "../../core/geometry/pose.js";
import { gaussian, type Random } from "../../core/geometry/random.js";
import { radFromDeg } from "../../core/geometry/rotation.js";
import { scale } from "../../core/geometry/vector.js";
import { poseAt } from "./robot.js";

export interface WheelFaults {
  /** A steady turn that the robot never made, as from wheels of unequal size. Real drives reach 3.2. */
  readonly driftDegPerM: number;
  /** The standard deviation of each step's error, as a share of that step. */
  readonly slip: number;
  /** They report no motion at all. */
  readonly isStalled: boolean;
  /** They report reversing as driving forward. */
  readonly isUnsigned: boolean;
}

export const SOUND_WHEELS: WheelFaults = { driftDegPerM: 0, slip: 0.02, isStalled: false, isUnsigned: false };

/** The heading slips by this much for each metre, at a `slip` of 1. */
const SLIP_DEG_PER_M = 50;

/** A robot's odometry. Its faults may be changed between any two steps. */
export class Wheels {
  odomFromBase = IDENTITY;

  constructor(
    private readonly random: Random,
    public faults: Partial<WheelFaults> = {},
  ) {}

  /** Counts a true step of the base, between two of its poses in the map. */
  roll(from: Pose, to: Pose): void {
    const { driftDegPerM, slip, isStalled, isUnsigned } = { ...SOUND_WHEELS, ...this.faults };
    if (isStalled) return;
    const step = compose(invert(from), to);
    const { metres, degrees } = separation(step, IDENTITY);
    const [xM, yM, slipDeg] = [metres, metres, degrees + SLIP_DEG_PER_M * metres].map(
      (size) => slip * size * gaussian(this.random),
    );
    const error = poseAt({ xM, yM, yawRad: radFromDeg(slipDeg + driftDegPerM * metres) });
    const translation = scale(step.translation, isUnsigned && step.translation[0] < 0 ? -1 : 1);
    this.jump(compose({ ...step, translation }, error));
  }

  /** Reports a step, whether or not the base made it. */
  jump(step: Pose): void {
    this.odomFromBase = compose(this.odomFromBase, step);
  }
}
