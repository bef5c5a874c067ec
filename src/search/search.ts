// The fast solver. It takes turns between finding poses, ruling out rivals and closing the gap.
import type { BoundsAt, Slide, Verdict } from "../certificate/result.js";
import { verdictOf } from "../certificate/verdict.js";
import { fitAllPoints } from "../fit/last-fit.js";
import type { Scored } from "../fit/sample-fit.js";
import { IDENTITY, type Pose } from "../geometry/pose.js";
import { Findings, MAX_ALTERNATIVES, TOLERANCE_ROOM } from "./findings.js";
import { hopsFrom } from "./hops.js";
import { highestFittingCost, truncatedRule } from "./objective.js";
import type { Problem } from "./problem.js";
import { Proof } from "./proof.js";
import { Scout } from "./scout.js";
import type { Solution, Tools } from "./solution.js";
import { trace, tune } from "./tune.js";
import { findValleys } from "./valleys.js";
import { type Round, Walker } from "./walker.js";

/** About what one thread does in a second. Budgets are in work, not time, so that one thread repeats itself. */
const WORK_PER_SECOND = 5e7;
const MIN_ROUND_WORK = tune("MRW", 40_000);
const MAX_ROUND_WORK = 1_000_000;
/** Once the rivals have taken this long, the lower bound gets a share, so that a deadline does not leave it at zero. */
const LONG_PROOF_WORK = 0.5 * WORK_PER_SECOND;
const QUICK_PROOF_WORK = 0.02 * WORK_PER_SECOND;
const CONVINCING_FIT = 0.95;
const MIN_LISTING_WORK = 0.4 * WORK_PER_SECOND;
const GUESSES_PER_ROUND = tune("GPR", 3);
/** A claimed pose misses with many points because the overlap is partial, not because a better one is likely. */
const SCOUT_SHARE_WITH_CLAIM = 0.05;

class Search {
  private readonly findings: Findings;
  private readonly scout: Scout;
  private readonly proof: Proof;
  private readonly history: BoundsAt[] = [];
  private valleys: { of: Scored; slides: Slide[] } | undefined;
  private settled: { verdict: Verdict; pose: Pose; seconds: number } | undefined;
  private hopped: Scored | undefined;
  private listingWork = 0;
  private fruitlessFinds = 0;

  constructor(
    private readonly problem: Problem,
    private readonly tools: Tools,
  ) {
    const walker = new Walker(tools.crew, tools.query, problem);
    this.findings = new Findings(problem, tools.fit, tools.clock, tools.guesses[0] ?? IDENTITY);
    this.scout = new Scout(walker, problem);
    this.proof = new Proof(walker, problem, this.patience() / 3);
  }

  run(): Solution {
    const { clock, guesses, claim } = this.tools;
    if (claim) this.findings.useClaim(claim);
    for (const guess of guesses) if (!clock.isOver()) this.findings.pursue(guess, this.problem.radiusM);
    while (!clock.isOver() && this.step()) this.record();
    this.record();
    const { findings, proof } = this;
    const { reported } = findings;
    const lowerBound = Math.min(proof.lowerBound(), findings.best.cost);
    return {
      reported,
      lastFit: findings.keptLastFit,
      rivals: findings.rivals,
      slides: this.valleys?.of === reported ? this.valleys.slides : [],
      lowerBound,
      rivalLowerBound: proof.rivalLowerBound(reported.pose),
      secondsToPose: findings.secondsToPose(),
      secondsToVerdict:
        this.settled && this.verdict() === this.settled.verdict ? this.settled.seconds : clock.elapsedS(),
      history: this.history,
    };
  }

  /** Only scouts, until nearly every point fits or a share of the patience is spent. */
  guess(): Pose {
    const { findings, scout, tools } = this;
    for (const guess of tools.guesses) findings.pursue(guess, this.problem.radiusM);
    const isConvincing = (): boolean => findings.best.fit.inlierFraction >= CONVINCING_FIT;
    while (!tools.clock.isOver() && !isConvincing() && this.mayScout() && scout.work < this.patience() / 4)
      this.learn(scout.advance(this.budget()));
    return findings.best.pose;
  }

