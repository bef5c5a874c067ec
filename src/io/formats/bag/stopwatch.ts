import { JUMP_S } from "./stamp.js";

/** The seconds since the first of a run of stamps. It never falls: after a jump back it counts on from where it was. */
export class Stopwatch {
  elapsedS = 0;
  /** From the latest stamp before the newest one, so negative when that is out of order or has jumped back. */
  stepS = 0;
  /** The usual step. */
  periodS?: number;
  private latestS?: number;

  get hasJumpedBack(): boolean {
    return this.stepS < -JUMP_S;
  }

  advanceTo(stampS: number): number {
    if (this.stepS > 0)
      this.periodS = 0.8 * (this.periodS ?? this.stepS) + 0.2 * Math.min(this.stepS, 2 * (this.periodS ?? Infinity));
    this.stepS = stampS - (this.latestS ?? stampS);
    if (this.stepS >= 0 || this.hasJumpedBack) this.latestS = stampS;
    return (this.elapsedS += this.hasJumpedBack ? (this.periodS ?? 0) : Math.max(this.stepS, 0));
  }
}
