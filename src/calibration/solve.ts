// The two ways to a certified transform: by surfaces, or by the engine's search alone.
import type { LocateResult, Slide } from "../core/certificate/result.js";
import type { Localizer, LocateOptions } from "../core/engine/localizer.js";
import { isSameGuess } from "./features/guesses.js";
import type { Points } from "../core/geometry/vector.js";
import type { Settings } from "../core/settings/settings.js";
import { type Candidate, settle } from "./candidates.js";
import { certify, isInDomain } from "./certify.js";
import { type Estimate, estimateFrom } from "./estimate.js";
import { BEYOND_LIMITS, refusalForEdge, refusalForEstimate, refusalForProof, refusalForSearch } from "./refusals.js";
import type { Refusal } from "./result.js";
import { autoSizeM, regionOf } from "./rig-size.js";
import type { ViewPair } from "./views.js";

/** A transform that is refused anyway gets its true bounds, but is not worth a long search. */
const REFUSED_SEARCH_S = 1.5;
const GUESSES = 8;

export interface Task {
  readonly localizer: Localizer;
  readonly child: Points;
  readonly settings: Settings & { readonly minInlierFraction: number };
  /** Known before any search. */
  readonly refusal: Refusal | undefined;
  /** Whether the proof is of a box around the parent that holds the transform, for want of a region. */
  readonly hasAutoSize: boolean;
  readonly elapsedS: () => number;
  /** For a search that starts now. */
  readonly searchOptions: () => LocateOptions & { timeoutS: number };
}

export interface Solved {
  readonly located: LocateResult;
  /** When the search that gave `located` began, and when the pose was first held. */
  readonly searchFromS: number;
  readonly poseAtS: number;
  readonly refusal: Refusal | undefined;
  readonly estimate?: Estimate;
  /** What flat scans cannot fix. */
  readonly unknown?: readonly Slide[];
}

export function optionsFor({ searchOptions }: Task, refusal: Refusal | undefined): LocateOptions {
  const options = searchOptions();
  return refusal ? { ...options, timeoutS: Math.min(options.timeoutS, REFUSED_SEARCH_S) } : options;
}

export async function solveBySearch(task: Task): Promise<Solved> {
  const searchFromS = task.elapsedS();
  const located = await task.localizer.locate(task.child, optionsFor(task, task.refusal));
  const refusal = task.refusal ?? refusalForEdge(located) ?? refusalForSearch(located, task.settings.minInlierFraction);
  return { located, searchFromS, poseAtS: searchFromS + located.seconds.toPose, refusal };
}

async function allowed({ localizer, child, settings }: Task, candidates: readonly Candidate[]): Promise<Candidate[]> {
  const { region, up, yawDeg, search } = settings;
  if (!(region ?? up ?? yawDeg) && (search === "auto" || search === "full")) return [...candidates];
  const isAllowed = await Promise.all(candidates.map(({ mapFromScan }) => isInDomain(localizer, child, mapFromScan)));
  return candidates.filter((_, i) => isAllowed[i]);
}

async function certifyBest(
  task: Task,
  views: readonly ViewPair[],
  candidates: readonly Candidate[],
  poseAtS: number,
): Promise<Solved & { estimate: Estimate }> {
  const estimate = estimateFrom(views, candidates, task.settings.refine);
  const refusal = task.refusal ?? refusalForEstimate(estimate, task.settings.minInlierFraction);
  const guesses = candidates.slice(0, GUESSES).map(({ mapFromScan }) => mapFromScan);
  const searchFromS = task.elapsedS();
  const region = task.hasAutoSize ? regionOf(autoSizeM(estimate.mapFromScan)) : task.settings.region;
  const options = { ...optionsFor(task, refusal), guesses, region };
  // A transform that slides is no better than any along its slide, so the search may report the one that it can judge.
  const located = await (refusal?.cause === "slides"
    ? task.localizer.locate(task.child, { ...options, guesses: [estimate.mapFromScan, ...guesses] })
    : certify(task.localizer, task.child, estimate.mapFromScan, options));
  const unproved = refusalForProof(located, estimate, options.signal?.aborted ?? false);
  return { located, searchFromS, poseAtS, estimate, refusal: refusal ?? unproved };
}

/** `found` is best first, and was in hand at `foundAtS`. */
export async function solveBySurfaces(
  task: Task,
  views: readonly ViewPair[],
  found: readonly Candidate[],
  foundAtS: number,
): Promise<Solved> {
  let candidates = await allowed(task, found);
  let poseAtS = foundAtS;
  if (candidates.length === 0) {
    const searched = await solveBySearch(task);
    candidates = await allowed(task, settle(views, [searched.located.mapFromScan]));
    if (candidates.length === 0) return { ...searched, refusal: task.refusal ?? BEYOND_LIMITS };
    poseAtS = searched.poseAtS;
  }
  const first = await certifyBest(task, views, candidates, poseAtS);

  // The search covers every pose, so its rivals may hold one that the features missed.
  const rivals = settle(
    views,
    first.located.alternatives.map(({ mapFromScan }) => mapFromScan),
  );
  const [best] = (await allowed(task, rivals)).filter(
    ({ mapFromScan }) => !isSameGuess(mapFromScan, first.estimate.mapFromScan, views[0].child.coarse),
  );
  if (!best || best.score <= (first.estimate.runnerUp?.score ?? -Infinity)) return first;
  if (best.score > first.estimate.score) return certifyBest(task, views, [best, ...candidates], task.elapsedS());
  const checked = refusalForEstimate({ ...first.estimate, runnerUp: best }, task.settings.minInlierFraction);
  return { ...first, refusal: task.refusal ?? checked ?? first.refusal };
}
