// What a reason needs to know of the problem, beside the result.
import type { Mismatch } from "../certificate/causes.js";
import type { Circumstances } from "../certificate/reason.js";
import type { Pose } from "../geometry/pose.js";
import { distance } from "../geometry/vector.js";
import { leanDegOf } from "../map/vertical.js";
import { pressedLimits } from "./domain.js";
import type { Problem } from "./problem.js";

/** A tile is told `wholeSizeM`, the size of its whole map. */
export function mismatchOf({ map, extent, isScanFlat, usable, rayParts }: Problem, wholeSizeM = 0): Mismatch {
  return {
    scanOverMap: (2 * extent.rmsRadiusM) / Math.max(wholeSizeM, distance(map.bulkMin, map.bulkMax), map.spacingM),
    scanInSpacings: extent.rmsRadiusM / map.spacingM,
    isMapLike: usable.length > 2 * map.pointCount && !rayParts.some(({ sight }) => sight?.isView),
    ...(isScanFlat !== map.isFlat && { flatOne: isScanFlat ? "scan" : "map" }),
  };
}

export function circumstancesOf(
  problem: Problem,
  localFromSample: Pose,
  wholeSizeM?: number,
): Omit<Circumstances, "endedBy"> {
  const { domain } = problem;
  return {
    ...mismatchOf(problem, wholeSizeM),
    pressedLimits: pressedLimits(domain, localFromSample),
    ...(domain.likelyUp && { coveredLeanDeg: leanDegOf(domain.likelyUp) }),
  };
}
