import type { Verdict } from "../certificate/result.js";
import type { Pose } from "../geometry/pose.js";
import type { Vec3 } from "../geometry/vector.js";
import type { OrganizedCloud } from "../simulation/index.js";

/** The part of a certificate that the story tells. */
export interface Answer {
  readonly verdict: Verdict;
  readonly reason: string;
  readonly mapFromScan: Pose;
  readonly pivot: Vec3;
  readonly radiusM: number;
  readonly radiusDeg: number;
  readonly upperBound: number;
  readonly rivalLowerBound: number;
  readonly secondsToVerdict: number;
}

/** The node or the library. It is told the map, the camera's vertical and the frames, never where the robot is. */
export interface Finder {
  locate(frame: OrganizedCloud): Promise<Answer>;
  close(): Promise<void>;
}

/** Once `signal` is aborted, opening and locating reject. */
export type OpenFinder = (map: Float64Array, up: Vec3, signal: AbortSignal) => Promise<Finder>;
