// The place that was confirmed, for as long as it can be carried.
import { distance } from "../../core/geometry/vector.js";
import { consentOf } from "../matching/shares.js";
import type { Witness } from "./confirmation.js";
import { isSeen, type Moment, type Seen } from "./moment.js";
import type { Place } from "./place.js";
import type { FollowRules } from "./rules.js";

/** Why the pose may not be acted on, or `held` when it may. */
export type Footing = "held" | "covered" | "jolted" | "contradicted" | "hidden" | "off_map" | "adrift" | "returning";

/** The least share of a scan on the map, to go on tracking and to take it up again. */
const ON_MAP = { toStay: 0.25, toReturn: 0.35 };
/** More rays through walls than a door that was shut in the map explains. */
const REFUTED_FROM = 0.4;
/** A place that is contradicted again and again, or soon after it was confirmed, may be a look-alike. */
const STRAIN = { mostM: 3, firstM: 2.8, reliefPerM: 0.1 };
const SCANS_TO_RETURN = 3;
/** Far more than scan odometry drifts. */
const DRIFT = { leastM: 1.5, perM: 0.1 };

export class KnownPlace {
  footing: Footing = "held";
  /** Grows while the pose is not held and shrinks while it is, between 0 and `lostAfterS`. */
  doubtS = 0;
  /** Driven since the map last held it. */
  carriedM = 0;
  private goodScans = 0;
  /** Driven against the map, less what has been made good since. */
  private strainM = STRAIN.firstM;

  constructor(readonly place: Place) {}

  advance(moment: Moment, { minTrackingFraction, lostAfterS }: FollowRules): void {
    const from = this.place.pose.translation;
    this.place.advance(moment);
    const footing = this.footingAt(moment, minTrackingFraction);
    this.goodScans = footing === "held" ? this.goodScans + 1 : 0;
    const isReturning = footing === "held" && this.footing !== "held" && this.goodScans < SCANS_TO_RETURN;
    if (footing !== "covered" || this.footing !== "off_map") this.footing = isReturning ? "returning" : footing;
    const isHeld = footing === "held";
    const stepM = distance(from, this.place.pose.translation);
    this.carriedM = isHeld ? 0 : this.carriedM + stepM;
    if (!this.isDiscredited)
      this.strainM = Math.max(0, this.strainM + stepM * (footing === "contradicted" ? 1 : -STRAIN.reliefPerM));
    if (footing === "covered") return;
    this.doubtS = Math.min(Math.max(this.doubtS + (isHeld ? -1 : 1) * moment.elapsedS, 0), lostAfterS);
  }

  isHeldAt(moment: Seen, { minTrackingFraction }: FollowRules): boolean {
    return this.footingAt(moment, minTrackingFraction) === "held";
  }

  /** What it says of a place that a search has proved. It is against one that the robot cannot have driven to. */
  witnessOf(proved: Place, moment: Seen): Witness {
    const { place } = this;
    if (!place.isAdrift && !this.isDiscredited && place.isAt(proved.pose, moment)) return "for";
    if (place.jolt || this.isRefuted) return "none";
    const apartM = distance(place.pose.translation, proved.pose.translation);
    return apartM > DRIFT.leastM + DRIFT.perM * this.carriedM ? "against" : "none";
  }

  /** Whether it is too doubtful to be given as the robot's pose. It is still carried, in case it fits again. */
  isGivenUp({ lostAfterS }: FollowRules): boolean {
    return this.footing !== "held" && (this.footing === "jolted" || this.isRefuted) && this.doubtS >= lostAfterS;
  }

  private get isRefuted(): boolean {
    return this.isDiscredited || this.place.agreement.throughWall > REFUTED_FROM;
  }

  private get isDiscredited(): boolean {
    return this.strainM > STRAIN.mostM;
  }

  private footingAt(moment: Moment, minTrackingFraction: number): Footing {
    const { jolt, agreement, isAdrift } = this.place;
    if (!isSeen(moment)) return "covered";
    if (jolt) return "jolted";
    const isOnMap = agreement.onMap >= (this.footing === "held" ? ON_MAP.toStay : ON_MAP.toReturn);
    const isContradicted = consentOf(agreement) < minTrackingFraction;
    if (this.isDiscredited || (this.isRefuted && isContradicted)) return "contradicted";
    if (!isOnMap) return agreement.hidden > 0.5 && !isAdrift ? "hidden" : "off_map";
    if (isAdrift) return "adrift";
    return isContradicted ? "contradicted" : "held";
  }
}
