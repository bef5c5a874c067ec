// People cut the ceiling or the floor out of a map. What a scan sees there is unknown, so it is left out.
import { percent } from "../../certificate/figures.js";
import { type Pose, transformPoint } from "../../geometry/pose.js";
import { rotate, transpose } from "../../geometry/rotation.js";
import { quantile } from "../../geometry/statistics.js";
import { add, dot, norm, normalized, pointAt, scale, subtract } from "../../geometry/vector.js";
import type { MapQuery } from "../../map/map-query.js";
import { LEAST_KEPT_SHARE } from "../../map/vertical.js";
import { inlierDistanceOf } from "../../problem/objective.js";
import { mapFromScanOf, type Problem } from "../../problem/problem.js";
import type { LocateRequest, Progress } from "../locate.js";
import { changed, CONVINCING_FIT, type Retry } from "./retry.js";

/** With more of the sample within the map's heights, the rest is no hindrance. */
const MOST_KEPT_SHARE = 0.9;
/** Of the map's height. A floor that lies on a ceiling has all the rest beyond the map, and spans nothing. */
const LEAST_SPAN_SHARE = 0.25;
/** A ray that leaves the map through its ceiling is strong evidence, as in a higher storey with the same plan. A few graze a wall. */
const MOST_BLOCKED_SHARE = 0.15;
const TOUCH_IN_SPACINGS = 0.8;
const SAME_AXIS_COSINE = 0.99;
const MARGIN_IN_SPACINGS = 0.25;
const REACHES_IN_SPACINGS = [3, 1.5];

/** Whether the ray to a point of the sample comes upon the map well before its end. */
function meetsMap(
  { map, domain, rule, sample, rayParts }: Problem,
  query: MapQuery,
  pose: Pose,
  index: number,
): boolean {
  const from = transformPoint(pose, transformPoint(domain.sampleFromScan, rayParts[index].origin));
  const ray = subtract(transformPoint(pose, pointAt(sample, index)), from);
  const [lengthM, touchM] = [norm(ray), TOUCH_IN_SPACINGS * map.spacingM];
  for (let alongM = rule.cutoffM; alongM < lengthM - rule.cutoffM;) {
    const clearM = query.distanceFloor(...add(from, scale(ray, alongM / lengthM)));
    if (clearM < touchM) return true;
    alongM += clearM - touchM / 2;
  }
  return false;
}

/** Nothing unless the best pose fits closely but for that. */
export function withinMapHeights(request: LocateRequest, { problem, query, fit, best }: Progress): Retry | undefined {
  const { map, sample, sampleInScan, rule, settings, isScanFlat } = problem;
  if (best.fit.inlierFraction >= CONVINCING_FIT || map.isFlat || isScanFlat) return undefined;
  if (rule.objective !== "rays" || settings.minInlierFraction !== "auto") return undefined;
  // The map's heights are along the vertical that was found, so they mean nothing where the user has overruled that.
  if (Math.abs(dot(normalized(request.settings.mapUp ?? map.up), map.up)) < SAME_AXIS_COSINE) return undefined;
  // A floor that is not in the map pulls the pose toward the feet of its walls, unless matches must be close.
  const pose = REACHES_IN_SPACINGS.reduce((start, spacings) => fit.settle(start, spacings * map.spacingM), best.pose);
  const mapFromScan = mapFromScanOf(problem, pose);
  const upInScan = rotate(transpose(mapFromScan.rotation), map.up);
  const marginM = MARGIN_IN_SPACINGS * map.spacingM;
  const [lowM, highM] = map.heightsM.map((heightM) => heightM - dot(map.up, mapFromScan.translation));
  const isWithin = (heightM: number): boolean => heightM >= lowM - marginM && heightM <= highM + marginM;

  const distancesM = query.distances(sample, pose, rule.cutoffM);
  const heightsM = distancesM.map((_, i) => dot(upInScan, pointAt(sampleInScan, i)));
  const kept = heightsM.filter(isWithin);
  const inliers = distancesM.filter((metres, i) => isWithin(heightsM[i]) && metres <= inlierDistanceOf(rule.cutoffM));
  const keptShare = kept.length / heightsM.length;
  if (keptShare < LEAST_KEPT_SHARE || keptShare > MOST_KEPT_SHARE) return undefined;
  if (inliers.length < CONVINCING_FIT * kept.length) return undefined;
  if (quantile(kept, 0.9) - quantile(kept, 0.1) < LEAST_SPAN_SHARE * (highM - lowM)) return undefined;

  const dropped = [...heightsM.keys()].filter((i) => !isWithin(heightsM[i]));
  const blocked = dropped.filter((i) => meetsMap(problem, query, pose, i));
  if (blocked.length > MOST_BLOCKED_SHARE * dropped.length) return undefined;

  const scan = request.scan.slice();
  for (let i = 0; i < scan.length / 3; i++) if (!isWithin(dot(upInScan, pointAt(scan, i)))) scan[3 * i] = NaN;
  const sentence =
    `${percent(1 - keptShare)} of the scan lies above the map or below it, as when its ceiling or floor was cut ` +
    "away, and was left out.";
  return { request: { ...changed(request, {}, mapFromScan), scan }, sentence };
}
