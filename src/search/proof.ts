// The two claims. Each is read off a sweep, so both are true whenever the search stops.
import type { Scored } from "../fit/sample-fit.js";
import type { Pose } from "../geometry/pose.js";
import { reachOf } from "./objective.js";
import type { Problem } from "./problem.js";
import { Sweep } from "./sweep.js";
import { trace } from "./tune.js";
import type { Round, Walker } from "./walker.js";

/** The gap is closed in steps, as shares of the upper bound, so that a deadline leaves the last one finished. */
const GAP_STEPS = [0.11, 0.3, 0.52, 0.7, 0.82, 0.91, 0.96];

export class Proof {
  rivalWork = 0;
  gapWork = 0;
  private rivalSweep: Sweep | undefined;
  private gapSweep: { sweep: Sweep; threshold: number } | undefined;
  private provedFloor = 0;
  /** A finished sweep for this threshold fell short of it, so no higher one can be reached. */
  private unreachable = Infinity;

  constructor(
    private readonly walker: Walker,
    private readonly problem: Problem,
  ) {}

  lowerBound(): number {
    this.provedFloor = Math.max(this.provedFloor, this.rivalSweep?.floor() ?? 0, this.gapSweep?.sweep.floor() ?? 0);
    return this.provedFloor;
  }

  rivalLowerBound(reported: Pose): number {
    return Math.max(this.provedFloor, this.rivalSweep?.floorOutside(reported) ?? 0);
  }

  /** Whether every pose outside the balls has been tried against the bar. */
  hasSweptRivals(balls: readonly Pose[], bar: number): boolean {
    if (!this.rivalSweep || this.rivalSweep.lowestThreshold < bar) return false;
    this.rivalSweep.useBalls(balls);
    return this.rivalSweep.isDone;
  }

  advanceRivals(balls: readonly Pose[], bar: number, best: Scored, budget: number): Round {
    if (!this.rivalSweep || this.rivalSweep.lowestThreshold < bar) this.rivalSweep = this.newSweep(bar);
    this.rivalSweep.useBalls(balls);
    const round = this.rivalSweep.advance(
      { threshold: bar, findBelow: bar, capM: this.capM(best, bar), minimaOnly: false },
      budget,
    );
    this.rivalWork += round.work;
    // What is left of the rival sweep is a far smaller start for the gap than the whole domain.
    if (this.rivalSweep.isDone) {
      trace?.("rivals done", this.rivalWork);
      this.lowerBound();
      this.gapSweep = undefined;
    }
    return round;
  }

  canReach(target: number): boolean {
    return target < this.unreachable;
  }

  /** Raises the lower bound toward `target`. */
  advanceGap(target: number, findBelow: number, best: Scored, budget: number): Round {
    if (!this.gapSweep) {
      const floor = this.lowerBound();
      const step = GAP_STEPS.map((share) => share * best.cost).find((cost) => cost > floor * 1.05) ?? target;
      const threshold = step * 1.06 < target ? step : target;
      const canBranch = this.rivalSweep && this.rivalSweep.lowestThreshold >= threshold;
      this.gapSweep = { threshold, sweep: (canBranch && this.rivalSweep?.branch()) || this.newSweep(threshold) };
    }
    const { sweep } = this.gapSweep;
    const threshold = (this.gapSweep.threshold = Math.min(this.gapSweep.threshold, target));
    const round = sweep.advance({ threshold, findBelow, capM: this.capM(best, threshold), minimaOnly: true }, budget);
    this.gapWork += round.work;
    if (sweep.isDone) {
      trace?.("gap", threshold / best.cost, this.gapWork);
      if (this.lowerBound() < threshold) this.unreachable = threshold;
      this.gapSweep = undefined;
    }
    return round;
  }

  private newSweep(threshold: number): Sweep {
    const { rule } = this.problem;
    return Sweep.fromRoots(this.walker, Math.max(rule.cutoffM, 1.01 * Math.sqrt(threshold)), reachOf(rule));
  }

  /** The trimmed bound is tightest with the cap near the worst kept distance, and the others with it as high as allowed. */
  private capM(best: Scored, threshold: number): number {
    const { rule, sampleSize } = this.problem;
    if (rule.keptCount === sampleSize) return reachOf(rule);
    return Math.max(1.5 * best.worstKeptM, 4 * Math.sqrt(threshold));
  }
}
