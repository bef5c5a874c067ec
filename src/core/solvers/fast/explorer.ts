// The ways to a cheaper pose or a rival. Each only adds poses with their exact costs, so none has to be sound.
import type { Slide } from "../../certificate/result.js";
import { fitAllPoints } from "../../icp/last-fit.js";
import type { Scored } from "../../icp/sample-fit.js";
import type { Problem } from "../../problem/problem.js";
import type { Findings } from "../findings.js";
import type { Tools } from "../solver.js";
import { GUESSES_PER_ROUND } from "./effort.js";
import { Listing } from "./listing.js";
import { PlaceFinder } from "./place-finder.js";
import { Scout } from "./scout.js";
import { findValleys } from "./valleys.js";
import type { Round, Walker } from "./walker.js";

export class Explorer {
  readonly scout: Scout;
  readonly finder: PlaceFinder;
  readonly listing: Listing;
  /** The directions in which a pose can slide and stay under its bar. */
  valleys: { of: Scored; slides: Slide[] } | undefined;
  /** Whether a walk has reported a pose that only its voids rule out. */
  haveVoidsMattered = false;

  constructor(
    walker: Walker,
    private readonly problem: Problem,
    private readonly tools: Tools,
    private readonly findings: Findings,
  ) {
    this.scout = new Scout(walker, problem);
    this.finder = new PlaceFinder(problem, tools.crew);
    this.listing = new Listing(walker, problem, false);
  }

  /** Of the reported pose. */
  get slides(): Slide[] {
    return this.valleys?.of === this.findings.reported ? this.valleys.slides : [];
  }

  askFinder(): true {
    for (const guess of this.finder.advance()) this.findings.pursue(guess, this.finder.errorM);
    return true;
  }

  askScout(budget: number): true {
    return this.learn(this.scout.advance(budget));
  }

  /** Looks for poses under `bar` outside the radii of those that are listed. */
  list(bar: number, budget: number): true {
    return this.learn(this.listing.advance(this.findings.places, bar, this.findings.best, budget));
  }

  walkValleys(): true {
    const { findings } = this;
    const { reported } = findings;
    const valleys = findValleys(this.problem, this.tools.fit, reported, findings.barFor(reported));
    for (const { rival } of valleys) findings.add(rival);
    this.valleys = { of: reported, slides: valleys.map(({ slide }) => slide) };
    return true;
  }

  /** Tries the neighbouring basins, and then fits all points. Returns false when both have been done. */
  polish(): boolean {
    if (this.findings.hop()) return true;
    if (!this.findings.needsLastFit) return false;
    const { crew, fit, clock } = this.tools;
    const lastFit = fitAllPoints(crew, this.problem, this.findings.best.pose, fit.leverM, () => clock.isOver());
    if (lastFit) this.findings.useLastFit(lastFit);
    return true;
  }

  /** Runs ICP from what a round of any walk has turned up. */
  learn({ found, guesses }: Round): true {
    const { findings, tools } = this;
    for (const pose of found) if (findings.pursueFound(pose).voidCost > 0) this.haveVoidsMattered = true;
    for (const guess of guesses.slice(0, GUESSES_PER_ROUND)) if (!tools.clock.isOver()) findings.pursueGuess(guess);
    return true;
  }
}
