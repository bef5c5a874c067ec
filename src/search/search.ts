// The fast solver. It takes turns between finding poses, ruling out rivals and closing the gap.
import type { Slide, Verdict } from "../certificate/result.js";
import { verdictOf } from "../certificate/verdict.js";
import { fitAllPoints } from "../fit/last-fit.js";
import type { Scored } from "../fit/sample-fit.js";
import { IDENTITY, type Pose } from "../geometry/pose.js";
import { highestFittingCost, truncatedRule } from "../problem/objective.js";
import type { Problem } from "../problem/problem.js";
import * as effort from "./effort.js";
import { Findings, MAX_ALTERNATIVES, TOLERANCE_ROOM } from "./findings.js";
import { Proof } from "./proof.js";
import { Scout } from "./scout.js";
import type { Solution, Tools } from "./solution.js";
import { Timeline } from "./timeline.js";
import { findValleys } from "./valleys.js";
import { type Round, Walker } from "./walker.js";

const CONVINCING_FIT = 0.95;
const GUESSES_PER_ROUND = 3;
/** A claimed pose misses with many points because the overlap is partial, not because a better one is likely. */
const SCOUT_SHARE_WITH_CLAIM = 0.05;
/** The last fit seldom raises the sample's cost by more, so a proof made before it with this much to spare still stands. */
const LAST_FIT_HEADROOM = 1.08;

/** A pose and what has been proved of its rivals. It stays true whatever the search does next. */
type Standing = Pick<Solution, "reported" | "lastFit" | "rivals" | "slides" | "rivalLowerBound">;

class Search {
  private readonly findings: Findings;
  private readonly scout: Scout;
  private readonly proof: Proof;
  private readonly timeline: Timeline;
  private readonly patience: number;
  private valleys: { of: Scored; slides: Slide[] } | undefined;
  private lastUnique: Standing | undefined;
  private listingWork = 0;
  private fruitlessFinds = 0;

  constructor(
    private readonly problem: Problem,
    private readonly tools: Tools,
  ) {
    const walker = new Walker(tools.crew, tools.query, problem);
    this.patience = effort.patienceOf(problem.settings);
    this.findings = new Findings(problem, tools.fit, tools.clock, tools.guesses[0] ?? IDENTITY);
    this.scout = new Scout(walker, problem);
    this.proof = new Proof(walker, problem, this.patience / 3);
    this.timeline = new Timeline(problem);
    if (tools.claim) this.findings.useClaim(tools.claim);
    for (const guess of tools.guesses) if (!tools.clock.isOver()) this.findings.pursue(guess, problem.basin.radiusM);
  }

  run(): Solution {
    const { clock } = this.tools;
    while (!clock.isOver() && this.step()) this.record();
    const verdict = this.record();
    // The end may have come while a proof was being carried over to a slightly better pose.
    const earlier = verdict === "undecided" ? this.lastUnique : undefined;
    return {
      ...(earlier ?? this.standing()),
      lowerBound: this.lowerBound(),
      secondsToPose: this.findings.secondsToPose(),
      secondsToVerdict: this.timeline.secondsTo(earlier ? "unique" : verdict) ?? clock.elapsedS(),
      history: this.timeline.history,
    };
  }

  /** Only scouts, until nearly every point fits or a share of the patience is spent. */
  guess(): Pose {
    const { findings, scout, tools } = this;
    const isDone = (): boolean => findings.best.fit.inlierFraction >= CONVINCING_FIT || scout.work >= this.patience / 4;
    while (!tools.clock.isOver() && !isDone() && this.mayScout()) this.learn(scout.advance(this.budget()));
    return findings.best.pose;
  }

  /** Does one short piece of whatever matters most now. Returns false when nothing is left to do. */
  private step(): boolean {
    const { findings, proof, problem } = this;
    if (this.isScoutsTurn()) return this.learn(this.scout.advance(this.budget()));
    const { reported, rivals, best } = findings;
    const fits = findings.fits(best);
    if (fits && this.valleys?.of !== reported) return this.walkValleys();

    const bar = findings.barFor(reported);
    const isProving = fits && rivals.length === 0 && !proof.hasSweptRivals([reported.pose], bar);
    // Polishing the pose changes no quick verdict, so it waits for one. A slow proof may be slow for want of it.
    const needsLastFit = problem.settings.refine && findings.awaitsLastFit;
    if (!isProving || proof.rivalWork > effort.QUICK_PROOF_WORK) {
      if (findings.hop()) return true;
      if (needsLastFit) return this.fitAllPoints();
    }
    const target = this.gapTarget();
    if (isProving && !(target && proof.gapWork < effort.gapAllowance(proof.rivalWork))) {
      const headroom = needsLastFit ? LAST_FIT_HEADROOM : 1;
      return this.learn(proof.advanceRivals([reported.pose], bar, best, this.budget(), headroom));
    }
    if (target) return this.narrowGap(target);
    return this.lookFurther(bar);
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
    const enough = Math.min(
      reported.cost - findings.toleranceFor(reported),
      findings.fits(best) ? Infinity : this.highestFittingCost(),
    );
    const target = enough * (1 + 1e-9);
    // No lower bound passes a known cost, so the gap of a claim far above the best stays open.
    const isInReach = (!this.tools.claim || target < best.cost) && proof.canReach(target);
    return isInReach && proof.lowerBound() < target ? target : undefined;
  }

