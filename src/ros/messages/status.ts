import type { FollowState, FollowStatus } from "../../robot/following/status.js";
import { IDENTITY } from "../../core/geometry/pose.js";
import type { Agreement } from "../../robot/matching/shares.js";
import { messageFromPose } from "./geometry.js";
import type { Fields, Header, PoseMessage } from "./types.js";

/** In the order of the constants in msg/Status.msg. */
export const STATES: readonly FollowState[] = ["searching", "confirming", "tracking", "off_map"];

/** msg/Status.msg describes each field. */
export type StatusMessage = Fields<"header", Header> &
  Fields<"state" | "places" | "on_map_fraction" | "hidden_fraction" | "through_wall_fraction", number> &
  Fields<"child_frame_id" | "reason", string> & {
    readonly has_pose: boolean;
    readonly pose: { pose: PoseMessage; covariance: ArrayLike<number> };
  };

export interface Standing extends Pick<FollowStatus, "state" | "mapFromBase" | "covariance" | "reason"> {
  readonly agreement?: Partial<Agreement>;
  readonly placeCount?: number;
}

export function messageFromStanding(standing: Standing, header: Header, childFrameId: string): StatusMessage {
  const { state, mapFromBase, covariance = new Array<number>(36).fill(0), agreement, placeCount = 0 } = standing;
  return {
    header,
    state: STATES.indexOf(state),
    has_pose: mapFromBase !== undefined,
    child_frame_id: childFrameId,
    pose: { pose: messageFromPose(mapFromBase ?? IDENTITY), covariance },
    places: placeCount,
    on_map_fraction: agreement?.onMap ?? NaN,
    hidden_fraction: agreement?.hidden ?? NaN,
    through_wall_fraction: agreement?.throughWall ?? NaN,
    reason: standing.reason,
  };
}
