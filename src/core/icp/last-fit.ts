// The last fit: all of the scan's points, point to plane, with a robust scale that shrinks to the residuals.
import type { Pose } from "../geometry/pose.js";
import type { Crew } from "../wasm/crew.js";
import { SUMS_WEIGHT, SUMS_WEIGHTED_SQUARES } from "../wasm/layout.js";
import { FIT_BATCH_POINTS } from "../wasm/workspace.js";
import type { Problem } from "../problem/problem.js";
import { accumulate, emptySums, type Matching, stepFrom, type Sums, travelM } from "./normal-equations.js";

/** Most of the way is covered with this many points, so that all of them are matched only once or twice. */
const THINNED_POINTS = 1536;
const MAX_THINNED_STEPS = 10;
const MAX_FULL_STEPS = 4;
/** How many points are matched between looks at the deadline. */
const POINTS_PER_TASK = 1 << 15;
const SCALE_IN_RESIDUALS = 4;

export interface LastFit {
  readonly pose: Pose;
  readonly sums: Sums;
}

/** Writes `count` usable points, from `first` in steps of `step`, in the sample frame. */
function loadPoints({ heap, workspace }: Crew, problem: Problem, first: number, step: number, count: number): void {
  const { scan, usable } = problem;
  const { rotation: r, translation: t } = problem.domain.sampleFromScan;
  const { f32, i32 } = heap;
  for (let i = 0, to = workspace.fitPoints / 4; i < count; i++, to += 4) {
    const from = 3 * usable[first + Math.floor(i * step)];
    const x = scan[from];
    const y = scan[from + 1];
    const z = scan[from + 2];
    f32[to] = r[0] * x + r[1] * y + r[2] * z + t[0];
    f32[to + 1] = r[3] * x + r[4] * y + r[5] * z + t[1];
    f32[to + 2] = r[6] * x + r[7] * y + r[8] * z + t[2];
    i32[to + 3] = -1;
  }
}

/** Returns undefined when the search ends first. */
export function fitAllPoints(
  crew: Crew,
  problem: Problem,
  start: Pose,
  leverM: number,
  isOver: () => boolean,
): LastFit | undefined {
  const { domain, rule, map } = problem;
  const { fitPoints } = crew.workspace;
  const total = problem.usable.length;
  let matching: Matching = { reachM: rule.cutoffM, robustScaleM: rule.cutoffM / 2, pointWeight: 0 };
  let pose = start;
  let sums = emptySums();

  /** Takes one step, and returns how far it went. */
  const advance = (): number => {
    const from = pose;
    pose = stepFrom(from, sums, domain, leverM);
    const residualM = Math.sqrt(sums[SUMS_WEIGHTED_SQUARES] / Math.max(sums[SUMS_WEIGHT], 1e-9));
    const robustScaleM = Math.min(rule.cutoffM / 2, Math.max(SCALE_IN_RESIDUALS * residualM, map.spacingM / 4));
    matching = { reachM: Math.min(rule.cutoffM, 2 * robustScaleM + map.spacingM), robustScaleM, pointWeight: 0 };
    return travelM(from, pose, leverM);
  };

  const thinnedCount = Math.min(total, THINNED_POINTS);
  loadPoints(crew, problem, 0, total / thinnedCount, thinnedCount);
  for (let step = 0; step < MAX_THINNED_STEPS; step++) {
    sums = accumulate(crew, fitPoints, thinnedCount, pose, matching, emptySums());
    if (advance() < 0.04 * map.spacingM && step > 0) break;
  }
  for (let step = 0; step < MAX_FULL_STEPS && total > thinnedCount; step++) {
    sums = emptySums();
    for (let first = 0; first < total; first += POINTS_PER_TASK) {
      if (isOver()) return undefined;
      const inBatch = first % FIT_BATCH_POINTS;
      if (inBatch === 0 && (step === 0 || total > FIT_BATCH_POINTS)) {
        loadPoints(crew, problem, first, 1, Math.min(FIT_BATCH_POINTS, total - first));
      }
      accumulate(crew, fitPoints + 16 * inBatch, Math.min(POINTS_PER_TASK, total - first), pose, matching, sums);
    }
    if (advance() < 0.25 * map.spacingM) break;
  }
  return { pose, sums };
}
