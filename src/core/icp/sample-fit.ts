// ICP with the sample: the local half of Go-ICP. Poses here are `localFromSample`.
import type { JudgedFit } from "../certificate/result.js";
import type { Pose } from "../geometry/pose.js";
import type { Crew } from "../wasm/crew.js";
import { SUMS_MATCHED, SUMS_SQUARED_DISTANCES } from "../wasm/layout.js";
import type { MapQuery } from "../map/map-query.js";
import { clampToDomain } from "../problem/domain.js";
import { passes } from "../problem/fit-rule.js";
import { costOf, fitOf, reachOf, smallestFirst, truncatedRule } from "../problem/objective.js";
import type { Problem } from "../problem/problem.js";
import { frontFractionOf } from "../problem/rays.js";
import { transformVoids, voidCostOf } from "../problem/void-cost.js";
import { accumulate, emptySums, type Matching, stepFrom, type Sums, travelM } from "./normal-equations.js";

/** A pose of the domain with its exact cost. */
export interface Scored {
  readonly pose: Pose;
  readonly cost: number;
  /** The cost with every distance truncated, whatever the objective, and the voids' part of both. */
  readonly truncatedCost: number;
  readonly voidCost: number;
  readonly fit: JudgedFit;
  /** The greatest distance that counts in the cost. */
  readonly worstKeptM: number;
}

const ROUGH_POINTS = 64;
const MAX_ROUGH_STEPS = 12;
const MAX_FINE_STEPS = 8;
const MAX_POLISH_STEPS = 40;
/** A little of point to point keeps a step from sliding off the end of a surface. */
const ROUGH_POINT_WEIGHT = 0.02;

export class SampleFit {
  readonly leverM: number;

  constructor(
    private readonly crew: Crew,
    private readonly query: MapQuery,
    private readonly problem: Problem,
  ) {
    const first = crew.workspace.samplePoints / 4;
    for (let i = 0; i < problem.sampleSize; i++) {
      for (let axis = 0; axis < 3; axis++) crew.heap.f32[first + 4 * i + axis] = problem.sample[3 * i + axis];
      crew.heap.i32[first + 4 * i + 3] = -1;
    }
    this.leverM = Math.max(problem.extent.rmsRadiusM, problem.map.spacingM);
  }

  score(pose: Pose): Scored {
    const { sample, rule, voids, fitRule } = this.problem;
    const distancesM = this.query.distances(sample, pose, reachOf(rule));
    const worstKeptM = smallestFirst(distancesM, rule.keptCount)[rule.keptCount - 1];
    const voidCost = voidCostOf(transformVoids(pose, voids), this.query);
    const truncatedCost = costOf(truncatedRule(rule, distancesM.length), distancesM) + voidCost;
    const frontFraction = frontFractionOf(this.problem, pose, distancesM);
    const measured = { ...fitOf(distancesM, rule.cutoffM), frontFraction, intrusion: voidCost / rule.cutoffM ** 2 };
    const cost = costOf(rule, distancesM) + voidCost;
    const fit = { ...measured, ...fitRule, fits: passes(fitRule, measured, cost / rule.cutoffM ** 2) };
    return { pose, cost, truncatedCost, voidCost, fit, worstKeptM };
  }

  sums(pose: Pose, matching: Matching, count: number = this.problem.sampleSize): Sums {
    return accumulate(this.crew, this.crew.workspace.samplePoints, count, pose, matching, emptySums());
  }

  /** The truncated cost of the first few points, in float32: cheap, and only for choosing between guesses. */
  roughCost(pose: Pose): number {
    const { cutoffM } = this.problem.rule;
    const count = Math.min(ROUGH_POINTS, this.problem.sampleSize);
    const sums = this.sums(pose, { reachM: cutoffM, robustScaleM: Infinity, pointWeight: 0 }, count);
    return (sums[SUMS_SQUARED_DISTANCES] + (count - sums[SUMS_MATCHED]) * cutoffM ** 2) / count;
  }

  /** From a guess that may be `errorM` off, to the bottom of its basin: few points, and a reach that shrinks. */
  approach(guess: Pose, errorM: number): Pose {
    const { domain, rule, sampleSize } = this.problem;
    let pose = clampToDomain(domain, guess);
    let reachM = Math.max(2 * errorM, rule.cutoffM);
    for (let step = 0; step < MAX_ROUGH_STEPS; step++) {
      const matching = { reachM, robustScaleM: reachM / 2, pointWeight: ROUGH_POINT_WEIGHT };
      const next = stepFrom(pose, this.sums(pose, matching, Math.min(ROUGH_POINTS, sampleSize)), domain, this.leverM);
      const movedM = travelM(pose, next, this.leverM);
      pose = next;
      if (reachM === rule.cutoffM && movedM < 0.1 * reachM) break;
      reachM = Math.max(rule.cutoffM, reachM * (movedM < 0.2 * reachM ? 0.5 : 0.85));
    }
    return pose;
  }

  /** Point to plane with the whole sample, which converges in a few steps where point to point needs dozens. */
  settle(start: Pose, reachM: number = this.problem.rule.cutoffM): Pose {
    const { domain } = this.problem;
    const matching = { reachM, robustScaleM: reachM, pointWeight: ROUGH_POINT_WEIGHT };
    let pose = start;
    for (let step = 0, movedM = Infinity; step < MAX_FINE_STEPS && movedM > 0.02 * reachM; step++) {
      const next = stepFrom(pose, this.sums(pose, matching), domain, this.leverM);
      movedM = travelM(pose, next, this.leverM);
      pose = next;
    }
    return pose;
  }

  /** The objective's own ICP: point to point over exactly the pairs that count, for as long as the cost falls. */
  polish(start: Scored): Scored {
    const { domain, rule } = this.problem;
    let best = start;
    for (let step = 0; step < MAX_POLISH_STEPS; step++) {
      const reachM = rule.objective === "trimmed" ? best.worstKeptM * (1 + 1e-5) : reachOf(rule);
      const sums = this.sums(best.pose, { reachM, robustScaleM: Infinity, pointWeight: 1 });
      const next = this.score(stepFrom(best.pose, sums, domain, this.leverM));
      const gain = best.cost - next.cost;
      if (gain > 0) best = next;
      if (!(gain > 1e-3 * best.cost)) break;
    }
    return best;
  }
}
