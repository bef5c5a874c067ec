import type { Slide } from "../../core/certificate/result.js";
import type { Points } from "../../core/geometry/vector.js";

export interface StampedFrame {
  readonly stampS: number;
  /** In the sensor's own frame. */
  readonly points: Points;
  /** When each point was measured, in seconds after the stamp. A spinning LiDAR needs them. */
  readonly pointTimesS?: ArrayLike<number>;
}

/** What both sensors saw while the rig moved, each in the order of its stamps. They need not fire together. */
export interface Stretch {
  readonly parent: readonly StampedFrame[];
  readonly child: readonly StampedFrame[];
}

/** What the two paths say by themselves, without comparing anything that the sensors saw. */
export interface HandEye {
  /** The child's motions that the paths do not fix, in the parent's frame. */
  readonly free: readonly Slide[];
  /** How far the paths would move the transform, in the directions that they do fix. */
  readonly apartM: number;
  readonly apartDeg: number;
  /** The share of the steps that the sensors did not make as one body. */
  readonly strayShare: number;
  readonly agrees: boolean;
}

/** How a calibration's clouds came about when they are maps, each built from one sensor's frames. */
export interface RigMotion {
  readonly durationS: number;
  /** The parent's greatest turn and shift from where it began. */
  readonly turnDeg: number;
  readonly travelM: number;
  /** Absent when it was refused before the maps were joined. */
  readonly joined?: {
    readonly framesPerMap: number;
    /** Added to the child's stamps, it gives the parent's time. */
    readonly clockOffsetS: number;
    readonly handEye: HandEye;
    /** Whether the maps fix the directions that the paths left free. */
    readonly mapsFixFree: boolean;
  };
}

/** The causes of refusal that only a calibration from motion has. */
export type MotionFault = "lost" | "still" | "paths" | "uncertain";
