import type { Pose } from "../../core/geometry/pose.js";
import { radFromDeg } from "../../core/geometry/rotation.js";
import { poseAt, type Stance } from "./robot.js";
import { box, placed, type Solid } from "./solid.js";

/** Bearings about the sensor, counterclockwise from the robot's heading. The rear quarter is 135 to 225, or to -135. */
export interface BodySector {
  readonly fromDeg: number;
  readonly toDeg: number;
  /** In plan view, 0.25 unless given. */
  readonly rangeM?: number;
}

/** Flat plates this wide lie within a thousandth of the range from the arc. */
const PLATE_DEG = 5;
const PLATE_THICKNESS_M = 0.005;

/** The part of a robot that stands in its own sensor's view, for `withSolids`. It ends rays up to 45° above level. */
export function ownBody(stance: Stance, baseFromSensor: Pose, { fromDeg, toDeg, rangeM = 0.25 }: BodySector): Solid[] {
  const [xM, yM, zM] = poseAt(stance, baseFromSensor).translation;
  const spanDeg = toDeg - fromDeg + (toDeg < fromDeg ? 360 : 0);
  const count = Math.ceil(spanDeg / PLATE_DEG);
  const stepRad = radFromDeg(spanDeg) / count;
  // Neighbours overlap a little, so that no beam slips through a seam.
  const widthM = 2.001 * rangeM * Math.tan(stepRad / 2);
  const plate = box([rangeM + PLATE_THICKNESS_M / 2, 0, 0], [PLATE_THICKNESS_M, widthM, zM + rangeM]);
  const firstRad = stance.yawRad + radFromDeg(fromDeg) + stepRad / 2;
  return Array.from({ length: count }, (_, i) => placed([plate], [xM, yM], firstRad + i * stepRad)).flat();
}
