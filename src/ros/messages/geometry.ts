import type { Pose } from "../../core/geometry/pose.js";
import { quaternionFromRotation, rotationFromQuaternion } from "../../core/geometry/rotation.js";
import type { Vec3 } from "../../core/geometry/vector.js";
import type { PoseMessage, Time, Xyz } from "./types.js";

export const xyzFromVec3 = ([x, y, z]: Vec3): Xyz => ({ x, y, z });
export const vec3FromXyz = ({ x, y, z }: Xyz): Vec3 => [x, y, z];

export function messageFromPose({ rotation, translation }: Pose): PoseMessage {
  return { position: xyzFromVec3(translation), orientation: quaternionFromRotation(rotation) };
}

export function poseFromMessage({ position, orientation }: PoseMessage): Pose {
  return { rotation: rotationFromQuaternion(orientation), translation: vec3FromXyz(position) };
}

/** Good to a quarter of a microsecond, so a stamp that is passed on is copied, not converted back. */
export const secondsFromTime = ({ sec, nanosec }: Time): number => sec + nanosec / 1e9;

export function timeFromSeconds(seconds: number): Time {
  const sec = Math.floor(seconds);
  return { sec, nanosec: Math.floor((seconds - sec) * 1e9) };
}