  /** A pose just above the target would stall the proof, so the walk reports such poses for as long as that helps. */
  private narrowGap(target: number): true {
    const { best, reported } = this.findings;
    const room = (TOLERANCE_ROOM * this.findings.toleranceFor(reported)) / 2 ** this.fruitlessFinds;
    // A higher target would start the walk afresh, which no later fit is worth once it has been a long one.
    if (this.proof.gapWork > effort.LONG_WALK_WORK) this.findings.limitTarget(target);
    const round = this.proof.advanceGap(target, Math.min(best.cost, target + room) * (1 - 1e-3), best, this.budget());
    this.learn(round);
    if (round.found.length > 0 && this.findings.best === best) this.fruitlessFinds++;
    return true;
  }

  /** A loose tolerance lets a poor pose be optimal, so the search goes on for more rivals and better poses. */
  private lookFurther(bar: number): boolean {
    const { findings, scout, listingWork } = this;
    const { reported, rivals, best } = findings;
    const places = [reported, ...rivals].map(({ pose }) => pose);
    const fits = findings.fits(best);
    const isSwept = fits && this.proof.hasSweptRivals(places, bar);
    if (isSwept && this.areRadiiNarrow()) return false;
    const allowance = effort.listingAllowance(this.patience, Boolean(this.valleys?.slides.length));
    const mayList = fits && !isSwept && rivals.length < MAX_ALTERNATIVES && listingWork < allowance;
    const mayScout = this.mayScout() && scout.work < this.patience;
    if (mayScout && (!mayList || 4 * scout.work < listingWork)) return this.learn(scout.advance(this.budget()));
    if (!mayList) return false;
    const round = this.proof.advanceRivals(places, bar, best, this.budget());
    this.listingWork += round.work + effort.MIN_ROUND_WORK;
    return this.learn(round);
  }

  private mayScout(): boolean {
    // The scout walks the truncated cost, whatever the objective.
    const { rule, sampleSize, settings } = this.problem;
    const fitting = highestFittingCost(truncatedRule(rule, sampleSize), sampleSize, settings.minInlierFraction);
    return !this.scout.hasCovered(Math.min(this.findings.best.truncatedCost, fitting));
  }

  private isScoutsTurn(): boolean {
    const { findings, scout, proof } = this;
    if (!this.mayScout() || (this.lastUnique && this.areRadiiNarrow())) return false;
    const proofWork = proof.rivalWork + proof.gapWork;
    if (this.tools.claim) return scout.work < SCOUT_SHARE_WITH_CLAIM * proofWork;
    const headStart = findings.fits(findings.best) ? 0 : 0.1 * this.patience;
    return scout.work < headStart + effort.scoutShare(findings.best.fit.inlierFraction) * proofWork;
  }

  private highestFittingCost(): number {
    const { rule, sampleSize, settings } = this.problem;
    return highestFittingCost(rule, sampleSize, settings.minInlierFraction);
  }

  private budget(): number {
    return effort.roundBudget(this.scout.work + this.proof.rivalWork + this.proof.gapWork);
  }

  private learn({ found, guesses }: Round): true {
    const { findings, tools } = this;
    for (const pose of found) findings.pursueFound(pose);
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

  private lowerBound(): number {
    return Math.min(this.proof.lowerBound(), this.findings.best.cost);
  }

  private standing(): Standing {
    const { reported, keptLastFit: lastFit, rivals } = this.findings;
    const slides = this.valleys?.of === reported ? this.valleys.slides : [];
    return { reported, lastFit, rivals, slides, rivalLowerBound: this.proof.rivalLowerBound(reported.pose) };
  }

  private record(): Verdict {
    const { findings, tools } = this;
    const lowerBound = this.lowerBound();
    const standing = this.standing();
    const { reported } = standing;
    const verdict = verdictOf({
      fits: findings.fits(reported),
      optimal: reported.cost - lowerBound <= findings.toleranceFor(reported),
      nothingFits: lowerBound > this.highestFittingCost(),
      rivalsReachBar: standing.rivalLowerBound >= findings.barFor(reported),
      hasRival: standing.rivals.length > 0,
    });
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

/** A good pose, with no proof. */
export function guessPose(problem: Problem, tools: Tools): Pose {
  return new Search(problem, tools).guess();
}
