// Whose turn it is, and for how long. It sets no bound, so a bad choice here costs time and never the truth of a result.
import { barOf } from "../../certificate/verdict.js";
import type { Problem } from "../../problem/problem.js";
import { type Findings, MAX_ALTERNATIVES, TOLERANCE_ROOM } from "../findings.js";
import type { Outlook } from "../solver.js";
import { areRadiiNarrow, type Claims, type Pace } from "./claims.js";
import * as effort from "./effort.js";
import type { Explorer } from "./explorer.js";

export class Schedule {
  private readonly patience: number;
  private fruitlessFinds = 0;

  constructor(
    private readonly problem: Problem,
    private readonly findings: Findings,
    private readonly explorer: Explorer,
    private readonly claims: Claims,
  ) {
    this.patience = effort.patienceOf(problem.settings);
  }

  budget(): number {
    const { proof } = this.claims;
    return effort.roundBudget(this.explorer.scout.work + proof.rivalWork + proof.gapWork);
  }

  isConvinced(): boolean {
    return this.findings.best.fit.inlierFraction >= effort.CONVINCING_FIT;
  }

  isFindersTurn(): boolean {
    const { claims, explorer, findings } = this;
    if (claims.lastUnique || findings.isClaimed) return false;
    return explorer.finder.isDue(explorer.scout.work + claims.proof.rivalWork, findings.best.fit.inlierFraction);
  }

  mayScout(): boolean {
    const { best, rivals, standard } = this.findings;
    // A slow proof may be crawling past a rival that the scout would soon find.
    const wantsRivals = best.fit.fits && rivals.length === 0 && this.claims.proof.rivalWork > effort.LONG_WALK_WORK;
    return !this.explorer.scout.hasCovered(wantsRivals ? barOf(standard, best.truncatedCost) : best.truncatedCost);
  }

  isScoutSpent(): boolean {
    return this.explorer.scout.work >= effort.SHARE_OF_PATIENCE.guessing * this.patience;
  }

  outlook(): Outlook {
    const { best, rivals } = this.findings;
    return { best, hasRival: rivals.length > 0, hasScouted: !this.mayScout() || this.isScoutSpent() };
  }

  isScoutsTurn(): boolean {
    const { claims, findings } = this;
    if (!this.mayScout() || (claims.lastUnique && areRadiiNarrow(this.problem))) return false;
    const [{ work }, proofWork] = [this.explorer.scout, claims.proof.rivalWork + claims.proof.gapWork];
    if (findings.isClaimed) return work < effort.SCOUT_SHARE_WITH_CLAIM * proofWork;
    const headStart = findings.best.fit.fits ? 0 : effort.SHARE_OF_PATIENCE.headStart * this.patience;
    return work < headStart + effort.scoutShare(findings.best.fit.inlierFraction) * proofWork;
  }

  /** A quick proof meets a valley's rivals by itself, or shows that there is none. */
  mayBeInValley(): boolean {
    const { reported, rivals, best } = this.findings;
    const { verdict, proof } = this.claims;
    const isInDoubt = rivals.length > 0 || (verdict !== "unique" && proof.rivalWork > effort.LONG_WALK_WORK);
    return best.fit.fits && isInDoubt && this.explorer.valleys?.of !== reported;
  }

  /** A proof made before the pose is polished may have to be made again. But a doubtful pose is seldom worth polishing. */
  isPolishDue(): boolean {
    return !this.claims.awaitsRivals() || this.isConvinced() || this.claims.proof.rivalWork > effort.QUICK_PROOF_WORK;
  }

  isRivalsTurn(): boolean {
    const { gapWork, rivalWork } = this.claims.proof;
    return this.claims.awaitsRivals() && !(this.gapTarget() && gapWork < effort.gapAllowance(rivalWork));
  }

  rivalRound(): Pace & { headroom: number } {
    const { reported, best, rivals, needsLastFit } = this.findings;
    const willRise = needsLastFit && best.fit.fits && rivals.length === 0;
    const headroom = willRise ? 1 + (effort.LAST_FIT_HEADROOM * reported.cost) / this.claims.neededOutside() : 1;
    return { budget: this.budget(), headroom, ignoresVoids: this.mayIgnoreVoids() };
  }

  isUnlistedsTurn(): boolean {
    return this.claims.unlisted.work < effort.MIN_LISTING_WORK && this.claims.awaitsUnlisted();
  }

  /** Nobody acts on a pose that is not unique, so its gap gets little time unless a tolerance was asked for. */
  gapTarget(): number | undefined {
    const { verdict, proof } = this.claims;
    const isSpare = this.problem.settings.tolerance === "auto" && (verdict === "ambiguous" || verdict === "no_match");
    return isSpare && proof.gapWork >= effort.spareGapAllowance(this.isInValley()) ? undefined : this.claims.openGap();
  }

  /** A pose just above the target would stall the proof, so the walk reports such poses for as long as that helps. */
  gapRound(target: number): Pace & { findBelow: number } {
    const { findings } = this;
    const { best, reported } = findings;
    const room = (TOLERANCE_ROOM * findings.toleranceFor(reported)) / 2 ** this.fruitlessFinds;
    // A higher target would start the walk afresh, which no later fit is worth once it has been a long one.
    if (this.claims.proof.gapWork > effort.LONG_WALK_WORK) findings.limitTarget(target);
    return {
      budget: this.budget(),
      findBelow: Math.min(best.cost, target + room) * effort.WORTH_REPORTING_SHARE,
      ignoresVoids: this.mayIgnoreVoids() && target + room < best.cost - best.voidCost,
    };
  }

  noteFruitlessFind(): void {
    this.fruitlessFinds++;
  }

  /** The verdict is settled. What time is left goes to the scout, or to listing the poses under some cost. */
  furtherErrand(): "scout" | { under: number } | undefined {
    const { findings } = this;
    const { reported, rivals, best } = findings;
    const { scout, listing } = this.explorer;
    // Once the list is full, or has had half of its time, only a better pose is worth looking for.
    const allowance = effort.listingAllowance(this.patience, this.isInValley());
    const isListed = rivals.length >= MAX_ALTERNATIVES || listing.work >= allowance / 2;
    const under = isListed ? effort.BETTER_SHARE * best.cost : findings.barFor(reported);
    const isSwept = !best.fit.fits || rivals.length === 0 || listing.hasSwept(findings.places, under);
    if (isSwept && areRadiiNarrow(this.problem)) return undefined;
    const mayList = !isSwept && listing.work < allowance;
    const mayScout = this.mayScout() && scout.work < this.patience;
    if (mayScout && (!mayList || effort.LISTING_PER_SCOUTING * scout.work < listing.work)) return "scout";
    return mayList ? { under } : undefined;
  }

  /** In six dimensions, a void that the map just touches makes the boxes far smaller. Mostly the points alone will do. */
  private mayIgnoreVoids(): boolean {
    const { isScanFlat, voids } = this.problem;
    return voids.length > 0 && !isScanFlat && !this.explorer.haveVoidsMattered && this.findings.best.fit.fits;
  }

  private isInValley(): boolean {
    return Boolean(this.explorer.valleys?.slides.length);
  }
}
