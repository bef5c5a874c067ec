// One place where the robot may be, refitted to every scan.
import { type Pose, separation } from "../../core/geometry/pose.js";
import type { Scenes } from "../../core/map/scene.js";
import { type Agreement, consentOf } from "../matching/shares.js";
import type { Estimate } from "../matching/refit.js";
import { turnDeviationRad, widestAxis } from "../matching/uncertainty.js";
import { carriedBy, fittedAt } from "./fitted.js";
import { isSeen, type Moment, type Seen } from "./moment.js";

/**
 * A sudden loss of fit, which may be a kidnapping to a like place. It is `blocked` when the rays only stopped short,
 * `skipped` when the scans were of no use at all, and else `moved`, which no later fit makes good.
 */
export interface Jolt {
  readonly kind: "blocked" | "skipped" | "moved";
  /** The shares that lay on the map and on the recent scans before it. */
  readonly onMap: number;
  readonly matchedShare: number;
}

/** On real drives the two shares seldom fall by more than this together, and across most kidnappings they do. */
const JOLT_DROP = 0.25;
const VOUCHED = { onMap: 0.95, lostShare: 0.03 };
const RESTORED_WITHIN = 0.1;
/** With less on the map, or less consent, a refit would snap to whatever is near. */
const TO_UPDATE = { onMap: 0.25, consent: 0.6 };
const FITS_FROM = 0.8;
const SAME_PLACE = { inCutoffs: 2, degrees: 10 };
/** Beyond these, a refit may land a door further on. */
const ADRIFT = { inCutoffs: 1.2, leastM: 0.3, rad: 0.09 };

export class Place {
  estimate: Estimate;
  /** Of the newest scan that showed anything. */
  agreement: Agreement;
  jolt?: Jolt;
  /** Whether the map has not held it for so long that it must be proved again. */
  isAdrift = false;
  /** Since when it has fitted well enough for a search to accept it. */
  fitsSinceS?: number;
  private matchedShare: number;

  constructor(
    private readonly scenes: Scenes,
    moment: Seen,
    start: Estimate,
  ) {
    const fitted = fittedAt(scenes, moment, start);
    this.estimate = fitted;
    this.agreement = fitted.agreement;
    this.matchedShare = moment.matchedShare;
  }

  get pose(): Pose {
    return this.estimate.pose;
  }

  advance(moment: Moment): void {
    const predicted = carriedBy(this.estimate, moment);
    const before = { onMap: this.agreement.onMap, matchedShare: this.matchedShare };
    if (!isSeen(moment)) {
      this.estimate = predicted;
      this.jolt ??= { ...before, kind: "skipped" };
      return;
    }
    const fitted = fittedAt(this.scenes, moment, predicted);
    const { agreement } = fitted;
    // Whatever the scan does not share with the last few, the map has it.
    const isVouchedFor = agreement.onMap >= Math.max(VOUCHED.onMap, this.agreement.onMap - VOUCHED.lostShare);
    const kind = moment.isWrenched ? "moved" : isVouchedFor ? undefined : this.joltKind(moment, agreement);
    if (this.jolt && !moment.isWrenched && isRestored(this.jolt, moment, agreement)) this.jolt = undefined;
    else if (kind) this.jolt = { ...before, ...this.jolt, kind: worseOf(kind, this.jolt?.kind) };
    const isHeld = agreement.onMap >= TO_UPDATE.onMap && consentOf(agreement) >= TO_UPDATE.consent;
    this.estimate = isHeld && (isVouchedFor || moment.continuity !== "doubtful") ? fitted : predicted;
    this.agreement = agreement;
    this.fitsSinceS = agreement.onMap >= FITS_FROM ? (this.fitsSinceS ?? moment.scan.stampS) : undefined;
    this.matchedShare = moment.matchedShare;
    const { covariance } = this.estimate;
    const limitM = Math.max(ADRIFT.leastM, ADRIFT.inCutoffs * moment.sketch.cutoffM);
    this.isAdrift ||= widestAxis(covariance).deviationM > limitM || turnDeviationRad(covariance) > ADRIFT.rad;
  }

  isAt(other: Pose, { sketch }: Seen): boolean {
    const { metres, degrees } = separation(this.pose, other);
    return metres <= SAME_PLACE.inCutoffs * sketch.cutoffM && degrees <= SAME_PLACE.degrees;
  }

  private joltKind({ continuity, drop }: Seen, { onMap, hidden, throughWall }: Agreement): Jolt["kind"] | undefined {
    // Whoever steps in front of the sensor sends no ray through a wall.
    const seesThrough = throughWall - this.agreement.throughWall > JOLT_DROP;
    if (continuity !== "whole") return continuity === "broken" || seesThrough ? "moved" : "skipped";
    const lostShare = this.agreement.onMap - onMap;
    if (lostShare + drop <= JOLT_DROP) return undefined;
    const isOnlyBlocked = hidden - this.agreement.hidden >= Math.max(0.8 * lostShare, 0.05);
    return isOnlyBlocked ? "blocked" : "moved";
  }
}

function isRestored(jolt: Jolt, { continuity, matchedShare }: Seen, { onMap }: Agreement): boolean {
  if (jolt.kind === "moved") return false;
  if (onMap >= Math.max(VOUCHED.onMap, jolt.onMap - VOUCHED.lostShare)) return true;
  const isMatched = continuity === "whole" && matchedShare >= jolt.matchedShare - RESTORED_WITHIN;
  return isMatched && onMap >= jolt.onMap - RESTORED_WITHIN;
}

function worseOf(one: Jolt["kind"], other: Jolt["kind"] | undefined): Jolt["kind"] {
  return other === "moved" ? other : one;
}
