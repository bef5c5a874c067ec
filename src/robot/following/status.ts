import type { Pose } from "../../core/geometry/pose.js";
import type { Agreement } from "../matching/shares.js";

export type FollowState = "searching" | "confirming" | "tracking" | "off_map";

/** What a follower knows after one scan. */
export interface FollowStatus {
  readonly stampS: number;
  /** Only in `tracking` may the pose be acted on. */
  readonly state: FollowState;
  /** Absent while `searching`. While `confirming` it is the likeliest of the places held. */
  readonly mapFromBase?: Pose;
  /** Of that pose, given that the place is right: 6 x 6 by rows, as in geometry_msgs/PoseWithCovariance. */
  readonly covariance?: readonly number[];
  /** What became of this scan's rays at that pose. Absent too when the sensor is covered. */
  readonly agreement?: Agreement;
  /** Every place that is held, the likeliest first. */
  readonly places: readonly Pose[];
  readonly isCovered: boolean;
  /** A sentence for a person, with what to do next. */
  readonly reason: string;
}
