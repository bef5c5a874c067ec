// Turns a cloud into what a flat map shows: a band of heights, seen from above.
import { EmptyScanError } from "../../core/errors/input-error.js";
import { thinPoints } from "../../core/geometry/statistics.js";
import { dot, normalized, pointAt, type Points, type Vec3 } from "../../core/geometry/vector.js";
import type { HeightBand } from "../../core/settings/height-band.js";

/** The level plane through the robot's base, in the scan's frame. */
export interface Floor {
  /** A unit vector. */
  readonly up: Vec3;
  /** Along `up` from the sensor, so negative for a sensor above the base. */
  readonly heightM: number;
}

const LEVEL_WITHIN_M = 0.001;
const SURVEYED_POINTS = 256;

/** Whether the points are at one height, as those of a laser scan that was converted to a cloud are. */
export function isLevel(points: Points, up: Vec3): boolean {
  const survey = thinPoints(points, SURVEYED_POINTS);
  const heights = Array.from({ length: survey.length / 3 }, (_, i) => dot(normalized(up), pointAt(survey, i)));
  return Math.max(...heights) - Math.min(...heights) <= LEVEL_WITHIN_M;
}

/** Drops each point in the band straight onto the floor. In float64, so that the result is flat to rounding. */
export function projected(points: Points, { up: [ux, uy, uz], heightM }: Floor, band?: HeightBand): Float64Array {
  const { minHeightM = -Infinity, maxHeightM = Infinity } = band ?? {};
  const kept = new Float64Array(points.length);
  let length = 0;
  for (let i = 0; i < points.length; i += 3) {
    const aboveM = ux * points[i] + uy * points[i + 1] + uz * points[i + 2] - heightM;
    if (!(aboveM >= minHeightM && aboveM <= maxHeightM)) continue;
    kept[length++] = points[i] - aboveM * ux;
    kept[length++] = points[i + 1] - aboveM * uy;
    kept[length++] = points[i + 2] - aboveM * uz;
  }
  if (length > 0) return kept.slice(0, length);
  throw new EmptyScanError(
    `None of the cloud's ${points.length / 3} points is ${minHeightM} to ${maxHeightM} m above the base. ` +
      "Set min_height_m and max_height_m to the heights that the flat map shows, and scan_scale if it is not in metres.",
  );
}
