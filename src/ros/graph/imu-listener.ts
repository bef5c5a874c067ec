import { ImuVerticals } from "../../robot/frames/imu-verticals.js";
import type { TransformBuffer } from "../../robot/frames/transform-buffer.js";
import type { Quaternion } from "../../core/geometry/rotation.js";
import { norm } from "../../core/geometry/vector.js";
import { secondsFromTime, vec3FromXyz } from "../messages/geometry.js";
import type { Imu } from "../messages/types.js";
import type { RosNode } from "./ros-node.js";

/** REP 145 marks a missing orientation with a variance of -1. Some drivers just leave the message's default. */
function orientationOf({ orientation, orientation_covariance, linear_acceleration }: Imu): Quaternion | undefined {
  const { x, y, z, w } = orientation;
  const isDefault = w === 1 && orientation_covariance[0] === 0 && norm(vec3FromXyz(linear_acceleration)) > 0;
  const isUnit = Math.abs(Math.hypot(x, y, z, w) - 1) < 0.01;
  return isUnit && !isDefault && orientation_covariance[0] !== -1 ? orientation : undefined;
}

/** Best effort, which matches every publisher. The messages are small, and a lost one does not matter. */
export function listenToImu(node: RosNode, transforms: TransformBuffer): ImuVerticals {
  const verticals = new ImuVerticals(transforms);
  node.subscribe("sensor_msgs/msg/Imu", "imu", { depth: 10, reliable: false, latched: false }, (imu) =>
    verticals.add({
      frame: imu.header.frame_id,
      stampS: secondsFromTime(imu.header.stamp),
      orientation: orientationOf(imu),
      acceleration: vec3FromXyz(imu.linear_acceleration),
    }),
  );
  return verticals;
}
