import type { Pose } from "../../core/geometry/pose.js";
import type { Points } from "../../core/geometry/vector.js";
import type { Calibration } from "../result.js";

export interface PoseGap {
  readonly metres: number;
  readonly degrees: number;
}

/** A sensor's place in the rig, from the joint fit. */
export interface RigSensor extends Pick<Calibration, "uncertainty"> {
  readonly frame: string;
  /** The parent is the rig's, also where the two share no view. */
  readonly parentFromChild: Pose;
}

/** Two sensors calibrated alone. The verdict and the certificate speak of this transform, not of the joint fit's. */
export interface RigPair {
  readonly parentFrame: string;
  readonly childFrame: string;
  readonly calibration: Calibration;
  /** How far the joint fit puts the child from this transform. Only a pair that entered the fit has it. */
  readonly jointFitShift?: PoseGap;
}

/** Pairs that lead from a sensor back to it. Their own transforms should too. */
export interface RigLoop {
  /** In order. The last is joined to the first. */
  readonly frames: readonly string[];
  /** By how much they miss, before the joint fit. */
  readonly error: PoseGap;
  readonly limit: PoseGap;
}

export interface RigRefusal {
  readonly cause: "moved" | "unjoined" | "loop" | "free_space" | "strained" | "unproved";
  /** The sensors at fault. */
  readonly frames: readonly string[];
  /** For a person, with what to do next. */
  readonly reason: string;
}

export interface RigCalibration {
  readonly parentFrame: string;
  /** Whether to use the poses: there is no refusal, or only one that `accept` waives. */
  readonly accepted: boolean;
  /** `unique` when nothing is refused and the pairs that are proved join every sensor. */
  readonly verdict: "unique" | "undecided";
  readonly reason: string;
  /** Absent exactly when the verdict is `unique`. */
  readonly refusal?: RigRefusal;
  /** All but the parent. Empty unless the rig is accepted, so that nobody uses a pose that was refused. */
  readonly sensors: readonly RigSensor[];
  /** Every pair, also those that were refused. */
  readonly pairs: readonly RigPair[];
  readonly loops: readonly RigLoop[];
  /** By frame: the returns of each capture's first frame, in metres, in the sensor's own frame. */
  readonly clouds: Readonly<Record<string, Points>>;
  readonly seconds: number;
}