  /** Does one short piece of whatever matters most now. Returns false when nothing is left to do. */
  private step(): boolean {
    const { findings, proof, problem } = this;
    if (this.isScoutsTurn()) return this.learn(this.scout.advance(this.budget()));
    const { reported, rivals, best } = findings;
    const fits = findings.fits(best);
    if (fits && problem.settings.refine && findings.awaitsLastFit) return this.fitAllPoints();
    if (fits && this.valleys?.of !== reported) return this.walkValleys();

    const bar = findings.barFor(reported);
    const tolerance = findings.toleranceFor(reported);
    const target = Math.min(
      (reported.cost - tolerance) * (1 + 1e-9),
      fits ? Infinity : this.highestFittingCost() * (1 + 1e-9),
    );
    // No lower bound passes a known cost, so the gap of a claim far above the best stays open.
    const isInReach = !this.tools.claim || target < best.cost;
    const isGapOpen = isInReach && proof.lowerBound() < target && proof.canReach(target);
    const isGapsTurn = isGapOpen && proof.gapWork < 0.2 * (proof.rivalWork - LONG_PROOF_WORK);
    const isProving = fits && rivals.length === 0 && !proof.hasSweptRivals([reported.pose], bar);
    // Hopping changes no quick verdict, so it waits for one, but a slow proof may be slow for want of it.
    if (fits && (!isProving || proof.rivalWork > QUICK_PROOF_WORK) && !this.hasHoppedFrom(best)) return this.hop();
    if (isProving && !isGapsTurn) {
      return this.learn(proof.advanceRivals([reported.pose], bar, best, this.budget()));
    }
    if (isGapOpen) {
      return this.narrowGap(target, TOLERANCE_ROOM * tolerance);
    }
    if (fits && rivals.length === 0) return false;

    // A loose tolerance lets a poor pose be optimal, so before anything but `unique` the search looks further.
    if (this.mayScout() && this.scout.work < this.patience()) return this.learn(this.scout.advance(this.budget()));
    const places = [reported, ...rivals].map(({ pose }) => pose);
    if (!fits || !this.wantsMoreRivals() || proof.hasSweptRivals(places, bar)) return false;
    const round = proof.advanceRivals(places, bar, best, this.budget());
    this.listingWork += round.work + MIN_ROUND_WORK;
    return this.learn(round);
  }

  /** A pose within `room` of the target would stall the proof, so the walk reports it, for as long as that helps. */
  private narrowGap(target: number, room: number): true {
    const { best } = this.findings;
    const findBelow = Math.min(best.cost, target + room / 2 ** this.fruitlessFinds) * (1 - 1e-3);
    const round = this.proof.advanceGap(target, findBelow, best, this.budget());
    this.learn(round);
    if (round.found.length > 0 && this.findings.best === best) this.fruitlessFinds++;
    return true;
  }

  private mayScout(): boolean {
    // The scout walks the truncated cost, whatever the objective.
    const { rule, sampleSize, settings } = this.problem;
    const fitting = highestFittingCost(truncatedRule(rule, sampleSize), sampleSize, settings.minInlierFraction);
    return !this.scout.hasCovered(Math.min(this.findings.best.truncatedCost, fitting));
  }

  /** The worse the best pose fits, the likelier a better one, and the more of the work goes into looking for it. */
  private isScoutsTurn(): boolean {
    const { findings, scout, proof } = this;
    if (!this.mayScout()) return false;
    if (this.tools.claim) return scout.work < SCOUT_SHARE_WITH_CLAIM * (proof.rivalWork + proof.gapWork);
    const missing = 1 - findings.best.fit.inlierFraction;
    const weight = Math.min(8, tune("SW0", 0.03) + (missing / tune("SW1", 0.12)) ** 2);
    const headStart = findings.fits(findings.best) ? tune("HS", 0) * weight : 0.1 * this.patience();
    return scout.work < headStart + weight * (proof.rivalWork + proof.gapWork);
  }

