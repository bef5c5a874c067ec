import { type Pose, separation } from "../../core/geometry/pose.js";
import { axisAngleFromRotation, multiply, rotationFromAxisAngle, transpose } from "../../core/geometry/rotation.js";
import { add, scale, subtract } from "../../core/geometry/vector.js";

const TIME_CONSTANT_S = 0.3;
/** About the noise of one refit. A larger correction is news, and must not wait. */
const MAX_LAG = { metres: 0.02, degrees: 0.3 };

/** Moves a pose toward the newest estimate of it, so that the estimates' noise does not shake the robot. */
export function eased(from: Pose, to: Pose, elapsedS: number): Pose {
  const { metres, degrees } = separation(from, to);
  const lag = Math.exp(-Math.max(elapsedS, 0) / TIME_CONSTANT_S);
  const shift = scale(subtract(from.translation, to.translation), Math.min(lag, MAX_LAG.metres / metres));
  const turn = axisAngleFromRotation(multiply(from.rotation, transpose(to.rotation)));
  return {
    rotation: multiply(rotationFromAxisAngle(scale(turn, Math.min(lag, MAX_LAG.degrees / degrees))), to.rotation),
    translation: add(to.translation, shift),
  };
}
