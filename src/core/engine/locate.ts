// One scan from points to certificate: sample, solve, judge.
import { type Circumstances, reasonFor } from "../certificate/reason.js";
import type { Alternative, BoundsAt, Certificate, LocateResult } from "../certificate/result.js";
import { barOf, leadOf, toleranceOf, verdictOf } from "../certificate/verdict.js";
import { covarianceOf } from "../icp/covariance.js";
import { SampleFit } from "../icp/sample-fit.js";
import { chordM } from "../geometry/lever.js";
import type { Pose } from "../geometry/pose.js";
import { norm, type Points } from "../geometry/vector.js";
import type { Crew } from "../wasm/crew.js";
import { MapQuery } from "../map/map-query.js";
import { type PreparedMap, solidOf } from "../map/prepared-map.js";
import { solveByPaper } from "../solvers/paper/solve.js";
import { circumstancesOf } from "../problem/circumstances.js";
import { standardOf } from "../problem/fit-rule.js";
import { localFromSampleOf, mapFromScanOf, poseProblem, type Problem } from "../problem/problem.js";
import { rayOriginsOf, traceRays } from "../problem/rays.js";
import type { Viewpoint } from "../scan/sights.js";
import type { Clock } from "../solvers/clock.js";
import { withEstimatedTrim } from "../solvers/fast/overlap.js";
import { solveFast } from "../solvers/fast/search.js";
import type { Outlook, Solution, Solver, Tools } from "../solvers/solver.js";
import type { Settings } from "../settings/settings.js";

const SOLVERS: Record<Settings["solver"], Solver> = { fast: solveFast, paper: solveByPaper };

export interface LocateRequest {
  readonly scan: Points;
  readonly settings: Settings;
  readonly guesses: readonly Pose[];
  readonly claim?: Pose;
  readonly viewpoints?: readonly Viewpoint[];
  readonly scansMerged: number;
  readonly traceRays?: boolean;
  readonly explains?: boolean;
}

/** A search that is under way. */
export interface Progress extends Outlook, Pick<Tools, "crew" | "query" | "fit"> {
  readonly problem: Problem;
}

export interface Listeners {
  readonly onProgress: (bounds: BoundsAt) => void;
  readonly onAnswer?: (result: LocateResult, problem: Problem) => void;
  readonly isMoot?: (progress: Progress) => boolean;
}

function certify(problem: Problem, solution: Solution, scansMerged: number): Certificate {
  const { settings, rule, domain, pivot, sampleSize, radiusM, radiusDeg, map } = problem;
  const { lowerBound, rivalLowerBound, unlistedLowerBound } = solution;
  const standard = standardOf(problem);
  const upperBound = solution.reported.cost;
  const tolerance = toleranceOf(settings.tolerance, upperBound, rule.cutoffM);
  return {
    search: domain.search,
    objective: rule.objective,
    cutoffM: rule.cutoffM,
    trim: rule.trim,
    sampleSize,
    upperBound,
    lowerBound,
    gap: upperBound - lowerBound,
    tolerance,
    optimal: upperBound - lowerBound <= tolerance,
    pivot,
    radiusM,
    radiusDeg,
    positionRadiusM: radiusM + chordM(radiusDeg, norm(pivot)),
    rivalLowerBound,
    unlistedLowerBound,
    margin: standard.margin,
    lead: leadOf(standard, upperBound),
    bar: barOf(standard, upperBound),
    domain: domain.limits,
    mapHash: map.hash,
    ...(map.selection && { mapSelection: map.selection }),
    ...(map.cells && { cellsHash: map.cells.hash }),
    strayRadiusM: solidOf(map).strayRadiusM,
    scansMerged,
  };
}

function resultOf(
  problem: Problem,
  { query, fit, clock }: Pick<Tools, "query" | "fit" | "clock">,
  request: LocateRequest,
  solution: Solution,
  endedBy: Circumstances["endedBy"],
): LocateResult {
  const { rule } = problem;
  const { reported, lastFit, spareFit, rivals, slides } = solution;
  const certificate = certify(problem, solution, request.scansMerged);
  const evidence = { ...certificate, fits: reported.fit.fits, cost: reported.cost, hasRival: rivals.length > 0 };
  const verdict = verdictOf(standardOf(problem), evidence);
  const placed = (pose: Pose): Pick<Alternative, "mapFromScan" | "rayTrace"> => ({
    mapFromScan: mapFromScanOf(problem, pose),
    ...(request.traceRays && { rayTrace: traceRays(problem, query, pose) }),
  });
  const alternatives = rivals.map(({ pose, cost }) => ({ ...placed(pose), cost }));
  const outcome = { verdict, certificate, fit: reported.fit, alternatives, slides };
  const sums =
    lastFit?.sums ?? fit.sums(reported.pose, { reachM: rule.cutoffM, robustScaleM: rule.cutoffM / 2, pointWeight: 0 });
  const { secondsToPose: toPose, secondsToVerdict: toVerdict, secondsToAnswer } = solution;
  const total = clock.elapsedS();
  return {
    ...outcome,
    reason: reasonFor(outcome, { ...circumstancesOf(problem, reported.pose), endedBy }),
    ...placed(reported.pose),
    covariance: covarianceOf(problem, reported.pose, sums),
    refined: lastFit !== undefined,
    ...(spareFit && { lastFit: { mapFromScan: mapFromScanOf(problem, spareFit.pose), cost: spareFit.cost } }),
    history: solution.history,
    sample: problem.sampleInScan,
    rayOrigins: rayOriginsOf(problem),
    voids: problem.voidsInScan,
    seconds: { toPose, toVerdict, toAnswer: secondsToAnswer ?? total, total },
  };
}

export function locate(
  crew: Crew,
  map: PreparedMap,
  request: LocateRequest,
  clock: Clock,
  { onProgress, onAnswer, isMoot }: Listeners,
): LocateResult {
  const { settings } = request;
  const query = new MapQuery(crew.heap, crew.kernel, map);
  let problem = poseProblem(crew, map, request.scan, settings, request.viewpoints);
  const guesses = request.guesses.map((guess) => localFromSampleOf(problem, guess));
  const claim = request.claim && localFromSampleOf(problem, request.claim);
  if (settings.trim === "auto") {
    const estimated = withEstimatedTrim(problem, {
      crew,
      query,
      clock,
      guesses: claim ? [claim, ...guesses] : guesses,
      onProgress,
    });
    problem = estimated.problem;
    guesses.unshift(estimated.guess);
  }
  const tools = { crew, query, fit: new SampleFit(crew, query, problem), clock, guesses, claim, onProgress };
  let wasCutShort = false as boolean;
  const solution = SOLVERS[settings.solver](problem, {
    ...tools,
    isMoot: isMoot && ((outlook): boolean => (wasCutShort = isMoot({ ...outlook, ...tools, problem }))),
    onAnswer: onAnswer && ((early): void => onAnswer(resultOf(problem, tools, request, early, "answer"), problem)),
  });
  const endedBy = clock.isCancelled() ? "cancellation" : clock.isOver() || wasCutShort ? "deadline" : "finish";
  return resultOf(problem, tools, request, solution, endedBy);
}
