// The two claims. Each is read off a sweep, so both are true whenever the search stops.
import type { Scored } from "../../icp/sample-fit.js";
import type { Pose } from "../../geometry/pose.js";
import { reachOf } from "../../problem/objective.js";
import { isSamePlace, type Problem } from "../../problem/problem.js";
import { areLatticesDue, QUICK_PROOF_WORK } from "./effort.js";
import { Sweep } from "./sweep.js";
import { GUARD_IN_RADII } from "./walk-job.js";
import type { Round, Walker } from "./walker.js";

/** Over the whole domain a high threshold is dear, so it starts at this share of the cost and grows. */
const FIRST_GLOBAL_SHARE = 0.11;
const GLOBAL_GROWTH = 2.5;
/** Within one sweep the lowest bounds are raised first, through these shares of its threshold, for a deadline's sake. */
const STAGES = [0.12, 0.3, 0.57, 0.8, 0.92];
/** A threshold above this share of the cost is reached only by small boxes. */
const TIGHT_SHARE = 0.5;

interface GapSweep {
  readonly sweep: Sweep;
  readonly ignoresVoids: boolean;
  threshold: number;
  stage: number;
}

export class Proof {
  rivalWork = 0;
  gapWork = 0;
  private rivalSweep: Sweep | undefined;
  /** Set once the rival sweep has bounded a box for its minima only, and fixed from then on. */
  private guard: Pose | undefined;
  /** Set once it has leaned on the rim of this very pose, and so holds for no other. */
  private pinned: Pose | undefined;
  private hasMetGuard = false;
  private rivalsIgnoreVoids = false;
  private gapSweep: GapSweep | undefined;
  private provedFloor = 0;
  /** A finished sweep for this threshold fell short of it, so no higher one can be reached. */
  private unreachable = Infinity;

  constructor(
    private readonly walker: Walker,
    private readonly problem: Problem,
    private readonly hopefulWork: number,
  ) {}

  lowerBound(): number {
    for (const sweep of [this.rivalSweep, this.gapSweep?.sweep])
      this.provedFloor = sweep?.floor(this.provedFloor) ?? this.provedFloor;
    return this.provedFloor;
  }

  rivalLowerBound(reported: Pose): number {
    return Math.max(
      this.provedFloor,
      (this.isGuarded(reported) ? this.rivalSweep?.floorOutside([reported], this.provedFloor) : 0) ?? 0,
    );
  }

  /** Whether every pose outside the ball has been tried against the bar. */
  hasSweptRivals(ball: Pose, bar: number): boolean {
    if (!this.rivalSweep || !this.canGoOn(ball, bar)) return false;
    this.rivalSweep.useBalls([ball]);
    return this.rivalSweep.isDone;
  }

  /** `headroom` raises the threshold above the bar, for as long as the sweep has never been under that. */
  advanceRivals(ball: Pose, bar: number, best: Scored, budget: number, headroom = 1, ignoresVoids = false): Round {
    if (!this.rivalSweep || !this.canGoOn(ball, bar) || this.rivalsIgnoreVoids !== ignoresVoids) {
      this.rivalsIgnoreVoids = ignoresVoids;
      this.rivalSweep = newSweep(this.walker, this.problem, bar);
      this.guard = this.pinned = undefined;
    }
    this.rivalSweep.useBalls([ball]);
    // Pinning is far quicker at the rim, but any move of the pose then costs the whole sweep.
    const isPinned = this.hasMetGuard && this.rivalWork > QUICK_PROOF_WORK;
    const guard = isPinned ? ball : (this.guard ?? ball);
    const threshold = Math.min(bar * headroom, this.rivalSweep.lowestThreshold);
    const nearBar = this.rivalSweep.nearBar(bar, threshold);
    const usesLattices = areLatticesDue(this.problem.map, this.rivalWork);
    const round = this.rivalSweep.advance(
      {
        threshold,
        ...nearBar,
        capM: capFor(this.problem, best, bar),
        minimaOnly: true,
        usesLattices,
        ignoresVoids,
        guard,
        isPinned,
      },
      budget,
    );
    if (round.usedMinima && isPinned) this.pinned = guard;
    else if (round.usedMinima) this.guard = guard;
    this.hasMetGuard ||= round.metGuard;
    this.rivalWork += round.work;
    // What is left of the rival sweep is a far smaller start for the gap than the whole domain.
    if (this.rivalSweep.isDone) {
      this.lowerBound();
      this.gapSweep = undefined;
    }
    return round;
  }

