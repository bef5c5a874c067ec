// What the page of a drive is given, as JSON. Times are in seconds since the first scan.
import type { FollowState } from "../robot/following/status.js";
import type { Vec3 } from "../core/geometry/vector.js";
import type { Fact, PageData } from "./data.js";
import type { PackedPoints } from "./packed-points.js";

export interface PathStep {
  readonly atS: number;
  readonly state: FollowState;
  /** The base's, in the map. Absent without a pose. */
  readonly position?: Vec3;
}

/** A stop of the slider. All of it is in the map's frame. */
export interface ShownMoment extends PathStep {
  readonly reason: string;
  readonly facts: readonly Fact[];
  /** The base's x axis. */
  readonly heading?: Vec3;
  /** The places held besides the likeliest. */
  readonly rivals: readonly Vec3[];
  /** Absent without a pose, or without returns. */
  readonly points?: PackedPoints;
}

export interface DriveData extends PageData {
  /** How many scans ended in each state. */
  readonly tally: readonly (readonly [state: FollowState, count: number])[];
  /** Both are in order, and run from the first scan to the last. */
  readonly path: readonly PathStep[];
  readonly moments: readonly ShownMoment[];
}
