import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../core/errors/input-error.js";
import { IDENTITY, type Pose } from "../../core/geometry/pose.js";
import { rotate } from "../../core/geometry/rotation.js";
import { type Vec3, Z_AXIS } from "../../core/geometry/vector.js";
import type { Lookup, TransformBuffer } from "./transform-buffer.js";

export interface RobotFrames {
  readonly odom: string;
  /** Empty when the pose wanted is the sensor's own. */
  readonly base: string;
}

/** Where the sensor was on the robot, and the robot in its odometry, when a scan was taken. */
export interface SensorPlacement {
  readonly scanFromBase: Pose;
  readonly scanFromOdom?: Pose;
  /** The vertical in the scan's frame. Odometry knows when the robot leans; without it the base is taken as level. */
  readonly up?: Vec3;
}

/** A scan often overtakes the transform for its stamp. */
const PATIENCE_MS = 1000;
const RETRY_MS = 5;

/** Waits briefly for TF to catch up. Rejects when the base cannot be placed; odometry is optional. */
export async function placeSensor(
  transforms: TransformBuffer,
  frames: RobotFrames,
  scanFrame: string,
  stampS: number,
  patienceMs = PATIENCE_MS,
): Promise<SensorPlacement> {
  const deadlineMs = performance.now() + patienceMs;
  for (;;) {
    const base: Lookup = frames.base ? transforms.lookup(scanFrame, frames.base, stampS) : { pose: IDENTITY };
    const odom = transforms.lookup(scanFrame, frames.odom, stampS);
    const mayImprove = (!base.pose && base.problem !== "expired") || (!odom.pose && odom.problem === "pending");
    if (mayImprove && performance.now() < deadlineMs) {
      await sleep(RETRY_MS);
      continue;
    }
    if (!base.pose) {
      const next =
        base.problem === "unconnected"
          ? "Publish the sensor's mount, or set base_frame_id to '' for the sensor's own pose"
          : "Check that the sensor and TF share one clock";
      throw new InputError(`${base.reason}. ${next}.`);
    }
    const scanFromLevel = odom.pose ?? (frames.base ? base.pose : undefined);
    return {
      scanFromBase: base.pose,
      scanFromOdom: odom.pose,
      up: scanFromLevel && rotate(scanFromLevel.rotation, Z_AXIS),
    };
  }
}
