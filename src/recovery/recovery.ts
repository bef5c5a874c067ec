// Decides when a robot is lost, what to search with, and when to reset its localizer. Time is that of the scans.
import type { LocateResult } from "../certificate/result.js";
import type { Localizer } from "../engine/localizer.js";
import { compose, type Pose, separation } from "../geometry/pose.js";
import { isCovered } from "../follow/covered.js";
import { carried, type Fix } from "../follow/fix.js";
import { Trail } from "./trail.js";
import { sensorPoseAt, type View } from "../follow/view.js";

export interface RecoveryRules {
  readonly minTrackingFraction: number;
  readonly lostAfterS: number;
  readonly seedPeriodS: number;
}

export const RECOVERY_RULES: RecoveryRules = { minTrackingFraction: 0.8, lostAfterS: 2, seedPeriodS: 1 };

/** `seeding` lasts from a proof until the believed pose agrees with it. */
export type RecoveryState = "tracking" | "lost" | "seeding";

/** A search to run. Its end, whatever it is, goes to `conclude`. */
export interface Attempt {
  readonly view: View;
  readonly scansMerged: number;
  /** Aborted when the answer is no longer wanted. */
  readonly signal: AbortSignal;
}

/** What to do now. A seed is for the moment of the newest view that was observed. */
export interface Step {
  readonly search?: Attempt;
  readonly seed?: Fix;
}

/** One scan counts for no longer than this, so that a gap in the stream is no evidence. */
const MAX_SCAN_S = 1;
/** The pause after a search that changed nothing, while the robot has nothing new to show. */
const REST_S = 3;
/** Inlier fractions that differ by less are as good as each other. */
const AS_GOOD = 0.1;
/** A plain share has no rays to refuse a wrong pose, so `auto` asks this much of it where the searched scan had it. */
const SURE_FRACTION = 0.8;

interface Found extends Fix {
  readonly result: LocateResult;
  /** The share of a later scan that must lie on the map. */
  readonly minFraction: number;
  seededS: number;
}

export class Recovery {
  state: RecoveryState = "tracking";
  /** The share of the newest scan that lay on the map at the believed pose. */
  believedFraction: number | undefined;
  isCovered = false;

  private newest?: { view: View; belief?: Pose };
  /** Grows while the pose does not fit and shrinks while it does, between 0 and `lostAfterS`. */
  private doubtS = 0;
  private restUntilS = -Infinity;
  private running?: AbortController;
  private found?: Found;
  private readonly trail = new Trail();
  private hasMovedOn = false;

  constructor(
    private readonly map: Pick<Localizer, "fitAt">,
    private readonly rules: () => RecoveryRules = () => RECOVERY_RULES,
  ) {}

  /** `belief` is the base's pose in the map according to the robot's own localizer, if it has one yet. */
  observe(view: View, belief: Pose | undefined): Step {
    const sinceS = view.stampS - (this.newest?.view.stampS ?? view.stampS);
    // Time has jumped back, as when a bag starts again.
    if (sinceS < -MAX_SCAN_S) this.enter("tracking");
    const elapsedS = Math.min(Math.max(sinceS, 0), MAX_SCAN_S);
    this.newest = { view, belief };
    this.isCovered = isCovered(view.points);
    if (this.isCovered) return {};
    this.believedFraction = belief && this.fractionAt(view, belief);
    if (this.found) return this.seed(this.found, elapsedS);

    const { minTrackingFraction, lostAfterS } = this.rules();
    const fits = (this.believedFraction ?? -1) >= minTrackingFraction;
    this.doubtS = belief ? this.doubtAfter(fits, elapsedS) : lostAfterS;
    if (this.state === "lost" && fits && this.doubtS === 0) this.enter("tracking");
    else if (this.state === "tracking" && !fits && this.doubtS >= lostAfterS) {
      if (!belief || view.stampS >= this.restUntilS) this.enter("lost");
    }
    return this.state === "lost" ? this.search(view) : {};
  }

