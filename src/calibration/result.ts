import type { LocateResult, Slide } from "../core/certificate/result.js";
import type { Pose } from "../core/geometry/pose.js";
import type { Points, Vec3 } from "../core/geometry/vector.js";
import type { MotionFault, RigMotion } from "./motion/result.js";

/** Why a transform should not be used. Only `unproved` has passed every check and lacks nothing but the proof. */
export interface Refusal {
  readonly cause: "moved" | "overlap" | "free_space" | "slides" | "rival" | "limit" | "unproved" | MotionFault;
  /** For a person, with what to do next. */
  readonly reason: string;
}

/** The engine's result with the parent as the map and the child as the scan, and what calibration adds to it. */
export interface Calibration extends LocateResult {
  /** The same pose as `mapFromScan`. */
  readonly parentFromChild: Pose;
  /** Whether to use the transform: there is no refusal, or only one that `accept` waives. */
  readonly accepted: boolean;
  /** It passed every check but is not proved unique, so `accept: "fits"` takes it. */
  readonly lacksOnlyProof: boolean;
  /** Absent exactly when the verdict is `unique`. */
  readonly refusal?: Refusal;
  /** The share of the child's surfaces that lie on the parent's. For a sparse child, the share of its points. */
  readonly overlap: number;
  /** The share of the surfaces that stand where the other sensor saw through. Absent when it was not checked. */
  readonly freeSpaceConflict?: number;
  /** For two lasers: the motions out of their plane, in the parent's frame. The transform takes them to be zero. */
  readonly unknown?: readonly Slide[];
  /** Standard deviations of the fit, along and about the parent's axes. They do not cover a sensor's own distortion. */
  readonly uncertainty: { readonly positionM: Vec3; readonly rotationDeg: Vec3 };
  /** The clouds that the certificate speaks of, in metres, each in its own frame, with all captures laid together. */
  readonly clouds: { readonly parent: Points; readonly child: Points };
  /** Present when it was calibrated from motion. */
  readonly motion?: RigMotion;
}
