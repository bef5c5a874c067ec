// A map's vertical is only known to a few degrees, and in a map that leans a little, `up` may well be its z axis.
// So the limit on tilt starts narrow, and is widened when a pose shows that it must be.
import { SampleFit } from "../../icp/sample-fit.js";
import { rotate } from "../../geometry/rotation.js";
import { dot, Z_AXIS } from "../../geometry/vector.js";
import { leanDegOf } from "../../map/vertical.js";
import { pressedLimits } from "../../problem/domain.js";
import { mapFromScanOf } from "../../problem/problem.js";
import type { LocateRequest, Progress } from "../locate.js";
import { type Attempt, changed, type Retry } from "./retry.js";

/** Up to this lean, a search about z still comes upon the right place. */
const SLIGHT_LEAN_DEG = 6;
/** A pose that is freed of the limit must pass it by this much. */
const LEAST_EXCESS_DEG = 0.5;

export function narrowest({ request, map }: Attempt): LocateRequest {
  const isSlight = !request.settings.mapUp && leanDegOf(map.up) <= SLIGHT_LEAN_DEG && !request.claim;
  return isSlight ? { ...request, settings: { ...request.settings, mapUp: Z_AXIS } } : request;
}

export function leaningFurther({ request }: Attempt, { crew, query, problem, best }: Progress): Retry | undefined {
  const { map, domain } = problem;
  if (request.settings.mapUp || leanDegOf(map.up) === 0) return undefined;
  if (!pressedLimits(domain, best.pose).includes("max_tilt_deg")) return undefined;
  const free = new SampleFit(crew, query, { ...problem, domain: { ...domain, maxTiltRad: Math.PI } });
  const freed = free.score(free.settle(free.approach(best.pose, problem.basin.radiusM)));
  const up = rotate(freed.pose.rotation, Z_AXIS);
  const isWithTheMap = dot(up, map.up) > dot(up, Z_AXIS);
  const isBeyond = leanDegOf(up) > domain.limits.maxTiltDeg! + LEAST_EXCESS_DEG;
  if (!(freed.fit.fits && freed.cost < best.cost && isWithTheMap && isBeyond)) return undefined;
  const mapUp = leanDegOf(up) > leanDegOf(map.up) ? up : map.up;
  return { request: changed(request, { mapUp }, mapFromScanOf(problem, freed.pose)) };
}