  canReach(target: number): boolean {
    return target < this.unreachable;
  }

  /** Raises the lower bound toward `target`. With `ignoresVoids` it does so for the points' cost alone. */
  advanceGap(target: number, findBelow: number, best: Scored, budget: number, ignoresVoids = false): Round {
    if (this.gapSweep?.ignoresVoids !== ignoresVoids) this.gapSweep = undefined;
    const gap = (this.gapSweep ??= this.newGapSweep(target, best, ignoresVoids));
    const { sweep } = gap;
    const threshold = (gap.threshold = Math.min(gap.threshold, target));
    // Stages cost the walk its locality, so after the first they wait until it has proved to be a long one.
    const isHopeful = (): boolean => gap.stage === 1 && this.gapWork < this.hopefulWork;
    const stageFloor = (): number => (isHopeful() ? Infinity : threshold * (STAGES[gap.stage] ?? Infinity));
    while (sweep.isWaiting) {
      gap.stage++;
      sweep.resume(stageFloor());
    }
    const usesLattices = areLatticesDue(this.problem.map, this.gapWork) || threshold > TIGHT_SHARE * best.cost;
    const goal = { threshold, findBelow, capM: capFor(this.problem, best, threshold), minimaOnly: true, usesLattices };
    const round = sweep.advance({ ...goal, ignoresVoids, deferFrom: stageFloor() }, budget);
    this.gapWork += round.work;
    if (sweep.isDone) {
      if (this.lowerBound() < threshold) this.unreachable = threshold;
      this.gapSweep = undefined;
    }
    return round;
  }

  /** The cheapest rival is a free minimum or lies on the rim of the radii, so the rim must be where every pose was bounded. */
  private isGuarded(reported: Pose): boolean {
    if (this.pinned && this.pinned !== reported) return false;
    return !this.guard || isSamePlace(this.problem, this.guard, reported, 0.9 * (GUARD_IN_RADII - 1));
  }

  private canGoOn(ball: Pose, bar: number): boolean {
    return (this.rivalSweep?.lowestThreshold ?? 0) >= bar && this.isGuarded(ball);
  }

  private newGapSweep(target: number, best: Scored, ignoresVoids: boolean): GapSweep {
    const { rivalSweep } = this;
    const step = Math.max(FIRST_GLOBAL_SHARE * best.cost, GLOBAL_GROWTH * this.lowerBound());
    const threshold = rivalSweep?.isDone || 1.2 * step > target ? target : step;
    const sweep =
      ignoresVoids === this.rivalsIgnoreVoids && rivalSweep && rivalSweep.lowestThreshold >= threshold
        ? rivalSweep.branch()
        : newSweep(this.walker, this.problem, threshold);
    // A threshold no higher than the first stage of a tight one is quick, and not worth the stages.
    return { sweep, ignoresVoids, threshold, stage: threshold > STAGES[0] * best.cost ? 0 : STAGES.length };
  }
}

export function newSweep(walker: Walker, { rule }: Problem, threshold: number): Sweep {
  return Sweep.fromRoots(walker, Math.max(rule.cutoffM, 1.01 * Math.sqrt(threshold)), reachOf(rule));
}

/** The trimmed bound is tightest with the cap near the worst kept distance, and the others with it as high as allowed. */
export function capFor({ rule, sampleSize }: Problem, best: Scored, threshold: number): number {
  if (rule.keptCount === sampleSize) return reachOf(rule);
  return Math.max(1.5 * best.worstKeptM, 4 * Math.sqrt(threshold));
}
