// Walks what lies outside the radii of all the places found so far, for more of them.
import type { Scored } from "../../icp/sample-fit.js";
import type { Pose } from "../../geometry/pose.js";
import type { Problem } from "../../problem/problem.js";
import { areLatticesDue, MIN_ROUND_WORK } from "./effort.js";
import { capFor, newSweep } from "./proof.js";
import type { Sweep } from "./sweep.js";
import type { Round, Walker } from "./walker.js";

export class Listing {
  work = 0;
  private sweep: Sweep | undefined;

  /** A listing that `proves` bounds every pose. The other kind bounds minima only: far quicker, and blind at the rims. */
  constructor(
    private readonly walker: Walker,
    private readonly problem: Problem,
    private readonly proves: boolean,
  ) {}

  /** No pose outside the radii of all the places costs less. */
  floorOutside(places: readonly Pose[]): number {
    return (this.proves ? this.sweep?.floorOutside(places) : 0) ?? 0;
  }

  hasSwept(places: readonly Pose[], bar: number): boolean {
    if (!this.sweep || this.sweep.lowestThreshold < bar) return false;
    this.sweep.useBalls(places);
    return this.sweep.isDone;
  }

  advance(places: readonly Pose[], bar: number, best: Scored, budget: number): Round {
    const { problem } = this;
    if (!this.sweep || this.sweep.lowestThreshold < bar) this.sweep = newSweep(this.walker, problem, bar);
    this.sweep.useBalls(places);
    const goal = {
      threshold: bar,
      ...this.sweep.nearBar(bar, bar),
      capM: capFor(problem, best, bar),
      minimaOnly: !this.proves,
      usesLattices: areLatticesDue(problem.map, this.work),
    };
    const round = this.sweep.advance(goal, budget);
    this.work += round.work + MIN_ROUND_WORK;
    return round;
  }
}
