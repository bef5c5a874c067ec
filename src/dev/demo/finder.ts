import type { Certificate } from "../../core/certificate/result.js";
import type { FollowStatus } from "../../robot/following/status.js";
import type { Grid } from "../simulation/index.js";
import type { Reading } from "./robot.js";

export type Proof = Pick<Certificate, "upperBound" | "rivalLowerBound" | "radiusM" | "radiusDeg">;

/** The node or the library. It is told the map, the scans and the odometry, never where the robot is. */
export interface Finder {
  follow(reading: Reading): Promise<FollowStatus>;
  /** Of the newest search that ended `unique`. */
  proof(): Proof | undefined;
  close(): Promise<void>;
}

/** Once `signal` is aborted, opening and following reject. */
export type OpenFinder = (map: Grid, signal: AbortSignal) => Promise<Finder>;
