import type { Pose } from "../../geometry/pose.js";
import type { Goal } from "./walk-job.js";
import type { Item, Round, Walker } from "./walker.js";

/** Boxes this close to a bar wait, or the walk would crawl along that level before it saw a plain rival beyond it. */
const FIRST_BAR_MARGIN = 0.03;

/**
 * A walk over the whole domain that can be paused. Between rounds, every pose of the domain is in an open or deferred
 * item, in an item inside a ball, or costs at least `closedFloor`. So its floors are true at any moment.
 */
export class Sweep {
  private inside: Item[] = [];
  private deferred: Item[] = [];
  private deferredFloor = Infinity;
  private balls: readonly Pose[] = [];
  private barMargin = FIRST_BAR_MARGIN;
  /** The least threshold so far. What was discarded under it cannot be shown to reach a higher one. */
  lowestThreshold = Infinity;

  constructor(
    private readonly walker: Walker,
    private open: Item[],
    private closedFloor: number,
  ) {}

  /** Over the whole domain. Beyond the root cells every point misses by their clearance, or the cutoff if that is less. */
  static fromRoots(walker: Walker, clearanceM: number, reachM: number): Sweep {
    const roots = walker.roots(Math.min(clearanceM, reachM));
    return new Sweep(walker, [...roots.items], Math.min(roots.clearanceM, reachM) ** 2 * (1 - 1e-12));
  }

  /** A sweep of its own over all that this one has not discarded. */
  branch(): Sweep {
    return new Sweep(this.walker, this.open.concat(this.inside, this.deferred), this.closedFloor);
  }

  get isDone(): boolean {
    return this.open.length === 0 && this.deferred.length === 0;
  }

  /** Whether all that is left has been put off. */
  get isWaiting(): boolean {
    return this.open.length === 0 && this.deferred.length > 0;
  }

  /** Opens the items that were put off with a bound under `floor`. */
  resume(floor: number): void {
    const waiting = this.deferred;
    this.deferred = [];
    for (const item of waiting) (this.walker.floorOf(item) < floor ? this.open : this.deferred).push(item);
    this.deferredFloor = this.lowestOf(this.deferred, Infinity);
  }

  /** For a walk after poses under `bar`: which to report, and which boxes to put off. It narrows when only those are left. */
  nearBar(bar: number, threshold: number): Pick<Goal, "findBelow" | "deferFrom"> {
    if (this.isWaiting) {
      this.barMargin /= 8;
      this.resume(Infinity);
    }
    return { findBelow: bar * (1 - this.barMargin / 2), deferFrom: threshold * (1 - this.barMargin) };
  }

  /** Items set aside for a ball that is no longer listed are opened again. */
  useBalls(balls: readonly Pose[]): void {
    if (!this.balls.every((ball) => balls.includes(ball))) {
      this.open = this.open.concat(this.inside);
      this.inside = [];
    }
    this.balls = balls;
  }

  advance(goal: Omit<Goal, "balls">, budget: number): Round {
    const round = this.walker.round(this.open, { ...goal, balls: this.balls }, budget);
    this.open.length -= round.taken;
    for (const item of round.open) this.open.push(item);
    for (const item of round.inside) this.inside.push(item);
    for (const item of round.deferred) this.deferred.push(item);
    this.deferredFloor = this.lowestOf(round.deferred, this.deferredFloor);
    this.lowestThreshold = Math.min(this.lowestThreshold, goal.threshold);
    this.closedFloor = Math.min(this.closedFloor, goal.threshold, round.abandonedFloor);
    return round;
  }

  /** No pose of the domain costs less. `proved` is a floor that is known already, which saves looking for a lower one. */
  floor(proved = 0): number {
    return this.lowestOf(this.inside, this.floorOfUndone(proved), proved);
  }

  /** No pose outside the radii of all the centres costs less. */
  floorOutside(centres: readonly Pose[], proved = 0): number {
    return this.balls.every((ball) => centres.includes(ball)) ? this.floorOfUndone(proved) : this.floor(proved);
  }

  private floorOfUndone(proved: number): number {
    return this.lowestOf(this.open, Math.min(this.closedFloor, this.deferredFloor), proved);
  }

  private lowestOf(items: readonly Item[], start: number, proved = 0): number {
    let floor = start;
    for (let i = 0; i < items.length && floor > proved; i++) floor = Math.min(floor, this.walker.floorOf(items[i]));
    return Math.max(floor, proved);
  }
}
