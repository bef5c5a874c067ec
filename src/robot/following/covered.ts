import { centroid, quantile, thinPoints } from "../../core/geometry/statistics.js";
import { distance, pointAt, type Points } from "../../core/geometry/vector.js";

const MIN_POINTS = 20;
/** Nine tenths of the returns this near to their middle are from a hand or a cloth, not from a place. */
const MIN_SPREAD_M = 0.3;
const SURVEYED_POINTS = 128;

/** Whether a scan shows too little to speak for or against any pose. */
export function isCovered(points: Points): boolean {
  if (points.length < 3 * MIN_POINTS) return true;
  const survey = thinPoints(points, SURVEYED_POINTS);
  const middle = centroid(survey);
  const spreadsM = Float64Array.from({ length: survey.length / 3 }, (_, i) => distance(pointAt(survey, i), middle));
  return quantile(spreadsM, 0.9) < MIN_SPREAD_M;
}
