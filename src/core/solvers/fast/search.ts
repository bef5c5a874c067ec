// The fast solver. It takes turns between finding poses, ruling out rivals and closing the gap.
import type { Slide, Verdict } from "../../certificate/result.js";
import { barOf, checkBound, hopelessFrom, outdoneBelow, verdictOf } from "../../certificate/verdict.js";
import { fitAllPoints } from "../../icp/last-fit.js";
import type { Scored } from "../../icp/sample-fit.js";
import { IDENTITY, type Pose } from "../../geometry/pose.js";
import type { Problem } from "../../problem/problem.js";
import * as effort from "./effort.js";
import { Findings, MAX_ALTERNATIVES, TOLERANCE_ROOM } from "../findings.js";
import { Listing } from "./listing.js";
import { PlaceFinder } from "./place-finder.js";
import { Proof } from "./proof.js";
import { Scout } from "./scout.js";
import type { Solution, Tools } from "../solver.js";
import { Timeline } from "./timeline.js";
import { findValleys } from "./valleys.js";
import { type Round, Walker } from "./walker.js";

const CONVINCING_FIT = 0.95;
const GUESSES_PER_ROUND = 3;
const BETTER_SHARE = 0.95;
/** A claimed pose misses with many points because the overlap is partial, not because a better one is likely. */
const SCOUT_SHARE_WITH_CLAIM = 0.05;
/** The last fit seldom raises the sample's cost by more than this share, so a proof made before it with this much to spare still stands. */
const LAST_FIT_HEADROOM = 0.1;

/** A pose and what has been proved of its rivals. It stays true whatever the search does next. */
type Standing = Pick<
  Solution,
  "reported" | "lastFit" | "spareFit" | "rivals" | "slides" | "rivalLowerBound" | "unlistedLowerBound"
>;

class Search {
  private readonly findings: Findings;
  private readonly scout: Scout;
  private readonly finder: PlaceFinder;
  private readonly proof: Proof;
  private readonly listing: Listing;
  private readonly unlisted: Listing;
  private readonly timeline: Timeline;
  private readonly patience: number;
  private valleys: { of: Scored; slides: Slide[] } | undefined;
  private lastUnique: Standing | undefined;
  private secondsToAnswer: number | undefined;
  private verdict: Verdict = "undecided";
  private fruitlessFinds = 0;
  private haveVoidsMattered = false;

  constructor(
    private readonly problem: Problem,
    private readonly tools: Tools,
  ) {
    const walker = new Walker(tools.crew, tools.query, problem);
    this.patience = effort.patienceOf(problem.settings);
    this.findings = new Findings(problem, tools.fit, tools.clock, tools.guesses[0] ?? IDENTITY);
    this.scout = new Scout(walker, problem);
    this.finder = new PlaceFinder(problem, tools.crew);
    this.proof = new Proof(walker, problem, this.patience / 3);
    this.listing = new Listing(walker, problem, false);
    this.unlisted = new Listing(walker, problem, true);
    this.timeline = new Timeline(problem);
    if (tools.claim) this.findings.useClaim(tools.claim);
    for (const guess of tools.guesses) if (!tools.clock.isOver()) this.findings.pursue(guess, problem.basin.radiusM);
  }

  run(): Solution {
    const { clock } = this.tools;
    while (!clock.isOver() && this.step()) if (this.record() === "unique" && this.isAnswerDue()) this.answer();
    const verdict = this.record();
    // The end may have come while a proof was being carried over to a slightly better pose.
    const earlier = verdict === "undecided" ? this.lastUnique : undefined;
    if (earlier)
      checkBound("rival_lower_bound", earlier.rivalLowerBound, this.findings.cheapestOutside([earlier.reported]));
    return this.solutionOf(earlier ?? this.standing(), earlier ? "unique" : verdict);
  }

  /** Only scouts, until nearly every point fits or a share of the patience is spent. */
  guess(): Pose {
    const { findings, scout, tools } = this;
    const isDone = (): boolean => findings.best.fit.inlierFraction >= CONVINCING_FIT || scout.work >= this.patience / 4;
    while (!tools.clock.isOver() && !isDone() && this.mayScout()) this.learn(scout.advance(this.budget()));
    return findings.best.pose;
  }

