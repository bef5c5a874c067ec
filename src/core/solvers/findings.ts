// The poses that a search has scored: the best, the one to report, and its rivals.
import { barOf, checkBound, outdoneBelow, type Standard, toleranceOf } from "../certificate/verdict.js";
import type { LastFit } from "../icp/last-fit.js";
import { travelM } from "../icp/normal-equations.js";
import type { SampleFit, Scored } from "../icp/sample-fit.js";
import type { Pose } from "../geometry/pose.js";
import { MAX_BALLS } from "../wasm/layout.js";
import { clampToDomain } from "../problem/domain.js";
import { standardOf } from "../problem/fit-rule.js";
import { isSamePlace, type Problem } from "../problem/problem.js";
import type { Clock } from "./clock.js";
import { hopsFrom } from "./hops.js";

export const MAX_ALTERNATIVES = MAX_BALLS - 1;
const MAX_KNOWN = 256;
/** The map's own spacing makes dips in the cost, but few as deep as this share. */
const ANOTHER_BASIN_COST = 0.85;
/** A proof that no place is plainly better needs this much room under the cheapest rival. */
const REFIT_ROOM = 0.1;
/** Closing a gap needs room between its target and the true minimum: this share of the tolerance. */
export const TOLERANCE_ROOM = 0.4;

export interface Guess {
  readonly pose: Pose;
  /** The level that it survived to, plus its bound as a share of the threshold. */
  readonly rank: number;
}

