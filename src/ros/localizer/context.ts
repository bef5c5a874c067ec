import type { TransformBuffer } from "../../robot/frames/transform-buffer.js";
import type { Diagnostics } from "../graph/diagnostics.js";
import type { RosClock } from "../graph/ros-clock.js";
import type { RosNode } from "../graph/ros-node.js";
import type { Parameters } from "../parameters/parameters.js";
import type { Duty } from "./duty.js";
import type { Outputs } from "./outputs.js";
import type { LocalizerParameters } from "./parameter-table.js";

export type Subject =
  | "map"
  | "input"
  | "clock"
  | "scans"
  | "imu"
  | "odometry"
  | "search"
  | "recovery"
  | "sensor"
  | "pose_file"
  | "prior"
  | "other_sensors"
  | "costmaps";

/** What every part of the localizer node shares. */
export interface Context {
  readonly node: RosNode;
  readonly clock: RosClock;
  readonly parameters: Parameters<LocalizerParameters>;
  readonly transforms: TransformBuffer;
  readonly diagnostics: Diagnostics<Subject>;
  readonly outputs: Outputs;
  readonly duty: Duty;
}
