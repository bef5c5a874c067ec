import type { BoundsAt, Verdict } from "../../certificate/result.js";
import type { Pose } from "../../geometry/pose.js";
import { isSamePlace, type Problem } from "../../problem/problem.js";

/** When the bounds moved, and when the verdict was settled. */
export class Timeline {
  readonly history: BoundsAt[] = [];
  private settled: { verdict: Verdict; pose: Pose; seconds: number } | undefined;

  constructor(private readonly problem: Problem) {}

  record(bounds: BoundsAt, verdict: Verdict, pose: Pose): void {
    const { settled, history } = this;
    const isNews =
      verdict !== settled?.verdict || (verdict === "unique" && !isSamePlace(this.problem, pose, settled.pose));
    if (verdict !== "undecided" && isNews) this.settled = { verdict, pose, seconds: bounds.seconds };
    const last = history.at(-1);
    if (bounds.upperBound !== last?.upperBound || bounds.lowerBound !== last.lowerBound) history.push(bounds);
  }

  /** Undefined unless this was the last verdict to be settled. */
  secondsTo(verdict: Verdict): number | undefined {
    return this.settled?.verdict === verdict ? this.settled.seconds : undefined;
  }
}
