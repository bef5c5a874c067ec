// Rays in a map of points, which has no surfaces: a ray ends where it first comes nearest to a point that it nearly meets.
import type { Localizer } from "../../core/engine/localizer.js";
import type { Pose } from "../../core/geometry/pose.js";
import { distance } from "../../core/geometry/vector.js";

/**
 * In spacings. Within `touch` of a point a ray has met something. At 1, one ray in sixty slips through an unevenly sampled
 * wall, and what it sees behind could tell two rooms apart.
 */
const SPACINGS = { touch: 1.5, through: 0.6, step: 0.4, longestStep: 40 };
/** A map that is denser than this is a raw one, whose holes are far wider than its spacing. */
const LEAST_SPACING_M = 0.02;

/** The range of each ray, or NaN where it meets nothing. All advance together, each by its distance to the map. */
export function castRays(
  localizer: Localizer,
  mapFromSensor: Pose,
  directions: Float64Array,
  maxRangeM: number,
): Float64Array {
  const { min, max } = localizer.map;
  const spacingM = Math.max(localizer.map.spacingM, LEAST_SPACING_M);
  const lastM = Math.min(maxRangeM, distance(mapFromSensor.translation, min) + distance(min, max) + spacingM);
  const [touchM, throughM, stepM] = [SPACINGS.touch * spacingM, SPACINGS.through * spacingM, SPACINGS.step * spacingM];
  const count = directions.length / 3;
  const rangesM = new Float64Array(count).fill(NaN);
  const nearestM = new Float64Array(count).fill(Infinity);
  const alongM = new Float64Array(count);
  const tips = new Float64Array(3 * count);
  let flying = Array.from({ length: count }, (_, ray) => ray);
  while (flying.length > 0) {
    flying.forEach((ray, i) => {
      for (let axis = 0; axis < 3; axis++) tips[3 * i + axis] = alongM[ray] * directions[3 * ray + axis];
    });
    const reachM = SPACINGS.longestStep * spacingM;
    const distancesM = localizer.distancesAt(tips.subarray(0, 3 * flying.length), mapFromSensor, reachM);
    flying = flying.filter((ray, i) => {
      const distanceM = distancesM[i];
      // A slanting ray touches a surface long before it gets there, so it goes on until it is through or has left.
      if (distanceM <= touchM && distanceM < nearestM[ray]) [nearestM[ray], rangesM[ray]] = [distanceM, alongM[ray]];
      else if (nearestM[ray] <= (distanceM > touchM ? touchM : throughM)) return false;
      alongM[ray] += Math.max(stepM, distanceM - throughM);
      if (alongM[ray] <= lastM) return true;
      if (nearestM[ray] > throughM) rangesM[ray] = NaN;
      return false;
    });
  }
  return rangesM;
}
