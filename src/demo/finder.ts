import type { LocateResult } from "../certificate/result.js";
import type { Vec3 } from "../geometry/vector.js";
import type { OrganizedCloud } from "../simulation/index.js";

/** The node or the library. It is told the map, the camera's vertical and the frames, never where the robot is. */
export interface Finder {
  locate(frame: OrganizedCloud): Promise<LocateResult>;
  close(): Promise<void>;
}

/** Once `signal` is aborted, opening and locating reject. */
export type OpenFinder = (map: Float64Array, up: Vec3, signal: AbortSignal) => Promise<Finder>;
