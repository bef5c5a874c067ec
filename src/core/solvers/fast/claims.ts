// What must be proved for a verdict, and what has been. Every lower bound of a result comes from here.
import type { Slide, Verdict } from "../../certificate/result.js";
import { barOf, checkBound, hopelessFrom, outdoneBelow, verdictOf } from "../../certificate/verdict.js";
import type { Problem } from "../../problem/problem.js";
import type { Findings } from "../findings.js";
import type { Solution } from "../solver.js";
import { patienceOf, SHARE_OF_PATIENCE } from "./effort.js";
import { Listing } from "./listing.js";
import { Proof } from "./proof.js";
import type { Round, Walker } from "./walker.js";

/** A pose and what has been proved of its rivals. It stays true whatever the search does next. */
export type Standing = { readonly verdict: Verdict } & Pick<
  Solution,
  "reported" | "lastFit" | "spareFit" | "rivals" | "slides" | "rivalLowerBound" | "unlistedLowerBound"
>;

/** How a round is walked. A bound is true under any of these. */
export interface Pace {
  readonly budget: number;
  /** The points' cost alone is a lower bound too, and a cheaper one. */
  readonly ignoresVoids: boolean;
}

export class Claims {
  readonly proof: Proof;
  /** The walk outside the radii of the rivals too. */
  readonly unlisted: Listing;
  /** As last judged. */
  verdict: Verdict = "undecided";
  lastUnique: Standing | undefined;

  constructor(
    walker: Walker,
    private readonly problem: Problem,
    private readonly findings: Findings,
  ) {
    this.proof = new Proof(walker, problem, SHARE_OF_PATIENCE.hopefulGap * patienceOf(problem.settings));
    this.unlisted = new Listing(walker, problem, true);
  }

  lowerBound(): number {
    return this.proof.lowerBound();
  }

  /** What every pose outside the radii must be shown to cost, for the verdict that the findings point to. */
  neededOutside(): number {
    const { reported, rivals, standard } = this.findings;
    if (!reported.fit.fits) return hopelessFrom(standard, reported.cost);
    return (rivals.length === 0 ? barOf : outdoneBelow)(standard, reported.cost);
  }

  /** Whether that is neither proved, as nearly as float32 allows, nor refuted by a known pose. */
  awaitsRivals(): boolean {
    const { findings, proof } = this;
    const needed = this.neededOutside();
    const isProved = proof.lowerBound() >= needed || proof.hasSweptRivals(findings.reported.pose, needed);
    return !isProved && findings.cheapestOutside([findings.reported]) >= needed;
  }

  ruleOutRivals({ budget, headroom, ignoresVoids }: Pace & { headroom: number }): Round {
    const { reported, best } = this.findings;
    return this.proof.advanceRivals(reported.pose, this.neededOutside(), best, budget, headroom, ignoresVoids);
  }

  /** A claimed pose may have rivals that are plainly better. It is ambiguous once all of those are listed. */
  awaitsUnlisted(): boolean {
    const { findings } = this;
    const { reported, rivals } = findings;
    const needed = this.neededOutside();
    const isOutdone = reported.fit.fits && rivals.length > 0 && rivals[0].cost < needed;
    const mayBeListed = isOutdone && findings.cheapestOutside([reported, ...rivals]) >= needed;
    return mayBeListed && !this.unlisted.hasSwept(findings.places, needed);
  }

  ruleOutUnlisted(budget: number): Round {
    return this.unlisted.advance(this.findings.places, this.neededOutside(), this.findings.best, budget);
  }

  /** The lower bound that the tolerance asks for, unless it is proved or cannot be. */
  openGap(): number | undefined {
    const { findings, proof } = this;
    const { reported, best } = findings;
    const target = (reported.cost - findings.toleranceFor(reported)) * (1 + 1e-9);
    // No lower bound passes a known cost, so the gap of a fixed pose far above the best stays open.
    const isInReach = (!findings.isFixed || target < best.cost) && proof.canReach(target);
    return isInReach && proof.lowerBound() < target ? target : undefined;
  }

  /** The walk reports the poses that it meets under `findBelow`. */
  narrowGap(target: number, { budget, findBelow, ignoresVoids }: Pace & { findBelow: number }): Round {
    return this.proof.advanceGap(target, findBelow, this.findings.best, budget, ignoresVoids);
  }

  /** A tolerance that the user set may rule out the last fit, and wide radii may hold a better basin. Both must wait. */
  isAnswerFinal(): boolean {
    const { findings, problem } = this;
    const isSettled = !findings.awaitsHop && !findings.needsLastFit;
    return this.verdict === "unique" && problem.settings.tolerance === "auto" && areRadiiNarrow(problem) && isSettled;
  }

  standing(slides: readonly Slide[]): Standing {
    const { reported, keptLastFit: lastFit, spareFit, rivals, places, standard } = this.findings;
    const rivalLowerBound = this.proof.rivalLowerBound(reported.pose);
    const bounds = {
      rivalLowerBound,
      unlistedLowerBound: Math.max(rivalLowerBound, this.unlisted.floorOutside(places)),
    };
    const evidence = { ...bounds, fits: reported.fit.fits, cost: reported.cost, hasRival: rivals.length > 0 };
    return { verdict: verdictOf(standard, evidence), reported, lastFit, spareFit, rivals, slides, ...bounds };
  }

  /** Throws when a bound contradicts a known pose. */
  judge(slides: readonly Slide[]): Standing {
    const standing = this.standing(slides);
    this.findings.check({ ...standing, lowerBound: this.lowerBound() });
    this.verdict = standing.verdict;
    if (standing.verdict === "unique") this.lastUnique = standing;
    return standing;
  }

  /** The end may come while a proof is being carried over to a slightly better pose. The earlier one then stands. */
  lastWord(slides: readonly Slide[]): Standing {
    const earlier = this.verdict === "undecided" ? this.lastUnique : undefined;
    if (!earlier) return this.standing(slides);
    checkBound("rival_lower_bound", earlier.rivalLowerBound, this.findings.cheapestOutside([earlier.reported]));
    return earlier;
  }
}

/** Whether sweeping outside the radii leaves only one minimum unexamined. */
export function areRadiiNarrow({ basin, radiusM, radiusDeg }: Problem): boolean {
  return radiusM <= 2 * basin.radiusM && radiusDeg <= 2 * basin.radiusDeg;
}
