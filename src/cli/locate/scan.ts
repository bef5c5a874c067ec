import type { Pose } from "../../core/geometry/pose.js";
import type { Points, Vec3 } from "../../core/geometry/vector.js";

/** What a bag knows of a scan besides its points. */
export interface Recording {
  readonly bag: string;
  readonly topic: string;
  readonly frame: string;
  readonly stampNs: bigint;
  readonly isLaser: boolean;
  readonly up?: Vec3;
  readonly scanFromOdom?: Pose;
  /** The base frame, asked for or not, when TF has it. */
  readonly scanFromBase?: Pose;
}

export interface Scan {
  readonly name: string;
  readonly points: Points;
  readonly recording?: Recording;
}

/** A scan that could not be read. The others go on. */
export interface BadScan {
  readonly name: string;
  readonly error: unknown;
}