  /** Only scouts, until it has looked everywhere for a pose under `cost`. */
  scoutBelow(cost: number, mostWork: number): Scored | undefined {
    const { findings, scout, tools } = this;
    const isDone = (): boolean =>
      findings.best.cost < cost || scout.hasCovered(cost) || scout.work >= Math.min(mostWork, this.patience / 4);
    while (!tools.clock.isOver() && !isDone()) this.learn(scout.advance(this.budget()));
    return findings.best.cost < cost ? findings.best : undefined;
  }

  /** Does one short piece of whatever matters most now. Returns false when nothing is left to do. */
  private step(): boolean {
    const { findings, proof, problem } = this;
    const hasScouted = !this.mayScout() || this.scout.work >= this.patience / 4;
    if (this.tools.isMoot?.({ best: findings.best, hasRival: findings.rivals.length > 0, hasScouted })) return false;
    if (this.secondsToAnswer !== undefined) return this.closeGap();
    if (this.isFindersTurn()) return this.pursueFinder();
    if (this.isScoutsTurn()) return this.learn(this.scout.advance(this.budget()));
    const { reported, rivals, best } = findings;
    if (this.mayBeInValley()) return this.walkValleys();

    const needed = this.neededOutside();
    const isProving = !this.isProvedOutside(needed) && findings.cheapestOutside([reported]) >= needed;
    // A proof made before the pose is polished may have to be made again. But a doubtful pose is seldom worth polishing.
    const needsLastFit = problem.settings.refine && findings.awaitsLastFit;
    if (!isProving || best.fit.inlierFraction >= CONVINCING_FIT || proof.rivalWork > effort.QUICK_PROOF_WORK) {
      if (findings.hop()) return true;
      if (needsLastFit) return this.fitAllPoints();
    }
    const target = this.gapTarget();
    if (isProving && !(target && proof.gapWork < effort.gapAllowance(proof.rivalWork))) {
      const headroom =
        needsLastFit && best.fit.fits && rivals.length === 0 ? 1 + (LAST_FIT_HEADROOM * reported.cost) / needed : 1;
      return this.learn(
        proof.advanceRivals(reported.pose, needed, best, this.budget(), headroom, this.mayIgnoreVoids()),
      );
    }
    if (this.awaitsUnlisted(needed))
      return this.learn(this.unlisted.advance(this.places(), needed, best, this.budget()));
    return this.closeGap() || this.lookFurther();
  }

  /** A tolerance that the user set may rule out the last fit, and wide radii may hold a better basin. Both must wait. */
  private isAnswerDue(): boolean {
    const { findings, problem } = this;
    const { tolerance, refine } = problem.settings;
    const isSettled = !findings.awaitsHop && !(refine && findings.awaitsLastFit);
    return this.secondsToAnswer === undefined && tolerance === "auto" && this.areRadiiNarrow() && isSettled;
  }

  private answer(): void {
    this.findings.fixAnswer();
    this.secondsToAnswer = this.tools.clock.elapsedS();
    this.tools.onAnswer?.(this.solutionOf(this.standing(), "unique"));
  }

  private closeGap(): boolean {
    const target = this.gapTarget();
    return target !== undefined && this.narrowGap(target);
  }

  private solutionOf(standing: Standing, verdict: Verdict): Solution {
    return {
      ...standing,
      lowerBound: this.proof.lowerBound(),
      secondsToPose: this.findings.secondsToPose(),
      secondsToVerdict: this.timeline.secondsTo(verdict) ?? this.tools.clock.elapsedS(),
      secondsToAnswer: this.secondsToAnswer,
      history: this.timeline.history,
    };
  }

  /** What every pose outside the radii must be shown to cost, for the verdict that the findings point to. */
  private neededOutside(): number {
    const { reported, rivals, standard } = this.findings;
    if (!reported.fit.fits) return hopelessFrom(standard, reported.cost);
    return (rivals.length === 0 ? barOf : outdoneBelow)(standard, reported.cost);
  }

  /** Or as nearly as float32 allows. */
  private isProvedOutside(cost: number): boolean {
    const { pose } = this.findings.reported;
    return this.proof.lowerBound() >= cost || this.proof.hasSweptRivals(pose, cost);
  }

