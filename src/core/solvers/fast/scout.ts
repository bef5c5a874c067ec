// Finds guesses by walking the tables with a shrunken rotation radius under a rising threshold. It proves nothing.
import { standardOf } from "../../problem/fit-rule.js";
import { truncatedRule } from "../../problem/objective.js";
import type { Problem } from "../../problem/problem.js";
import { finestLevel, mayPointAlong, rootLevel } from "./roots.js";
import { Sweep } from "./sweep.js";
import type { Item, Round, Walker } from "./walker.js";

/** As a share of the cost of missing with every point. */
const FIRST_THRESHOLD = 1 / 256;
const THRESHOLD_GROWTH = 2.5;
/** The true pose's points rarely move their whole radius straight away from the map. */
const CHORD_SHARE = 0.25;
/** ICP converges from cells of about this share of the sample's radius. A laser's voids are narrow, and need smaller cells. */
const LAST_SIDE_IN_RADII = { solid: 0.12, flat: 0.04 };

export class Scout {
  work = 0;
  private threshold: number;
  /** The threshold of the last pass that it finished. */
  private coveredCost = 0;
  private sweep: Sweep | undefined;
  private readonly lastLevel: number;
  private readonly highestCost: number;

  constructor(
    private readonly walker: Walker,
    private readonly problem: Problem,
  ) {
    const { map, extent, rule } = problem;
    this.threshold = FIRST_THRESHOLD * rule.cutoffM ** 2;
    // It walks the truncated cost, whatever the objective, and has no use for poses that cannot fit.
    const { highestFittingCost } = standardOf({ ...problem, rule: truncatedRule(rule, problem.sampleSize) });
    this.highestCost = Math.min(highestFittingCost, rule.cutoffM ** 2 / THRESHOLD_GROWTH);
    const lastSideM = LAST_SIDE_IN_RADII[problem.isScanFlat ? "flat" : "solid"] * extent.rmsRadiusM;
    const tooCoarse = map.levels.findIndex(({ sideM }) => sideM > lastSideM);
    this.lastLevel = Math.max(finestLevel(problem), Math.min(tooCoarse - 1, rootLevel(problem) - 2));
  }

  /** Whether it has looked everywhere for poses cheaper than `cost`. */
  hasCovered(cost: number): boolean {
    return this.coveredCost > 0 && this.coveredCost >= Math.min(cost, this.highestCost);
  }

  /** In a map that leans, the domain holds every tilt up to the map's, and only one of them is likely. */
  private likelyRoots(): Item[] {
    const { rule, domain } = this.problem;
    const { items } = this.walker.roots(rule.cutoffM);
    return items.filter((item) => !domain.likelyUp || mayPointAlong(this.walker.turnOf(item), domain.likelyUp));
  }

  advance(budget: number): Round {
    const { cutoffM } = this.problem.rule;
    const { threshold, lastLevel } = this;
    this.sweep ??= new Sweep(this.walker, this.likelyRoots(), 0);
    const shortcut = { chordShare: CHORD_SHARE, lastLevel };
    const round = this.sweep.advance({ threshold, findBelow: 0, capM: cutoffM, minimaOnly: false, shortcut }, budget);
    this.work += round.work;
    if (this.sweep.isDone) {
      this.coveredCost = threshold;
      this.threshold *= THRESHOLD_GROWTH;
      this.sweep = undefined;
    }
    return round;
  }
}
