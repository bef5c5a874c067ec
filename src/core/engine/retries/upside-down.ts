// A laser that hangs upside down sees the mirror image of its place, and buildings are full of those. And a room's
// points seldom show which side is its floor, so in a map from a LiDAR that hung upside down only a scan can tell.
import type { LocateResult } from "../../certificate/result.js";
import { outdoneBelow } from "../../certificate/verdict.js";
import { scale } from "../../geometry/vector.js";
import { standardOf } from "../../problem/fit-rule.js";
import type { Problem } from "../../problem/problem.js";
import { GLANCE_WORK } from "../../solvers/fast/effort.js";
import { type Attempt, changed, CONVINCING_FIT, type Retry, scout } from "./retry.js";

const LASER = "The scan fits far better as that of a laser that hangs upside down, so up was taken as 0,0,-1.";
const MAP = "The scan fits far better upside down, so the map was taken to be upside down: check up, or set map_up.";

/** Of the cutoff squared. A room that matches but for its furniture costs more. */
const CLOSE_COST = 0.025;

function suspect({ request, map }: Attempt, { certificate, fit }: LocateResult): "laser" | "map" | undefined {
  const { search, up, yawDeg, mapUp } = request.settings;
  if (yawDeg || request.claim || certificate.objective !== "rays") return undefined;
  if (certificate.search === "planar") return search === "auto" && !up ? "laser" : undefined;
  // A room is much the same upside down, and a site is not.
  const isDoubtful = map.places
    ? !fit.fits && request.explains
    : certificate.upperBound > CLOSE_COST * certificate.cutoffM ** 2;
  return certificate.search === "upright" && !mapUp && !map.isFlat && isDoubtful ? "map" : undefined;
}

/** Whether an answer must wait for that try. */
export function mayBeUpsideDown(attempt: Attempt, answer: LocateResult, problem: Problem): boolean {
  return suspect(attempt, answer) !== undefined && outdoneBelow(standardOf(problem), answer.certificate.upperBound) > 0;
}

/** Nothing unless the scan fits plainly better so than in the result that is given. */
export function upsideDown(attempt: Attempt, given: LocateResult): Retry | undefined {
  const { request, map } = attempt;
  const what = suspect(attempt, given);
  if (!what) return undefined;
  const plainlyBetter = (problem: Problem): number => outdoneBelow(standardOf(problem), given.certificate.upperBound);
  const up = what === "laser" ? ([0, 0, -1] as const) : scale(given.certificate.domain.up!, -1);
  const found = scout(attempt, changed(request, { up }), plainlyBetter, what === "map" ? GLANCE_WORK : Infinity);
  if (!found) return undefined;
  if (what === "laser") return { request: changed(request, { up }, found.mapFromScan), sentence: LASER };
  if (found.fit.inlierFraction < CONVINCING_FIT) return undefined;
  return { request: changed(request, { mapUp: scale(map.up, -1) }, found.mapFromScan), sentence: MAP };
}
