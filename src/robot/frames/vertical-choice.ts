// Which vertical to search with when TF and an IMU both give one. A wrong one gives a true proof of a wrong pose.
import { degFromRad } from "../../core/geometry/rotation.js";
import { cross, dot, norm, type Vec3 } from "../../core/geometry/vector.js";
import type { SensorPlacement } from "./sensor-placement.js";

/** Steeper than a robot on wheels drives, so more is a wrong mount or a frame that is not level. */
const MAX_LEAN_DEG = 30;

export const degreesBetween = (one: Vec3, other: Vec3): number =>
  degFromRad(Math.atan2(norm(cross(one, other)), dot(one, other)));

export interface ChosenVertical {
  /** Absent when none can be trusted. */
  readonly up?: Vec3;
  /** What was used or dropped, for a person. */
  readonly said: string;
  readonly isContradicted?: boolean;
}

export function chooseVertical(
  { up, scanFromOdom }: SensorPlacement,
  imu: { readonly up: Vec3; readonly isRough: boolean },
  { isMapFlat, isScanFlat }: { isMapFlat: boolean; isScanFlat: boolean },
): ChosenVertical {
  const apartDeg = up ? degreesBetween(up, imu.up) : 0;
  const other = scanFromOdom ? "the odometry" : "the base";
  if (apartDeg > MAX_LEAN_DEG) {
    const dropped = isMapFlat ? "the IMU's is dropped" : "both are dropped, and every rotation is searched";
    const said = `The IMU's vertical is ${apartDeg.toFixed(0)}° from that of ${other}, so ${dropped}. Check the IMU's mount in TF.`;
    return { up: isMapFlat ? up : undefined, said, isContradicted: true };
  }
  if (isMapFlat && isScanFlat) return { up, said: "Its vertical is dropped: a flat scan in a flat map is planar." };
  if (imu.isRough && scanFromOdom)
    return { up, said: "Its acceleration agrees with the odometry, which gives the vertical." };
  return { up: imu.up, said: `It gives the vertical by ${imu.isRough ? "acceleration" : "orientation"}.` };
}