  private wantsMoreRivals(): boolean {
    const share = this.valleys?.slides.length ? 0.05 : 1;
    return (
      this.findings.rivals.length < MAX_ALTERNATIVES &&
      this.listingWork < share * Math.max(MIN_LISTING_WORK, this.patience() / 2)
    );
  }

  /** How much to scout before accepting a pose that is not proved unique. */
  private patience(): number {
    return 0.4 * Math.min(this.problem.settings.timeoutS, 600) * WORK_PER_SECOND;
  }

  private highestFittingCost(): number {
    const { rule, sampleSize, settings } = this.problem;
    return highestFittingCost(rule, sampleSize, settings.minInlierFraction);
  }

  /** Rounds start short, while a better pose may come at any moment, and grow as the search goes on. */
  private budget(): number {
    const spent = this.scout.work + this.proof.rivalWork + this.proof.gapWork;
    return Math.min(MAX_ROUND_WORK, MIN_ROUND_WORK + spent / 4);
  }

  private learn({ found, guesses, work }: Round): true {
    const { findings, tools } = this;
    trace?.("round", work, found.length, guesses.map((g) => g.rank.toFixed(2)).join());
    for (const pose of found) findings.pursueFound(pose);
    for (const guess of guesses.slice(0, GUESSES_PER_ROUND)) if (!tools.clock.isOver()) findings.pursueGuess(guess);
    return true;
  }

  private fitAllPoints(): true {
    const { crew, fit, clock } = this.tools;
    const lastFit = fitAllPoints(crew, this.problem, this.findings.best.pose, fit.leverM, () => clock.isOver());
    if (lastFit) this.findings.useLastFit(lastFit);
    trace?.("refined", this.findings.reported.cost / this.findings.best.cost);
    return true;
  }

  private hasHoppedFrom({ pose, cost }: Scored): boolean {
    return (
      this.hopped !== undefined && cost > 0.85 * this.hopped.cost && this.findings.isSamePlace(pose, this.hopped.pose)
    );
  }

  private hop(): true {
    const { fit, clock } = this.tools;
    const from = (this.hopped = this.findings.best);
    for (const start of hopsFrom(this.problem, fit, from.pose))
      if (!clock.isOver()) this.findings.add(fit.score(fit.settle(start)));
    trace?.("hopped");
    return true;
  }

  private walkValleys(): true {
    const { findings } = this;
    const { reported } = findings;
    const valleys = findValleys(this.problem, this.tools.fit, reported, findings.barFor(reported));
    for (const { rival } of valleys) findings.add(rival);
    this.valleys = { of: reported, slides: valleys.map(({ slide }) => slide) };
    trace?.("valleys", valleys.length);
    return true;
  }

  private verdict(): Verdict {
    const { findings, proof } = this;
    const { reported } = findings;
    const lowerBound = proof.lowerBound();
    return verdictOf({
      fits: findings.fits(reported),
      optimal: reported.cost - lowerBound <= findings.toleranceFor(reported),
      nothingFits: lowerBound > this.highestFittingCost(),
      rivalsReachBar: proof.rivalLowerBound(reported.pose) >= findings.barFor(reported),
      hasRival: findings.rivals.length > 0,
    });
  }

  private record(): void {
    const { findings, settled, history, tools } = this;
    const seconds = tools.clock.elapsedS();
    const verdict = this.verdict();
    const { pose, cost } = findings.reported;
    const isNews = verdict !== settled?.verdict || (verdict === "unique" && !findings.isSamePlace(pose, settled.pose));
    if (verdict !== "undecided" && isNews) this.settled = { verdict, pose, seconds };
    const bounds = { seconds, upperBound: cost, lowerBound: Math.min(this.proof.lowerBound(), findings.best.cost) };
    const last = history.at(-1);
    if (bounds.upperBound !== last?.upperBound || bounds.lowerBound !== last.lowerBound) history.push(bounds);
    tools.onProgress(bounds);
  }
}

export function solveFast(problem: Problem, tools: Tools): Solution {
  return new Search(problem, tools).run();
}

/** A good pose, with no proof. */
export function guessPose(problem: Problem, tools: Tools): Pose {
  return new Search(problem, tools).guess();
}
