// Conventional ICP (section 5.2), from the fast solver's matching and step. It may start far off, so it watches the clock.
import { stepFrom } from "../fit/normal-equations.js";
import type { Scored } from "../fit/sample-fit.js";
import { reachOf } from "../problem/objective.js";
import type { Problem } from "../problem/problem.js";
import type { Tools } from "../search/solution.js";

const MAX_STEPS = 400;
const MIN_GAIN_SHARE = 1e-4;

/** Point to point over the pairs that count in the cost, which makes it Trimmed ICP for the trimmed objective. */
export function runIcp({ domain, rule }: Problem, { fit, clock }: Tools, start: Scored): Scored {
  let best = start;
  for (let step = 0; step < MAX_STEPS && !clock.isOver(); step++) {
    const reachM = Math.min(reachOf(rule), best.worstKeptM * (1 + 1e-5));
    const sums = fit.sums(best.pose, { reachM, robustScaleM: Infinity, pointWeight: 1 });
    const next = fit.score(stepFrom(best.pose, sums, domain, fit.leverM));
    if (!(next.cost < (1 - MIN_GAIN_SHARE) * best.cost)) break;
    best = next;
  }
  return best;
}
