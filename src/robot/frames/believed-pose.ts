import { compose, type Pose } from "../../core/geometry/pose.js";
import type { TransformBuffer } from "./transform-buffer.js";

/** A localizer that has sent nothing for this long has no belief. */
const STALE_S = 3;

/**
 * The base's pose in the map at a stamp, as the robot's own localizer has it in TF. That localizer sees the same scan
 * as we do and answers later, so its newest transform stands in when the stamp is not covered yet.
 */
export function believedPose(
  transforms: TransformBuffer,
  frames: { readonly map: string; readonly odom: string; readonly base: string },
  stampS: number,
  odomFromBase: Pose | undefined,
): Pose | undefined {
  const near = (source: string): Pose | undefined => {
    const exact = transforms.lookup(frames.map, source, stampS);
    if (exact.pose || (exact.missedByS ?? Infinity) > STALE_S) return exact.pose;
    return transforms.lookup(frames.map, source, 0).pose;
  };
  const mapFromOdom = odomFromBase && near(frames.odom);
  return mapFromOdom ? compose(mapFromOdom, odomFromBase) : near(frames.base);
}