  /** A claimed pose may have rivals that are plainly better. It is ambiguous once all of those are listed. */
  private awaitsUnlisted(needed: number): boolean {
    const { findings } = this;
    const { reported, rivals } = findings;
    const isOutdone = reported.fit.fits && rivals.length > 0 && rivals[0].cost < needed;
    const mayBeListed = isOutdone && findings.cheapestOutside([reported, ...rivals]) >= needed;
    return (
      mayBeListed && this.unlisted.work < effort.MIN_LISTING_WORK && !this.unlisted.hasSwept(this.places(), needed)
    );
  }

  private places(): Pose[] {
    return [this.findings.reported, ...this.findings.rivals].map(({ pose }) => pose);
  }

  /** Whether sweeping outside the radii leaves only one minimum unexamined. */
  private areRadiiNarrow(): boolean {
    const { basin, radiusM, radiusDeg } = this.problem;
    return radiusM <= 2 * basin.radiusM && radiusDeg <= 2 * basin.radiusDeg;
  }

  /** The lower bound that is still to be proved, if any. */
  private gapTarget(): number | undefined {
    const { findings, proof } = this;
    const { reported, best } = findings;
    // Nobody acts on a pose that is not unique, so its gap gets little time unless a tolerance was asked for.
    const isSpare =
      this.problem.settings.tolerance === "auto" && (this.verdict === "ambiguous" || this.verdict === "no_match");
    if (isSpare && proof.gapWork >= effort.spareGapAllowance(this.isInValley())) return undefined;
    const target = (reported.cost - findings.toleranceFor(reported)) * (1 + 1e-9);
    // No lower bound passes a known cost, so the gap of a fixed pose far above the best stays open.
    const isInReach = (!findings.isFixed || target < best.cost) && proof.canReach(target);
    return isInReach && proof.lowerBound() < target ? target : undefined;
  }

  /** A pose just above the target would stall the proof, so the walk reports such poses for as long as that helps. */
  private narrowGap(target: number): true {
    const { best, reported } = this.findings;
    const room = (TOLERANCE_ROOM * this.findings.toleranceFor(reported)) / 2 ** this.fruitlessFinds;
    // A higher target would start the walk afresh, which no later fit is worth once it has been a long one.
    if (this.proof.gapWork > effort.LONG_WALK_WORK) this.findings.limitTarget(target);
    const ignoresVoids = this.mayIgnoreVoids() && target + room < best.cost - best.voidCost;
    const findBelow = Math.min(best.cost, target + room) * (1 - 1e-3);
    const round = this.proof.advanceGap(target, findBelow, best, this.budget(), ignoresVoids);
    this.learn(round);
    if (round.found.length > 0 && this.findings.best === best) this.fruitlessFinds++;
    return true;
  }

  /** The verdict is settled. What time is left goes to more rivals and better poses. */
  private lookFurther(): boolean {
    const { findings, scout, listing } = this;
    const { reported, rivals, best } = findings;
    const places = this.places();
    // Once the list is full, or has had half of its time, only a better pose is worth looking for.
    const allowance = effort.listingAllowance(this.patience, this.isInValley());
    const isListed = rivals.length >= MAX_ALTERNATIVES || listing.work >= allowance / 2;
    const bar = isListed ? BETTER_SHARE * best.cost : findings.barFor(reported);
    const isSwept = !best.fit.fits || rivals.length === 0 || listing.hasSwept(places, bar);
    if (isSwept && this.areRadiiNarrow()) return false;
    const mayList = !isSwept && listing.work < allowance;
    const mayScout = this.mayScout() && scout.work < this.patience;
    if (mayScout && (!mayList || 4 * scout.work < listing.work)) return this.learn(scout.advance(this.budget()));
    return mayList && this.learn(listing.advance(places, bar, best, this.budget()));
  }

  /** In six dimensions, a void that the map just touches makes the boxes far smaller. Mostly the points alone will do. */
  private mayIgnoreVoids(): boolean {
    const { isScanFlat, voids } = this.problem;
    return voids.length > 0 && !isScanFlat && !this.haveVoidsMattered && this.findings.best.fit.fits;
  }

  /** A quick proof meets a valley's rivals by itself, or shows that there is none. */
  private mayBeInValley(): boolean {
    const { reported, rivals, best } = this.findings;
    const isInDoubt = rivals.length > 0 || (this.verdict !== "unique" && this.proof.rivalWork > effort.LONG_WALK_WORK);
    return best.fit.fits && isInDoubt && this.valleys?.of !== reported;
  }

