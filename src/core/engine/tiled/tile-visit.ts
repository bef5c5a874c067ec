// One visit to the tile that is in memory, on the lead thread.
import { createHash } from "node:crypto";
import type { BoundsAt } from "../../certificate/result.js";
import { SampleFit } from "../../icp/sample-fit.js";
import { norm, pointAt } from "../../geometry/vector.js";
import type { Crew } from "../../wasm/crew.js";
import { MapQuery } from "../../map/map-query.js";
import type { PreparedMap } from "../../map/prepared-map.js";
import { circumstancesOf } from "../../problem/circumstances.js";
import { standardOf } from "../../problem/fit-rule.js";
import { reachOf } from "../../problem/objective.js";
import { localFromSampleOf, poseProblem, type Problem } from "../../problem/problem.js";
import { VOID_SIZE } from "../../scan/voids.js";
import type { Clock } from "../../solvers/clock.js";
import { clearTile } from "../../tiles/clear-tile.js";
import type { Cleared, Clearing, Solved, Solving } from "../../tiles/visit.js";
import { locate, type LocateRequest } from "../locate.js";

export interface VisitRequest<Errand> extends LocateRequest {
  readonly map: PreparedMap;
  readonly errand: Errand;
  /** When the whole search began. */
  readonly startS: number;
  /** The tile holds the map this far around the sensor. */
  readonly reachM: number;
  /** The whole map's. */
  readonly sizeM: number;
}

/** Checks what the tiles' argument rests on, from the problem itself, and gives the digest of its cost. */
function checkedDigest(problem: Problem, reachM: number): string {
  const { sampleInScan, sampleSize, voidsInScan: voids, rule, domain, radiusM, radiusDeg, fitRule } = problem;
  let farthestM = 0;
  for (let i = 0; i < sampleSize; i++) farthestM = Math.max(farthestM, norm(pointAt(sampleInScan, i)) + reachOf(rule));
  for (let at = 0; at < voids.length; at += VOID_SIZE)
    farthestM = Math.max(farthestM, norm([voids[at], voids[at + 1], voids[at + 2]]) + voids[at + 3]);
  if (!(farthestM <= reachM * (1 + 1e-6)))
    throw new Error(`the cost reaches ${farthestM} m from the sensor, and a tile only ${reachM} m. Please report this`);
  const terms = [rule, fitRule, standardOf(problem), radiusM, radiusDeg, domain.search, domain.limits.fixedZM];
  return createHash("sha256").update(sampleInScan).update(voids).update(JSON.stringify(terms)).digest("hex");
}

/** `start` makes the thread's clock, which is over once `isDue` says so. */
type Start = (isDue: (sinceS: number) => boolean) => Clock;

export function solveInTile(crew: Crew, request: VisitRequest<Solving>, start: Start): Solved {
  const { map, errand, scan, viewpoints } = request;
  const { region, guesses, refine, longSliceS } = errand;
  let { sliceS } = errand;
  const clock = start((sinceS) => sinceS >= sliceS);
  const whole = poseProblem(crew, map, scan, request.settings, viewpoints);
  const [standard, costDigest] = [standardOf(whole), checkedDigest(whole, request.reachM)];
  const extend = ({ upperBound }: BoundsAt): void => {
    if (upperBound < Math.min(errand.promisingBelow, standard.highestFittingCost)) sliceS = longSliceS;
  };
  // Its patience follows the timeout. Looking for more rivals is not worth the long slice while other tiles wait.
  const settings = { ...request.settings, region, refine, timeoutS: sliceS };
  const result = locate(crew, map, { ...request, settings, guesses }, clock, { onProgress: extend });
  const circumstances = circumstancesOf(whole, localFromSampleOf(whole, result.mapFromScan), request.sizeM);
  return { result, standard, costDigest, domain: whole.domain.limits, circumstances, wasCutShort: clock.isOver() };
}

export function clearInTile(crew: Crew, request: VisitRequest<Clearing>, start: Start): Cleared {
  const { map, errand, scan, viewpoints } = request;
  const clock = start((sinceS) => sinceS >= errand.sliceS);
  const settings = { ...request.settings, region: errand.region, timeoutS: errand.sliceS };
  const problem = poseProblem(crew, map, scan, settings, viewpoints);
  const costDigest = checkedDigest(problem, request.reachM);
  const query = new MapQuery(crew.heap, crew.kernel, map);
  const guesses = errand.guesses.map((guess) => localFromSampleOf(problem, guess));
  const tools = { crew, query, fit: new SampleFit(crew, query, problem), clock, guesses, onProgress: () => undefined };
  return { ...clearTile(problem, tools, errand, request.traceRays ?? false), costDigest };
}
