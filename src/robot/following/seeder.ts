// Judges the robot's own localizer by our refit from its pose, and says when to reset it. Time is that of the scans.
import { type Pose, separation } from "../../core/geometry/pose.js";
import type { Follower } from "./follower.js";
import { MAX_SCAN_S, RECOVERY_RULES, type RecoveryRules } from "./rules.js";

export interface Judgement {
  /** It is `lost` once it has no pose, or has failed for `lostAfterS`, and until it is healthy again. */
  readonly health: "healthy" | "doubted" | "lost";
  /** The share of the scan that lies on the map after our refit. */
  readonly onMap?: number;
  /** The pose of the base at the newest scan, to reset it to now. */
  readonly seed?: Pose;
}

/** A particle filter that works is seldom a third of this from the truth. */
const SAME_PLACE = { metres: 0.75, degrees: 15 };

/** A localizer may need seconds for each seed, and queue those that come meanwhile. */
const MAX_WAIT_S = 30;

export function isSamePlace(one: Pose, other: Pose): boolean {
  const { metres, degrees } = separation(one, other);
  return metres <= SAME_PLACE.metres && degrees <= SAME_PLACE.degrees;
}

export class Seeder {
  private judgement: Judgement = { health: "healthy" };
  /** Grows while it fails and shrinks while it does not, between 0 and `lostAfterS`. */
  private doubtS = 0;
  private lastS?: number;
  private seededS = -Infinity;
  private untakenSeeds = 0;

  constructor(
    private readonly follower: Follower,
    private readonly rules: () => RecoveryRules = () => RECOVERY_RULES,
    /** For how long the robot has stood. */
    private readonly stoodS: () => number = () => Infinity,
  ) {}

  /** Call it after each scan. `belief` is the base's pose at that scan according to the other localizer, if it has one. */
  judge(belief: Pose | undefined): Judgement {
    const { stampS, state, mapFromBase, isCovered } = this.follower.status!;
    const sinceS = stampS - (this.lastS ?? stampS);
    if (sinceS < -MAX_SCAN_S) [this.doubtS, this.seededS, this.untakenSeeds] = [0, -Infinity, 0];
    this.lastS = stampS;
    if (isCovered) return { health: this.judgement.health };

    const { minTrackingFraction, lostAfterS, seedPeriodS, seedStandingS } = this.rules();
    const refit = belief && this.follower.refitFrom(belief);
    const onMap = refit?.onMap;
    const fits = refit && isSamePlace(refit.from, refit.to) && refit.onMap >= minTrackingFraction;
    const agrees = refit && (state === "tracking" || state === "off_map") && isSamePlace(refit.from, mapFromBase!);
    if (fits && state === "searching") this.follower.suggest(refit.to);

    const elapsedS = Math.min(Math.max(sinceS, 0), MAX_SCAN_S);
    if (fits || agrees) {
      this.doubtS = agrees && this.judgement.health === "lost" ? 0 : Math.max(0, this.doubtS - elapsedS);
      if (this.doubtS === 0) this.untakenSeeds = 0;
      return (this.judgement = { health: this.doubtS > 0 ? "doubted" : "healthy", onMap });
    }
    this.doubtS = belief ? Math.min(this.doubtS + elapsedS, lostAfterS) : lostAfterS;
    this.judgement = { health: this.doubtS < lostAfterS ? "doubted" : "lost", onMap };
    const waitS = Math.max(seedPeriodS, Math.min(seedPeriodS * 2 ** (this.untakenSeeds - 1), MAX_WAIT_S));
    if (this.doubtS < lostAfterS || state !== "tracking" || stampS < this.seededS + waitS) return this.judgement;
    if (this.stoodS() < seedStandingS) return this.judgement;
    this.noteSeed();
    return { ...this.judgement, seed: mapFromBase };
  }

  /** For a seed that was sent on request, so that the next waits its turn. */
  noteSeed(): void {
    this.seededS = this.lastS ?? -Infinity;
    this.untakenSeeds++;
  }
}
