import { type Pose, separation } from "../../core/geometry/pose.js";

/** More than a tracked pose jitters. */
const STILL_WITHIN = { metres: 0.05, degrees: 1 };

/** For how long a robot has stood, by its poses in any one frame and by its speedometer. */
export class Standstill {
  private since?: { stampS: number; pose: Pose };
  private newestS = 0;

  get seconds(): number {
    return this.since ? this.newestS - this.since.stampS : 0;
  }

  /** Without a pose, nothing shows that it stands. */
  note(stampS: number, pose: Pose | undefined): void {
    const apart = pose && this.since && separation(pose, this.since.pose);
    const isStill = apart && apart.metres <= STILL_WITHIN.metres && apart.degrees <= STILL_WITHIN.degrees;
    if (!isStill || stampS < this.newestS) this.since = pose && { stampS, pose };
    this.newestS = stampS;
  }

  /** For a motion that is too slow for the poses to show. */
  interrupt(): void {
    this.since = undefined;
  }
}