  private isInValley(): boolean {
    return Boolean(this.valleys?.slides.length);
  }

  private mayScout(): boolean {
    const { findings, proof, scout } = this;
    const { best, rivals } = findings;
    // A slow proof may be crawling past a rival that the scout would soon find.
    const wantsRivals = best.fit.fits && rivals.length === 0 && proof.rivalWork > effort.LONG_WALK_WORK;
    return !scout.hasCovered(wantsRivals ? barOf(findings.standard, best.truncatedCost) : best.truncatedCost);
  }

  private isFindersTurn(): boolean {
    if (this.lastUnique || this.tools.claim) return false;
    return this.finder.isDue(this.scout.work + this.proof.rivalWork, this.findings.best.fit.inlierFraction);
  }

  private pursueFinder(): true {
    for (const guess of this.finder.advance()) this.findings.pursue(guess, this.finder.errorM);
    return true;
  }

  private isScoutsTurn(): boolean {
    const { findings, scout, proof } = this;
    if (!this.mayScout() || (this.lastUnique && this.areRadiiNarrow())) return false;
    const proofWork = proof.rivalWork + proof.gapWork;
    if (this.tools.claim) return scout.work < SCOUT_SHARE_WITH_CLAIM * proofWork;
    const headStart = findings.best.fit.fits ? 0 : 0.1 * this.patience;
    return scout.work < headStart + effort.scoutShare(findings.best.fit.inlierFraction) * proofWork;
  }

  private budget(): number {
    return effort.roundBudget(this.scout.work + this.proof.rivalWork + this.proof.gapWork);
  }

  private learn({ found, guesses }: Round): true {
    const { findings, tools } = this;
    for (const pose of found) if (findings.pursueFound(pose).voidCost > 0) this.haveVoidsMattered = true;
    for (const guess of guesses.slice(0, GUESSES_PER_ROUND)) if (!tools.clock.isOver()) findings.pursueGuess(guess);
    return true;
  }

  private fitAllPoints(): true {
    const { crew, fit, clock } = this.tools;
    const lastFit = fitAllPoints(crew, this.problem, this.findings.best.pose, fit.leverM, () => clock.isOver());
    if (lastFit) this.findings.useLastFit(lastFit);
    return true;
  }

  private walkValleys(): true {
    const { findings } = this;
    const { reported } = findings;
    const valleys = findValleys(this.problem, this.tools.fit, reported, findings.barFor(reported));
    for (const { rival } of valleys) findings.add(rival);
    this.valleys = { of: reported, slides: valleys.map(({ slide }) => slide) };
    return true;
  }

  private standing(): Standing {
    const { reported, keptLastFit: lastFit, spareFit, rivals } = this.findings;
    const slides = this.valleys?.of === reported ? this.valleys.slides : [];
    const rivalLowerBound = this.proof.rivalLowerBound(reported.pose);
    const unlistedLowerBound = Math.max(rivalLowerBound, this.unlisted.floorOutside(this.places()));
    return { reported, lastFit, spareFit, rivals, slides, rivalLowerBound, unlistedLowerBound };
  }

  private record(): Verdict {
    const { findings, tools } = this;
    const lowerBound = this.proof.lowerBound();
    const standing = this.standing();
    const { reported, rivals } = standing;
    findings.check({ ...standing, lowerBound });
    const evidence = { ...standing, fits: reported.fit.fits, cost: reported.cost, hasRival: rivals.length > 0 };
    const verdict = (this.verdict = verdictOf(findings.standard, evidence));
    if (verdict === "unique") this.lastUnique = standing;
    const bounds = { seconds: tools.clock.elapsedS(), upperBound: reported.cost, lowerBound };
    this.timeline.record(bounds, verdict, reported.pose);
    tools.onProgress(bounds);
    return verdict;
  }
}

export function solveFast(problem: Problem, tools: Tools): Solution {
  return new Search(problem, tools).run();
}

/** A pose under `cost`, if one is readily found. */
export function guessBelow(problem: Problem, tools: Tools, cost: number, mostWork = Infinity): Scored | undefined {
  return new Search(problem, tools).scoutBelow(cost, mostWork);
}

/** A good pose, with no proof. */
export function guessPose(problem: Problem, tools: Tools): Pose {
  return new Search(problem, tools).guess();
}
