import type { Fit } from "../certificate/result.js";
import { transformPoints } from "../geometry/pose.js";
import { NO_ROTATION } from "../geometry/rotation.js";
import { centroid, pickPoints, spreadIndices } from "../geometry/statistics.js";
import { type Points, scale } from "../geometry/vector.js";
import type { PreparedMap } from "../map/prepared-map.js";
import { fitOf } from "../problem/objective.js";
import { chooseCutoffM, measureExtent } from "../problem/problem.js";
import { usableIndices } from "../scan/usable-points.js";
import type { Settings } from "../settings/settings.js";
import { checkPoints, inMetres } from "./inputs.js";

const CHECKED_POINTS = 512;

/** How well a scan fits, from the distances that `measure` gives for some of its points. */
export function fitBy(
  scan: Points,
  settings: Settings,
  map: Pick<PreparedMap, "spacingM" | "cutoffLimitM">,
  measure: (points: Float64Array, reachM: number) => Float64Array,
): Fit {
  checkPoints(scan, "scan");
  const scanM = inMetres(scan, settings.scanScale);
  const usable = usableIndices(scanM, settings);
  const points = pickPoints(
    scanM,
    spreadIndices(usable.length, CHECKED_POINTS).map((i) => usable[i]),
  );
  const centred = transformPoints({ rotation: NO_ROTATION, translation: scale(centroid(points), -1) }, points);
  const cutoffM = chooseCutoffM(settings, map, measureExtent(centred).rmsRadiusM);
  return fitOf(measure(points, cutoffM), cutoffM);
}
