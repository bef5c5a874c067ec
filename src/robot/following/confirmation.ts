// When a proved place may be acted on. A proof covers the map, and only later scans can rule out a look-alike outside it.
import type { LocateResult } from "../../core/certificate/result.js";
import { type Pose, separation } from "../../core/geometry/pose.js";
import { type Agreement, consentOf } from "../matching/shares.js";
import type { Sketch } from "../matching/sketch.js";
import type { Seen } from "./moment.js";
import type { Place } from "./place.js";

/** What else speaks of the place: a pose that was known or given agrees with it, nothing, or the carried pose rules it out. */
export type Witness = "for" | "none" | "against";

/** Distances here are in laps of this many cutoffs: a metre for a laser in a 5 cm grid. */
const LAP = { inCutoffs: 4, leastM: 0.5 };
/** A turn by this much shows a narrow sensor as much as a lap does. */
const LAP_DEG = 60;
/** Less is the jitter of a robot that stands. */
const LEAST_LAPS = 0.1;

/** More for `none` would delay every start, and still not rule out a place that is alike for metres. */
const CREDIT_NEEDED = { for: 0.1, none: 0.8, against: 4 };
/** A scan earns nothing under `from`, and then by the cube, since look-alikes often fit well but seldom nearly perfectly. */
const QUALITY = { from: 0.7, perHidden: 0.6, perUnknown: 0.5, perThroughWall: 7 };
/** A scan of fewer points shows one corner, and any corner fits it. */
const FULL_SAMPLE = 60;
/** Where much has changed, no scan earns credit. Such a place must hold for long, and be proved again on the way. */
const LONG_WAY = { laps: { for: 1, none: 6, against: 18 }, onMap: 0.55, consent: 0.88 };
/** To overrule the carried pose, a place must hold over more ground than any one room, which may have a copy. */
const OVERRULING_LAPS = 10;
/** After the first a new proof is sought, and after the second the old one no longer counts. */
const PROOF_LASTS_LAPS = { fresh: 2.5, valid: 4 };

/** The shares do most of the work: a look-alike that fits this well is seldom undone by a larger lead. */
const STANDING = {
  seconds: 0.3,
  scans: 2,
  leads: 1.3,
  onMap: 0.94,
  throughWall: 0.025,
  costShare: 0.1,
  sampleSize: 36,
};
const NO_STAND = { seconds: 0, scans: 0, onMap: 0, throughWall: 0, isAsked: false, isOverwhelming: false };

function creditPerLap({ onMap, hidden, unknown, throughWall }: Agreement, sampleSize: number): number {
  const quality =
    onMap + QUALITY.perHidden * hidden + QUALITY.perUnknown * unknown - QUALITY.perThroughWall * throughWall;
  return Math.max(0, (quality - QUALITY.from) / (1 - QUALITY.from)) ** 3 * Math.min(1, sampleSize / FULL_SAMPLE);
}

const lapMOf = ({ cutoffM }: Sketch): number => Math.max(LAP.inCutoffs * cutoffM, LAP.leastM);

function lapsBetween(from: Pose, { trailFromBase, sketch }: Seen): number {
  const { metres, degrees } = separation(from, trailFromBase);
  return Math.max(metres / lapMOf(sketch), (sketch.narrowness * degrees) / LAP_DEG);
}

const costShareOf = ({ certificate }: LocateResult): number => certificate.upperBound / certificate.cutoffM ** 2;

/** A `unique` result, and what the scans that were not in it have said since. */
export class Trial {
  private credit = 0;
  private goodLaps = 0;
  private lapsSinceProof = 0;
  private trailFromLast: Pose;
  private readonly trailFromFirst: Pose;
  /** The farthest that it has got from there. */
  private reachLaps = 0;
  /** Since the robot last moved, with the means of its scans' shares. */
  private stand = { ...NO_STAND };

  constructor(
    private proof: LocateResult,
    now: Seen,
  ) {
    this.trailFromFirst = this.trailFromLast = now.trailFromBase;
  }

  /** `isOverwhelming` is for the answer to `leadWanted`. */
  renew(proof: LocateResult, isOverwhelming: boolean): void {
    [this.proof, this.lapsSinceProof] = [proof, 0];
    this.stand.isOverwhelming = isOverwhelming && this.stand.isAsked && costShareOf(proof) <= STANDING.costShare;
  }

  advance(moment: Seen, { agreement }: Place): void {
    // One leap is one scan's evidence, however far it went.
    const laps = Math.min(lapsBetween(this.trailFromLast, moment), 0.5);
    if (laps >= LEAST_LAPS) {
      const isGood = agreement.onMap >= LONG_WAY.onMap && consentOf(agreement) >= LONG_WAY.consent;
      this.credit += laps * creditPerLap(agreement, moment.sketch.sample.length / 3);
      this.goodLaps = Math.max(0, this.goodLaps + (isGood ? laps : -laps / 2));
      this.lapsSinceProof += laps;
      const fromFirstM = separation(this.trailFromFirst, moment.trailFromBase).metres;
      this.reachLaps = Math.max(this.reachLaps, fromFirstM / lapMOf(moment.sketch));
      this.trailFromLast = moment.trailFromBase;
      this.stand = { ...NO_STAND };
      return;
    }
    this.stand.seconds += moment.elapsedS;
    this.stand.scans++;
    // A mean that forgets, so that someone who has walked away no longer counts.
    const weight = 1 / Math.min(this.stand.scans, 4);
    this.stand.onMap += weight * (agreement.onMap - this.stand.onMap);
    this.stand.throughWall += weight * (agreement.throughWall - this.stand.throughWall);
  }

  isPassed(witness: Witness): boolean {
    if (witness === "against" && this.reachLaps < OVERRULING_LAPS) return false;
    if (this.credit >= CREDIT_NEEDED[witness] || this.goodLaps >= LONG_WAY.laps[witness]) return true;
    if (witness === "for") return this.isStanding && consentOf(this.stand) >= LONG_WAY.consent;
    return witness === "none" && this.isStandingClear && this.stand.isOverwhelming;
  }

  /** All that it has earned lapses with it, since a look-alike may go on half fitting for a long way. */
  get hasLapsed(): boolean {
    return this.lapsSinceProof > PROOF_LASTS_LAPS.valid;
  }

  get isStale(): boolean {
    return this.lapsSinceProof > PROOF_LASTS_LAPS.fresh;
  }

  /** For a robot that stands in plain view of its place, once: the lead that a further search must prove. */
  leadWanted(): number | undefined {
    if (this.stand.isAsked || !this.isStandingClear) return undefined;
    this.stand.isAsked = true;
    return Math.min(1, STANDING.leads * this.proof.certificate.lead);
  }

  /** For when that search was cancelled. */
  askAgain(): void {
    this.stand.isAsked = this.stand.isOverwhelming;
  }

  private get isStanding(): boolean {
    return this.stand.seconds >= STANDING.seconds && this.stand.scans >= STANDING.scans;
  }

  private get isStandingClear(): boolean {
    const { onMap, throughWall } = this.stand;
    const isClear = onMap >= STANDING.onMap && throughWall <= STANDING.throughWall;
    return this.isStanding && isClear && this.proof.certificate.sampleSize >= STANDING.sampleSize;
  }
}
