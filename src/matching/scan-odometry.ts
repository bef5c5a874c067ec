// The robot's own motion, from matching each scan to the last few. The wheels only say where to start.
import { travelM } from "../fit/normal-equations.js";
import { compose, IDENTITY, invert, madeExact, type Pose, separation } from "../geometry/pose.js";
import { radFromDeg, rotationFromAxisAngle, transpose } from "../geometry/rotation.js";
import { agreementAt, consentOf, type Scene } from "./agreement.js";
import { levelled, type Prediction } from "./motion-model.js";
import { RecentMap } from "./recent-map.js";
import { type Estimate, type Refit, refit } from "./refit.js";
import type { Sketch } from "./sketch.js";
import { inverseOf, type Matrix6, plus, roundCovariance, turned } from "./uncertainty.js";

/**
 * Whether a scan follows from those before it. It is `doubtful` for a while before it is `broken`, since someone may
 * only have stepped in front of the sensor.
 */
export type Continuity = "whole" | "doubtful" | "broken";

export interface Stride {
  /** The base's new pose in its last one. */
  readonly step: Estimate;
  /** The base in a frame that drifts slowly, and means nothing across a break. */
  readonly trailFromBase: Pose;
  readonly continuity: Continuity;
  /** The share of the scan that lies on the last few. */
  readonly matchedShare: number;
  /** Whether the scans before this one may be from another place. */
  readonly isJolt: boolean;
}

/** Wide, so that the scan decides wherever it can, and the prediction only where it cannot. */
const OPEN_MIND = roundCovariance(0.3, 0.3);
const REACH = { leastM: 0.4, inCutoffs: 2 };
/** A scan that matches this well needs no second opinion. */
const PLAIN_MATCH = 0.85;
/** Another start must cost this much less, as a share of the likeliest one's cost and as a whole, to be believed. */
const CLEARLY_BETTER = { share: 0.75, by: 0.03 };
const WIDER_TURNS_DEG = [-12, 12, -25, 25];
const FOLLOWS = { leastMatch: 0.3, leastConsent: 0.75 };
const SUDDEN_DROP = 0.25;
const MAX_DOUBT_S = 1;
/** A scan joins the recent map after this much motion, or when it shows this little of it. */
const KEPT_AFTER = { inCutoffs: 1, degrees: 10, match: 0.75, seconds: 0.5 };

/** Scans that are matched to the same few share their errors, so those add up with the way and not with their number. */
const MAX_SHARING_SCANS = 100;

/** The covariance of a step that was matched, starting from a prediction. */
function weighed(pose: Pose, information: Matrix6, predicted: Estimate, { cutoffM, leverM }: Sketch): Estimate {
  // A prediction that is wrong where the scan can tell is no better where it cannot.
  const { metres, degrees } = separation(pose, predicted.pose);
  const prior = inverseOf(plus(predicted.covariance, roundCovariance(metres, radFromDeg(degrees)), 0.25));
  const sharing = Math.min(Math.max(cutoffM / travelM(IDENTITY, pose, leverM / 4), 1), MAX_SHARING_SCANS);
  return { pose, covariance: inverseOf(plus(prior, information, sharing)) };
}

export class ScanOdometry {
  private readonly recent: RecentMap;
  private trailFromBase = IDENTITY;
  private kept = { trailFromBase: IDENTITY, stampS: -Infinity };
  private matchedShare = PLAIN_MATCH;
  private doubtedSinceS?: number;

  constructor(module: WebAssembly.Module) {
    this.recent = new RecentMap(module);
  }

  /** For a scan that shows nothing. */
  coast({ likeliest }: Prediction, isFlat: boolean): Stride {
    const step = isFlat ? { ...likeliest, pose: levelled(likeliest.pose) } : likeliest;
    this.trailFromBase = compose(this.trailFromBase, step.pose);
    return { step, trailFromBase: this.trailFromBase, continuity: "doubtful", matchedShare: 0, isJolt: false };
  }