export class Findings {
  best: Scored;
  readonly standard: Standard;
  /** The last fit with all points, while it belongs to the best pose's place. */
  private lastFit: (LastFit & { scored: Scored; from: Scored }) | undefined;
  private known: Scored[] = [];
  private claimed: Scored | undefined;
  private answered: Scored | undefined;
  private hopped: Scored | undefined;
  private bestRoughCost = Infinity;
  private highestTarget = Infinity;
  private readonly held: { seconds: number; pose: Pose }[] = [];
  private standing: { reported: Scored; rivals: Scored[] } | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly fit: SampleFit,
    private readonly clock: Clock,
    first: Pose,
  ) {
    this.standard = standardOf(problem);
    this.best = fit.score(clampToDomain(problem.domain, first));
    this.known.push(this.best);
    this.held.push({ seconds: clock.elapsedS(), pose: this.best.pose });
  }

  get reported(): Scored {
    return (this.standing ??= this.judge()).reported;
  }

  /** Poses outside the reported one's radii that cost less than its bar, each outside the radii of the cheaper ones. */
  get rivals(): readonly Scored[] {
    return (this.standing ??= this.judge()).rivals;
  }

  get keptLastFit(): LastFit | undefined {
    return this.reported === this.lastFit?.scored ? this.lastFit : undefined;
  }

  get spareFit(): Scored | undefined {
    return this.keptLastFit ? undefined : this.lastFit?.scored;
  }

  get awaitsHop(): boolean {
    return !this.hopped || this.isAnotherBasin(this.hopped, this.best);
  }

  /** Whether the reported pose stays as it is, whatever else is found. */
  get isFixed(): boolean {
    return (this.claimed ?? this.answered) !== undefined;
  }

  get isClaimed(): boolean {
    return this.claimed !== undefined;
  }

  get needsLastFit(): boolean {
    return this.problem.settings.refine && this.lastFit === undefined && !this.claimed;
  }

  /** The reported pose and its rivals. */
  get places(): Pose[] {
    return [this.reported, ...this.rivals].map(({ pose }) => pose);
  }

  /** The least cost that is known outside the radii of some poses. */
  cheapestOutside(places: readonly Scored[]): number {
    return this.known.find((other) => !places.some(({ pose }) => this.isSamePlace(pose, other.pose)))?.cost ?? Infinity;
  }

  /** Throws when a bound on the reported pose is above a cost that it speaks of. */
  check(bounds: { lowerBound: number; rivalLowerBound: number; unlistedLowerBound: number }): void {
    const { reported, rivals } = this;
    checkBound("lower_bound", bounds.lowerBound, this.best.cost);
    checkBound("rival_lower_bound", bounds.rivalLowerBound, this.cheapestOutside([reported]));
    checkBound("unlisted_lower_bound", bounds.unlistedLowerBound, this.cheapestOutside([reported, ...rivals]));
  }

  barFor({ cost }: Scored): number {
    return barOf(this.standard, cost);
  }

  toleranceFor({ cost }: Scored): number {
    return toleranceOf(this.problem.settings.tolerance, cost, this.problem.rule.cutoffM);
  }

  private isSamePlace(a: Pose, b: Pose): boolean {
    return isSamePlace(this.problem, a, b);
  }

  private isSameBasin(a: Pose, b: Pose, share = 1): boolean {
    return isSamePlace(this.problem.basin, a, b, share);
  }

  /** When a pose within the reported one's radii was first the best. */
  secondsToPose(): number {
    return this.held.find(({ pose }) => this.isSamePlace(pose, this.reported.pose))?.seconds ?? this.clock.elapsedS();
  }

  add(scored: Scored): void {
    this.standing = undefined;
    // Near copies of the best pose would crowd the rivals out of the list.
    const isCopy = (other: Scored, of: Scored): boolean =>
      other.cost >= of.cost && this.isSameBasin(other.pose, of.pose, 0.2);
    if (isCopy(scored, this.best)) return;
    if (scored.cost < this.best.cost) this.known = this.known.filter((other) => !isCopy(other, scored));
    this.known.push(scored);
    this.known.sort((a, b) => a.cost - b.cost).length = Math.min(this.known.length, MAX_KNOWN);
    if (scored.cost >= this.best.cost) return;
    this.best = scored;
    this.bestRoughCost = this.fit.roughCost(scored.pose) + scored.voidCost;
    this.held.push({ seconds: this.clock.elapsedS(), pose: scored.pose });
    if (this.lastFit && !this.answered && this.isAnotherBasin(this.lastFit.from, scored)) this.lastFit = undefined;
  }

  private isAnotherBasin(before: Scored, after: Scored): boolean {
    if (!this.isSameBasin(before.pose, after.pose)) return true;
    return (
      after.cost < ANOTHER_BASIN_COST * before.cost &&
      travelM(before.pose, after.pose, this.fit.leverM) > this.problem.map.spacingM
    );
  }

  /** Tries the basins next to the best pose, unless that has been done. Says whether it did. */
  hop(): boolean {
    const { best, fit } = this;
    if (!this.awaitsHop) return false;
    this.hopped = best;
    const isApart = (a: Pose, b: Pose): boolean => travelM(a, b, fit.leverM) > this.problem.map.spacingM;
    // An approach uses few points, so it leads back to their minimum, not to the sample's.
    const ends = [best.pose, fit.approach(best.pose, 0)];
    for (const start of hopsFrom(this.problem, fit, best.pose)) {
      if (this.clock.isOver()) break;
      const near = fit.approach(start, 0);
      if (!ends.every((end) => isApart(near, end))) continue;
      ends.push(near);
      const settled = fit.settle(near);
      if (isApart(settled, this.best.pose)) this.add(fit.score(settled));
    }
    return true;
  }

  useClaim(pose: Pose): void {
    this.claimed = this.fit.score(clampToDomain(this.problem.domain, pose));
    this.add(this.claimed);
  }

  /** The reported pose has been handed over. */
  fixAnswer(): void {
    this.answered = this.reported;
  }

  useLastFit(lastFit: LastFit): void {
    const from = this.best;
    const scored = this.fit.score(lastFit.pose);
    this.add(scored);
    this.lastFit = { ...lastFit, scored, from };
  }

  /** From now on, a last fit is not reported if its tolerance would need a higher lower bound than this. */
  limitTarget(target: number): void {
    this.highestTarget = Math.min(this.highestTarget, target);
  }

  /** Runs ICP from a guess that may be `errorM` off, and gives up as soon as it leads nowhere new or nowhere good. */
  pursue(guess: Pose, errorM: number): void {
    const pose = this.fit.approach(guess, errorM);
    if (this.known.some((other) => this.isSameBasin(other.pose, pose, 0.2)) && this.bestRoughCost < Infinity) return;
    if (this.fit.roughCost(pose) > 1.5 * this.bestRoughCost + this.problem.rule.cutoffM ** 2 / 32) return;
    this.add(this.fit.score(this.fit.settle(pose)));
  }

  pursueGuess({ pose, rank }: Guess): void {
    if (this.bestRoughCost < Infinity && this.isSameBasin(pose, this.best.pose, 1.5)) return;
    this.pursue(pose, this.problem.map.levels[Math.floor(rank)].sideM);
  }

  /** A pose known to be cheap counts itself, since it may be a rival on a slope, and so does the minimum below it. */
  pursueFound(pose: Pose): Scored {
    const found = this.fit.score(clampToDomain(this.problem.domain, pose));
    const settled = this.fit.score(this.fit.settle(found.pose));
    this.add(found);
    this.add(this.fit.polish(settled.cost < found.cost ? settled : found));
    return found;
  }

  private rivalsOf(reported: Scored): Scored[] {
    const bar = this.barFor(reported);
    const places = [reported];
    for (const other of this.known) {
      if (other.cost >= bar || places.length > MAX_ALTERNATIVES) break;
      if (!places.some(({ pose }) => this.isSamePlace(pose, other.pose))) places.push(other);
    }
    return places.slice(1);
  }

  /** The last fit is reported unless that would cost the verdict or the tolerance. */
  private judge(): { reported: Scored; rivals: Scored[] } {
    const { best } = this;
    const fixed = this.claimed ?? this.answered;
    if (fixed) return { reported: fixed, rivals: this.rivalsOf(fixed) };
    const plain = { reported: best, rivals: this.rivalsOf(best) };
    const refined = this.lastFit?.scored;
    if (!refined) return plain;
    const rivals = this.rivalsOf(refined);
    // A pose that does not fit is `no_match` only when nothing cheaper lies elsewhere.
    const keepsFit = refined.fit.fits || (!best.fit.fits && this.cheapestOutside([refined]) >= refined.cost);
    const tolerance = this.toleranceFor(refined);
    const keepsTolerance =
      refined.cost - best.cost <= (1 - TOLERANCE_ROOM) * tolerance && refined.cost - tolerance <= this.highestTarget;
    const keepsVerdict =
      rivals.length === 0 ||
      (plain.rivals.length > 0 && rivals[0].cost >= outdoneBelow(this.standard, refined.cost) * (1 + REFIT_ROOM));
    return keepsFit && keepsTolerance && keepsVerdict ? { reported: refined, rivals } : plain;
  }
}
