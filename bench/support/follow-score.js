// A follower's status after one scan, held against the truth.
import { separation } from "../../dist/core/geometry/pose.js";
import { subtract } from "../../dist/core/geometry/vector.js";

const WRONG_OVER = { metres: 1, degrees: 15 };
/** The 95th percentile of chi-squared with two degrees of freedom. */
const ELLIPSE_95 = 5.991;

export function isFarFrom(pose, truth) {
  const { metres, degrees } = separation(pose, truth);
  return metres > WRONG_OVER.metres || degrees > WRONG_OVER.degrees;
}

/** Whether the true position lies in the covariance's 95% ellipse, seen from above. */
export function isInEllipse({ mapFromBase, covariance }, truth) {
  const [x, y] = subtract(mapFromBase.translation, truth.translation);
  const [xx, xy, yy] = [covariance[0], covariance[1], covariance[7]];
  return (yy * x * x - 2 * xy * x * y + xx * y * y) / (xx * yy - xy * xy) <= ELLIPSE_95;
}

/** The status with its error in `metres` and `degrees`. Only a `tracking` one is either right or wrong. */
export function scored(status, truth) {
  const isTracking = status.state === "tracking";
  const isWrong = isTracking && isFarFrom(status.mapFromBase, truth);
  const error = status.mapFromBase && separation(status.mapFromBase, truth);
  return { ...status, ...error, truth, isWrong, isRight: isTracking && !isWrong };
}
