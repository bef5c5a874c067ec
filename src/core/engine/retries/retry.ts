// What the second tries at a scan share.
import type { LocateResult } from "../../certificate/result.js";
import { SampleFit, type Scored } from "../../icp/sample-fit.js";
import type { Pose } from "../../geometry/pose.js";
import type { Crew } from "../../wasm/crew.js";
import { MapQuery } from "../../map/map-query.js";
import type { PreparedMap } from "../../map/prepared-map.js";
import { mapFromScanOf, poseProblem, type Problem } from "../../problem/problem.js";
import type { Clock } from "../../solvers/clock.js";
import { guessBelow } from "../../solvers/fast/search.js";
import type { Settings } from "../../settings/settings.js";
import type { LocateRequest } from "../locate.js";

export interface Attempt {
  readonly crew: Crew;
  readonly map: PreparedMap;
  readonly request: LocateRequest;
  readonly clock: Clock;
}

/** Another search in place of the first. The reason of its result opens with `sentence`. */
export interface Retry {
  readonly request: LocateRequest;
  readonly sentence?: string;
}

/** A pose with this share of the scan on the map leaves no doubt about the scan's unit or which way up it is. */
export const CONVINCING_FIT = 0.9;

export function changed(request: LocateRequest, settings: Partial<Settings>, guess?: Pose): LocateRequest {
  return { ...request, settings: { ...request.settings, ...settings }, guesses: guess ? [guess] : [] };
}

/** A pose that fits and costs less than `below` says, if one is readily found. */
export function scout(
  { crew, map, clock }: Attempt,
  { scan, settings, viewpoints }: LocateRequest,
  below: (problem: Problem) => number,
  mostWork?: number,
): (Pick<LocateResult, "mapFromScan"> & Scored) | undefined {
  if (clock.isOver()) return undefined;
  const problem = poseProblem(crew, map, scan, settings, viewpoints);
  const cost = below(problem);
  if (cost === 0) return undefined;
  const query = new MapQuery(crew.heap, crew.kernel, map);
  const tools = { crew, query, fit: new SampleFit(crew, query, problem), clock, guesses: [], onProgress: () => {} };
  const found = guessBelow(problem, tools, cost, mostWork);
  return found?.fit.fits ? { ...found, mapFromScan: mapFromScanOf(problem, found.pose) } : undefined;
}
