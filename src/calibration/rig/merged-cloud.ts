import { transformPoints } from "../../core/geometry/pose.js";
import { joinClouds } from "../../core/geometry/statistics.js";
import type { Points } from "../../core/geometry/vector.js";
import type { RigCalibration } from "./result.js";

/** All clouds in the parent's frame. */
export function mergedRigCloud({ clouds, parentFrame, sensors }: RigCalibration): Points {
  const placed = sensors.map(({ frame, parentFromChild }) => transformPoints(parentFromChild, clouds[frame]));
  return joinClouds([clouds[parentFrame], ...placed]);
}
