// A laser that hangs upside down sees the mirror image of its place, and buildings are full of those.
import type { BoundsAt, LocateResult } from "../certificate/result.js";
import { outdoneBelow } from "../certificate/verdict.js";
import { SampleFit } from "../fit/sample-fit.js";
import type { Crew } from "../kernel/crew.js";
import { MapQuery } from "../map/map-query.js";
import type { PreparedMap } from "../map/prepared-map.js";
import { standardOf } from "../problem/fit-rule.js";
import { mapFromScanOf, poseProblem } from "../problem/problem.js";
import type { Clock } from "../search/clock.js";
import { guessBelow } from "../search/search.js";
import { locate, type LocateRequest } from "./locate.js";

const UPSIDE_DOWN = "The scan fits far better as that of a laser that hangs upside down, so up was taken as 0,0,-1. ";

function mayBeUpsideDown({ settings, claim }: LocateRequest, { certificate }: LocateResult): boolean {
  const isUnsaid = settings.search === "auto" && !settings.up && !settings.yawDeg && !claim;
  return isUnsaid && certificate.search === "planar" && certificate.objective === "rays";
}

/** As `locate`, but when nobody has said which way up a laser is, a plainly better fit upside down wins. */
export function locateEitherWayUp(
  crew: Crew,
  map: PreparedMap,
  request: LocateRequest,
  clock: Clock,
  onProgress: (bounds: BoundsAt) => void,
  onAnswer?: (result: LocateResult) => void,
): LocateResult {
  let isAnswered = false as boolean;
  const given = locate(crew, map, request, clock, onProgress, (early, problem) => {
    isAnswered =
      !mayBeUpsideDown(request, early) || outdoneBelow(standardOf(problem), early.certificate.upperBound) === 0;
    if (isAnswered) onAnswer?.(early);
  });
  if (isAnswered || !mayBeUpsideDown(request, given)) return given;
  const result = clock.isOver() ? given : (locateUpsideDown(crew, map, request, given, clock, onProgress) ?? given);
  const total = clock.elapsedS();
  return { ...result, seconds: { ...result.seconds, toAnswer: total, total } };
}

/** Nothing unless the scan fits plainly better so than in the result that is given. */
function locateUpsideDown(
  crew: Crew,
  map: PreparedMap,
  request: LocateRequest,
  given: LocateResult,
  clock: Clock,
  onProgress: (bounds: BoundsAt) => void,
): LocateResult | undefined {
  const turned = { ...request, settings: { ...request.settings, up: [0, 0, -1] as const } };
  const problem = poseProblem(crew, map, turned.scan, turned.settings, turned.viewpoints);
  const plainlyBetter = outdoneBelow(standardOf(problem), given.certificate.upperBound);
  if (plainlyBetter === 0) return undefined;
  const query = new MapQuery(crew.heap, crew.kernel, map);
  const tools = { crew, query, fit: new SampleFit(crew, query, problem), clock, guesses: [], onProgress };
  const guess = guessBelow(problem, tools, plainlyBetter);
  if (!guess?.fit.fits) return undefined;
  const result = locate(crew, map, { ...turned, guesses: [mapFromScanOf(problem, guess.pose)] }, clock, onProgress);
  return { ...result, reason: UPSIDE_DOWN + result.reason };
}
