// The fast solver: Algorithm 1 of the paper, with rivals ruled out before the gap is closed.
import { IDENTITY, type Pose } from "../../geometry/pose.js";
import type { Scored } from "../../icp/sample-fit.js";
import type { Problem } from "../../problem/problem.js";
import { Findings } from "../findings.js";
import type { Solution, Solver, Tools } from "../solver.js";
import { Claims, type Standing } from "./claims.js";
import { Explorer } from "./explorer.js";
import { Schedule } from "./schedule.js";
import { Timeline } from "./timeline.js";
import { Walker } from "./walker.js";

/** `explorer` lowers the upper bound, `claims` raises the lower ones, and `schedule` only says whose turn it is. */
class Search {
  private readonly findings: Findings;
  private readonly explorer: Explorer;
  private readonly claims: Claims;
  private readonly schedule: Schedule;
  private readonly timeline: Timeline;
  private secondsToAnswer: number | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly tools: Tools,
  ) {
    const walker = new Walker(tools.crew, tools.query, problem);
    this.findings = new Findings(problem, tools.fit, tools.clock, tools.guesses[0] ?? IDENTITY);
    this.explorer = new Explorer(walker, problem, tools, this.findings);
    this.claims = new Claims(walker, problem, this.findings);
    this.schedule = new Schedule(problem, this.findings, this.explorer, this.claims);
    this.timeline = new Timeline(problem);
    if (tools.claim) this.findings.useClaim(tools.claim);
    for (const guess of tools.guesses) if (!tools.clock.isOver()) this.findings.pursue(guess, problem.basin.radiusM);
  }

  run(): Solution {
    const { claims, explorer, tools } = this;
    while (!tools.clock.isOver() && this.step()) {
      this.record();
      if (this.secondsToAnswer === undefined && claims.isAnswerFinal()) this.answer();
    }
    this.record();
    return this.solutionOf(claims.lastWord(explorer.slides));
  }

  /** Does one short piece of whatever matters most now. Returns false when nothing is left to do. */
  private step(): boolean {
    const { claims, explorer, schedule, tools } = this;
    if (tools.isMoot?.(schedule.outlook())) return false;
    if (this.secondsToAnswer !== undefined) return this.closeGap();

    // The upper bound: run ICP from the cells that look best.
    if (schedule.isFindersTurn()) return explorer.askFinder();
    if (schedule.isScoutsTurn()) return explorer.askScout(schedule.budget());
    if (schedule.mayBeInValley()) return explorer.walkValleys();
    if (schedule.isPolishDue() && explorer.polish()) return true;

    // The lower bounds: split cells, and discard those that cannot pass the bar. A pose found under it goes to ICP.
    if (schedule.isRivalsTurn()) return explorer.learn(claims.ruleOutRivals(schedule.rivalRound()));
    if (schedule.isUnlistedsTurn()) return explorer.learn(claims.ruleOutUnlisted(schedule.budget()));

    // The verdict stands. What is left is the gap, and more rivals for the user to see.
    return this.closeGap() || this.lookFurther();
  }

  private closeGap(): boolean {
    const { claims, explorer, findings, schedule } = this;
    const target = schedule.gapTarget();
    if (target === undefined) return false;
    const { best } = findings;
    const round = claims.narrowGap(target, schedule.gapRound(target));
    explorer.learn(round);
    if (round.found.length > 0 && findings.best === best) schedule.noteFruitlessFind();
    return true;
  }

  private lookFurther(): boolean {
    const { explorer, schedule } = this;
    const errand = schedule.furtherErrand();
    if (!errand) return false;
    return errand === "scout" ? explorer.askScout(schedule.budget()) : explorer.list(errand.under, schedule.budget());
  }

  /** Only scouts, until `isDone` or a share of the patience is spent. */
  scoutUntil(isDone: (best: Scored, schedule: Schedule, explorer: Explorer) => boolean): Scored {
    const { explorer, findings, schedule, tools } = this;
    while (!tools.clock.isOver() && !schedule.isScoutSpent() && !isDone(findings.best, schedule, explorer))
      explorer.askScout(schedule.budget());
    return findings.best;
  }

  private answer(): void {
    this.findings.fixAnswer();
    this.secondsToAnswer = this.tools.clock.elapsedS();
    this.tools.onAnswer?.(this.solutionOf(this.claims.standing(this.explorer.slides)));
  }

  private record(): void {
    const { verdict, reported } = this.claims.judge(this.explorer.slides);
    const { clock, onProgress } = this.tools;
    const bounds = { seconds: clock.elapsedS(), upperBound: reported.cost, lowerBound: this.claims.lowerBound() };
    this.timeline.record(bounds, verdict, reported.pose);
    onProgress(bounds);
  }

  private solutionOf({ verdict, ...standing }: Standing): Solution {
    return {
      ...standing,
      lowerBound: this.claims.lowerBound(),
      secondsToPose: this.findings.secondsToPose(),
      secondsToVerdict: this.timeline.secondsTo(verdict) ?? this.tools.clock.elapsedS(),
      secondsToAnswer: this.secondsToAnswer,
      history: this.timeline.history,
    };
  }
}

export const solveFast: Solver = (problem, tools) => new Search(problem, tools).run();

/** A pose under `cost`, if one is readily found. */
export function guessBelow(problem: Problem, tools: Tools, cost: number, mostWork = Infinity): Scored | undefined {
  const found = new Search(problem, tools).scoutUntil(
    (best, _, { scout }) => best.cost < cost || scout.hasCovered(cost) || scout.work >= mostWork,
  );
  return found.cost < cost ? found : undefined;
}

/** A good pose, with no proof. */
export function guessPose(problem: Problem, tools: Tools): Pose {
  return new Search(problem, tools).scoutUntil((_, schedule) => schedule.isConvinced() || !schedule.mayScout()).pose;
}