  advance(sketch: Sketch, prediction: Prediction, stampS: number): Stride {
    const { scene } = this.recent;
    if (!scene) return this.startAfresh(sketch, this.coast(prediction, sketch.isFlat), stampS);
    const { fit, from } = this.bestMatch(scene, sketch, prediction);
    const { matchedShare } = fit;
    const drop = this.matchedShare - matchedShare;
    const follows =
      matchedShare >= FOLLOWS.leastMatch &&
      (drop < SUDDEN_DROP || consentOf(agreementAt(scene, sketch, fit.pose)) >= FOLLOWS.leastConsent);
    if (!follows) {
      const stride = { ...this.coast(prediction, sketch.isFlat), matchedShare };
      this.doubtedSinceS ??= stampS;
      return stampS - this.doubtedSinceS < MAX_DOUBT_S ? stride : this.startAfresh(sketch, stride, stampS);
    }
    const last = this.trailFromBase;
    this.trailFromBase = sketch.isFlat ? levelled(fit.pose) : madeExact(fit.pose);
    [this.matchedShare, this.doubtedSinceS] = [matchedShare, undefined];
    if (this.isWorthKeeping(sketch, matchedShare, stampS)) this.keep(sketch, stampS);
    const information = turned(fit.information, transpose(last.rotation));
    const step = weighed(compose(invert(last), this.trailFromBase), information, from, sketch);
    return { step, trailFromBase: this.trailFromBase, continuity: "whole", matchedShare, isJolt: drop >= SUDDEN_DROP };
  }

  private startAfresh(sketch: Sketch, stride: Stride, stampS: number): Stride {
    this.recent.clear();
    [this.matchedShare, this.doubtedSinceS] = [PLAIN_MATCH, undefined];
    this.keep(sketch, stampS);
    return { ...stride, continuity: "broken", matchedShare: PLAIN_MATCH, isJolt: true };
  }

  private bestMatch({ surface }: Scene, sketch: Sketch, prediction: Prediction): { fit: Refit; from: Estimate } {
    const reachM = Math.max(REACH.leastM, REACH.inCutoffs * sketch.cutoffM);
    const startOf = ({ pose }: Estimate): Pose => compose(this.trailFromBase, sketch.isFlat ? levelled(pose) : pose);
    const match = (from: Estimate): { fit: Refit; from: Estimate } => ({
      fit: refit(surface, sketch, { pose: startOf(from), covariance: OPEN_MIND }, reachM),
      from,
    });
    const { likeliest, others } = prediction;
    const first = match(likeliest);
    let best = first;
    const tried = [startOf(likeliest)];
    const consider = (from: Estimate): void => {
      const isNear = (pose: Pose): boolean => travelM(pose, startOf(from), sketch.leverM) < sketch.cutoffM / 2;
      if (tried.some(isNear)) return;
      tried.push(startOf(from));
      const other = match(from);
      const bar = Math.min(CLEARLY_BETTER.share * first.fit.cost, first.fit.cost - CLEARLY_BETTER.by);
      if (other.fit.cost < Math.min(bar, best.fit.cost)) best = other;
    };
    if (sketch.isFlat || first.fit.matchedShare < PLAIN_MATCH) others.forEach(consider);
    for (const degrees of best.fit.matchedShare < 0.6 ? WIDER_TURNS_DEG : []) {
      const turn = { ...IDENTITY, rotation: rotationFromAxisAngle([0, 0, radFromDeg(degrees)]) };
      consider({ pose: compose(likeliest.pose, turn), covariance: OPEN_MIND });
    }
    return best;
  }

  private isWorthKeeping({ cutoffM }: Sketch, matchedShare: number, stampS: number): boolean {
    const { metres, degrees } = separation(this.kept.trailFromBase, this.trailFromBase);
    if (metres >= KEPT_AFTER.inCutoffs * cutoffM || degrees >= KEPT_AFTER.degrees) return true;
    return matchedShare < KEPT_AFTER.match && stampS - this.kept.stampS >= KEPT_AFTER.seconds;
  }

  private keep(sketch: Sketch, stampS: number): void {
    this.recent.add(sketch, this.trailFromBase);
    this.kept = { trailFromBase: this.trailFromBase, stampS };
  }
}
