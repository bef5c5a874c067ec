import { figure } from "../../core/certificate/figures.js";
import type { FollowState, FollowStatus } from "../../robot/following/status.js";
import { type Pose, separation } from "../../core/geometry/pose.js";
import { quantile } from "../../core/geometry/statistics.js";
import type { Proof } from "./finder.js";

const WRONG_OVER = { metres: 0.5, degrees: 10 };

export function proofText({ upperBound, rivalLowerBound, radiusM, radiusDeg }: Proof): string {
  return (
    `The proof: this place costs ${figure(upperBound, Math.ceil)} m², and every pose in the map more than ` +
    `${figure(radiusM, Math.ceil)} m or ${figure(radiusDeg, Math.ceil)}° from it at least ${figure(rivalLowerBound, Math.floor)} m².`
  );
}

/** Holds each status against the truth, and tells of every change. */
export class Narrator {
  wrongCount = 0;
  private readonly trackedErrorsM: number[] = [];
  private scanCount = 0;
  private last?: { state: FollowState; isWrong: boolean };

  constructor(private readonly say: (line: string) => void) {}

  note({ stampS, state, mapFromBase, agreement }: FollowStatus, truth: Pose): void {
    const error = mapFromBase && separation(mapFromBase, truth);
    const isTracked = state === "tracking" && error !== undefined;
    const isWrong = isTracked && (error.metres > WRONG_OVER.metres || error.degrees > WRONG_OVER.degrees);
    this.scanCount++;
    if (isTracked) this.trackedErrorsM.push(error.metres);
    if (isWrong) this.wrongCount++;
    if (state === this.last?.state && isWrong === this.last.isWrong) return;
    this.last = { state, isWrong };
    const facts = [
      error ? `true error ${error.metres.toFixed(3)} m and ${error.degrees.toFixed(1)}°` : "no pose",
      ...(agreement ? [`${Math.round(100 * agreement.onMap)}% of the scan on the map`] : []),
      ...(isWrong ? ["WRONG"] : []),
    ];
    this.say(`${stampS.toFixed(1).padStart(7)} s  ${state.padEnd(10)}  ${facts.join(", ")}`);
  }

  summary(): string {
    const errorsM = Float64Array.from(this.trackedErrorsM);
    const tally = `${errorsM.length} of ${this.scanCount} scans were tracked, ${this.wrongCount} of them wrongly.`;
    if (errorsM.length === 0) return tally;
    const [median, worst] = [quantile(errorsM, 0.5), Math.max(...errorsM)].map((metres) => metres.toFixed(3));
    return `${tally} Their median error is ${median} m, and the worst ${worst} m.`;
  }
}
