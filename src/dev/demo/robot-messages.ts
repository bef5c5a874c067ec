// What a robot's drivers send, and what it reads of the node's answers.
import type { FollowStatus } from "../../robot/following/status.js";
import type { Pose } from "../../core/geometry/pose.js";
import { messageFromPose, poseFromMessage, secondsFromTime } from "../../ros/messages/geometry.js";
import { STATES, type StatusMessage } from "../../ros/messages/status.js";
import type { LaserScan, OccupancyGrid, Time, TransformStamped } from "../../ros/messages/types.js";
import type { Grid, LaserSweep } from "../simulation/index.js";

export const FRAMES = { map: "map", odom: "odom", base: "base_link", laser: "laser" };

export function messageFromGrid({ width, height, resolutionM, mapFromGrid, cells }: Grid, stamp: Time): OccupancyGrid {
  const info = { width, height, resolution: resolutionM, origin: messageFromPose(mapFromGrid) };
  return { header: { stamp, frame_id: FRAMES.map }, info, data: cells };
}

export function messageFromSweep(sweep: LaserSweep, stamp: Time): LaserScan {
  return {
    header: { stamp, frame_id: FRAMES.laser },
    angle_min: sweep.angleMinRad,
    angle_increment: sweep.angleIncrementRad,
    range_min: sweep.minRangeM,
    range_max: sweep.maxRangeM,
    ranges: sweep.rangesM,
  };
}

export function transformMessage(parent: string, child: string, parentFromChild: Pose, stamp: Time): TransformStamped {
  const { position, orientation } = messageFromPose(parentFromChild);
  const transform = { translation: position, rotation: orientation };
  return { header: { stamp, frame_id: parent }, child_frame_id: child, transform };
}

/** The message counts the places held, and has the pose of the likeliest alone. */
export function statusFromMessage(message: StatusMessage): FollowStatus & { readonly placeCount: number } {
  const { on_map_fraction: onMap, hidden_fraction: hidden, through_wall_fraction: throughWall } = message;
  const unknown = Math.max(0, 1 - onMap - hidden - throughWall);
  const mapFromBase = message.has_pose ? poseFromMessage(message.pose.pose) : undefined;
  return {
    stampS: secondsFromTime(message.header.stamp),
    state: STATES[message.state],
    mapFromBase,
    covariance: mapFromBase && Array.from(message.pose.covariance),
    agreement: Number.isNaN(unknown) ? undefined : { onMap, hidden, unknown, throughWall },
    places: mapFromBase ? [mapFromBase] : [],
    placeCount: message.places,
    isCovered: message.has_pose && Number.isNaN(unknown),
    reason: message.reason,
  };
}