  /** `result` is absent when the search failed. */
  conclude({ view, signal }: Attempt, result: LocateResult | undefined): Step {
    if (signal.aborted) return {};
    this.running = undefined;
    if (result?.verdict === "unique") return this.seed(this.adopt(view, result, -Infinity), 0);
    // Views that fit nowhere together may be from both sides of another kidnapping.
    if (!result?.fit.fits) this.trail.clear();
    this.restUntilS = this.newest!.view.stampS + REST_S;
    return {};
  }

  /** Takes over a pose that was found and seeded on request, to repeat the seed until it is believed. */
  adopt(view: View, result: LocateResult, seededS = this.newest?.view.stampS ?? view.stampS): Found {
    this.enter("seeding");
    const mapFromBase = compose(result.mapFromScan, view.scanFromBase);
    const { minInlierFraction } = view.settings;
    const asFound = Math.min(SURE_FRACTION, this.fractionAt(view, mapFromBase) - AS_GOOD);
    const minFraction =
      minInlierFraction === "auto" ? Math.max(asFound, result.fit.minInlierFraction) : minInlierFraction;
    return (this.found = { mapFromBase, odomFromBase: view.odomFromBase, result, minFraction, seededS });
  }

  /** Cancels the search, if one runs. */
  stop(): void {
    this.running?.abort();
    this.running = undefined;
  }

  private search(view: View): Step {
    if (this.trail.offer(view)) this.hasMovedOn = true;
    if (this.running) return {};
    const merged = this.trail.mergedInto(view);
    if (view.stampS < this.restUntilS && !(this.hasMovedOn && merged.scansMerged > 1)) return {};
    this.hasMovedOn = false;
    this.running = new AbortController();
    return { search: { ...merged, signal: this.running.signal } };
  }

  /** The proof is about an earlier scan, so the pose must hold on the newest too before anything is reset. */
  private seed(found: Found, elapsedS: number): Step {
    if (this.isCovered) return {};
    const { view, belief } = this.newest!;
    const { minTrackingFraction, lostAfterS, seedPeriodS } = this.rules();
    const mapFromBase = carried(found, view);
    const fraction = this.fractionAt(view, mapFromBase);
    const believed = this.believedFraction ?? -1;
    const agrees = belief && believed > fraction - AS_GOOD && isSamePlace(view, found.result, belief, mapFromBase);
    if (agrees || believed >= Math.max(fraction + AS_GOOD, minTrackingFraction)) {
      this.enter("tracking");
      if (found.seededS === -Infinity) this.restUntilS = view.stampS + REST_S;
      return {};
    }
    const fits = fraction >= found.minFraction && fraction > believed - AS_GOOD;
    this.doubtS = this.doubtAfter(fits, elapsedS);
    if (!fits && this.doubtS >= lostAfterS) this.enter("lost");
    if (!fits || view.stampS < found.seededS + seedPeriodS) return {};
    found.seededS = view.stampS;
    return { seed: { mapFromBase, odomFromBase: view.odomFromBase } };
  }

  private enter(state: RecoveryState): void {
    this.stop();
    this.state = state;
    this.doubtS = state === "lost" ? this.rules().lostAfterS : 0;
    this.restUntilS = -Infinity;
    this.found = undefined;
    this.trail.clear();
  }

  private doubtAfter(fits: boolean, elapsedS: number): number {
    return Math.min(Math.max(this.doubtS + (fits ? -elapsedS : elapsedS), 0), this.rules().lostAfterS);
  }

  private fractionAt(view: View, mapFromBase: Pose): number {
    return this.map.fitAt(view.points, sensorPoseAt(view, mapFromBase), view.settings).inlierFraction;
  }
}

function isSamePlace(view: View, { certificate }: LocateResult, oneBase: Pose, otherBase: Pose): boolean {
  const { metres, degrees } = separation(sensorPoseAt(view, oneBase), sensorPoseAt(view, otherBase));
  return metres <= certificate.radiusM && degrees <= certificate.radiusDeg;
}
