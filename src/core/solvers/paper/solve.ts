// The paper's solver. Algorithm 1 closes the gap. It knows no rivals, so it then runs again, with the bar for its E*.
import type { BoundsAt } from "../../certificate/result.js";
import { hopelessFrom, verdictOf } from "../../certificate/verdict.js";
import { fitAllPoints } from "../../icp/last-fit.js";
import type { Scored } from "../../icp/sample-fit.js";
import { IDENTITY, type Pose } from "../../geometry/pose.js";
import { clampToDomain } from "../../problem/domain.js";
import { Findings, MAX_ALTERNATIVES } from "../findings.js";
import type { Problem } from "../../problem/problem.js";
import type { Solution, Solver, Tools } from "../solver.js";
import { runIcp } from "./icp.js";
import { planResources } from "./resources.js";
import { RotationSearch, type SearchTask } from "./rotation-search.js";
import type { Goal } from "./translation-search.js";

class PaperSolver {
  private readonly findings: Findings;
  private readonly task: SearchTask;
  private readonly gapSearch: RotationSearch;
  private rivalSearch: { subject: Scored; search: RotationSearch } | undefined;
  private readonly history: BoundsAt[] = [];
  private lowerBound = 0;
  private settledS: number | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly tools: Tools,
  ) {
    const { crew, fit, clock, guesses } = tools;
    this.findings = new Findings(problem, fit, clock, guesses[0] ?? IDENTITY);
    this.task = { problem, crew, clock, ...planResources(problem, tools), runIcp: (start) => this.runIcp(start) };
    this.gapSearch = new RotationSearch(this.task, () => this.gapGoal());
  }

  run(): Solution {
    const { findings, tools } = this;
    if (tools.claim) findings.useClaim(tools.claim);
    for (const guess of tools.guesses) if (!tools.clock.isOver()) this.runIcp(guess);
    while (!tools.clock.isOver() && this.step()) this.record();
    this.record();
    const { reported } = findings;
    return {
      reported,
      lastFit: findings.keptLastFit,
      rivals: findings.rivals,
      slides: [],
      ...this.bounds(),
      secondsToPose: findings.secondsToPose(),
      secondsToVerdict: this.settledS ?? tools.clock.elapsedS(),
      history: this.history,
    };
  }

  /** Returns false when nothing is left to do. */
  private step(): boolean {
    const { findings, problem } = this;
    const { best, reported } = findings;
    if (best.fit.fits && findings.needsLastFit) {
      const { crew, fit, clock } = this.tools;
      const lastFit = fitAllPoints(crew, problem, best.pose, fit.leverM, () => clock.isOver());
      if (lastFit) findings.useLastFit(lastFit);
      return true;
    }
    if (this.gapSearch.advance()) return true;
    const rivalCount = reported.fit.fits ? findings.rivals.length : 0;
    // Only a search that has left out no other ball can prove this pose unique.
    const isStale = this.rivalSearch?.subject !== reported || this.rivalSearch.search.skipped.size > 1;
    if (!this.rivalSearch || (isStale && rivalCount === 0)) {
      this.rivalSearch = { subject: reported, search: new RotationSearch(this.task, () => this.rivalGoal()) };
    }
    return rivalCount < MAX_ALTERNATIVES && this.rivalSearch.search.advance();
  }

  private gapGoal(): Goal {
    const { findings } = this;
    const { best, reported } = findings;
    // No floor can pass the best cost, so a claimed pose that is too far above it cannot be proved optimal.
    const subject = reported.cost - findings.toleranceFor(reported) < best.cost ? reported : best;
    const epsilon = findings.toleranceFor(subject);
    return { ceiling: best.cost, target: (subject.cost - epsilon) * (1 + 1e-9), epsilon, balls: [] };
  }

  private rivalGoal(): Goal {
    const { findings } = this;
    const { reported, rivals } = findings;
    const { fits } = reported.fit;
    const ceiling = fits ? findings.barFor(reported) : hopelessFrom(findings.standard, reported.cost);
    const balls = [reported, ...(fits ? rivals : [])].map(({ pose }) => pose);
    return { ceiling, target: ceiling, epsilon: ceiling / 2, balls };
  }

  /** What the second search has proved of all poses outside the radii of some places. */
  private floorOutside(places: readonly Scored[]): number {
    const search = this.rivalSearch?.search;
    const isCovered = search && [...search.skipped].every((skipped) => places.some(({ pose }) => pose === skipped));
    return Math.max(this.lowerBound, isCovered ? search.floor() : 0);
  }

  private bounds(): Pick<Solution, "lowerBound" | "rivalLowerBound" | "unlistedLowerBound"> {
    const { reported, rivals } = this.findings;
    return {
      lowerBound: this.lowerBound,
      rivalLowerBound: this.floorOutside([reported]),
      unlistedLowerBound: this.floorOutside([reported, ...rivals]),
    };
  }

  /** The start counts too, since it may be a rival on a slope. */
  private runIcp(start: Pose): void {
    const { problem, tools, findings } = this;
    if (tools.clock.isOver()) return;
    const scored = tools.fit.score(clampToDomain(problem.domain, start));
    findings.add(scored);
    const end = runIcp(problem, tools, scored.pose);
    if (end === scored.pose) return;
    const before = findings.best;
    findings.add(tools.fit.score(end));
    // The map's spacing makes dips in which point to point stops short. Point to plane slides over them.
    if (findings.best === before || tools.clock.isOver()) return;
    findings.add(tools.fit.score(runIcp(problem, tools, tools.fit.settle(end))));
  }

  private record(): void {
    const { findings, history } = this;
    const { reported, rivals } = findings;
    const seconds = this.tools.clock.elapsedS();
    this.lowerBound = Math.max(this.gapSearch.floor(), this.floorOutside([]));
    const proved = this.bounds();
    findings.check(proved);
    const evidence = { ...proved, fits: reported.fit.fits, cost: reported.cost, hasRival: rivals.length > 0 };
    const isSettled = verdictOf(findings.standard, evidence) !== "undecided";
    this.settledS = isSettled ? (this.settledS ?? seconds) : undefined;
    const bounds = { seconds, upperBound: reported.cost, lowerBound: this.lowerBound };
    // The floor creeps up with every cube, so only steps of a hundredth of the cost are kept, and the last.
    const [before, last] = [history.at(-2), history.at(-1)];
    const isSmallStep = before?.upperBound === reported.cost && last?.upperBound === reported.cost;
    if (last?.upperBound !== bounds.upperBound || last.lowerBound !== bounds.lowerBound) {
      if (isSmallStep && last.lowerBound - before.lowerBound < reported.cost / 100) history.pop();
      history.push(bounds);
    }
    this.tools.onProgress(bounds);
  }
}

export const solveByPaper: Solver = (problem, tools) => new PaperSolver(problem, tools).run();
