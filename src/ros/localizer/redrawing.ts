// A SLAM node publishes its map anew every few seconds. Such a map is the same place, in the same frame.
import type { Localizer } from "../../core/engine/localizer.js";
import { IDENTITY } from "../../core/geometry/pose.js";
import { thinPoints } from "../../core/geometry/statistics.js";
import type { Points } from "../../core/geometry/vector.js";

const SURVEYED_POINTS = 2000;
const NEAR_IN_SPACINGS = 2;
/** Two floors of one building may share their walls, but seldom this much of all that they hold. */
const SHARED_FROM = 0.9;

/** Whether nearly all of the points lie on the map. */
export function liesOn(localizer: Localizer, points: Points): boolean {
  const nearM = NEAR_IN_SPACINGS * localizer.map.spacingM;
  const distancesM = localizer.distancesAt(thinPoints(points, SURVEYED_POINTS), IDENTITY, 2 * nearM);
  return distancesM.filter((metres) => metres <= nearM).length >= SHARED_FROM * Math.max(distancesM.length, 1);
}

/** The new one may have grown by any amount. */
export function isRedrawing(next: Localizer, old: Localizer): boolean {
  return next.map.isFlat === old.map.isFlat && liesOn(next, old.mapPoints(SURVEYED_POINTS));
}
