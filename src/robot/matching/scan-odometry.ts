// The robot's own motion, from matching each scan to the last few. The wheels only say where to start.
import { travelM } from "../../core/icp/normal-equations.js";
import { compose, IDENTITY, invert, madeExact, type Pose, separation } from "../../core/geometry/pose.js";
import { radFromDeg, transpose } from "../../core/geometry/rotation.js";
import { agreementAt } from "./agreement.js";
import { consentOf } from "./shares.js";
import { bestMatch, PLAIN_MATCH } from "./best-match.js";
import { levelled, type Prediction, strayOf } from "./motion-model.js";
import { RecentMap } from "./recent-map.js";
import type { Estimate, Refit } from "./refit.js";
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
  /** Whether it fits them worse, and only after a step that nothing predicted: so a like corridor gives itself away. */
  readonly isWrenched: boolean;
  /** How much less of it lies on them than of the last one, beyond what its motion explains. */
  readonly drop: number;
}

export interface Match {
  readonly fit: Refit;
  /** The predicted step that it started from. */
  readonly from: Estimate;
  /** The matched pose in the likeliest predicted one. */
  readonly surprise: Pose;
  /** Whether it fits noticeably worse than the last scan did. */
  readonly isWorse: boolean;
}

const NOTICED_RISE = 0.08;
/** Not all of it, since a kidnapping into a longer corridor looks the same. */
const NEW_VIEW_EXCUSED = 0.7;
const FOLLOWS = { leastMatch: 0.3, leastConsent: 0.75 };
const SUDDEN_DROP = 0.25;
/** On real drives this marks one scan in 7,500, and all but a hundredth of the kidnappings that the shares miss. */
const WRENCH = { perM: 0.5, perRad: 2, leastStray: 0.01, leastRise: 0.02, sum: 0.15 };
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

/** `rise` is that of the cost of matching, since the last scan. */
function isWrench(step: Pose, prediction: Prediction, rise: number): boolean {
  const { metres, rad } = strayOf(step, prediction);
  const stray = WRENCH.perM * metres + WRENCH.perRad * rad;
  return stray > WRENCH.leastStray && rise > WRENCH.leastRise && stray + rise > WRENCH.sum;
}

export class ScanOdometry {
  private readonly recent: RecentMap;
  private trailFromBase = IDENTITY;
  private kept = { trailFromBase: IDENTITY, stampS: -Infinity };
  private matchedShare = PLAIN_MATCH;
  private cost = 1;
  private doubtedSinceS?: number;

  constructor(module: WebAssembly.Module) {
    this.recent = new RecentMap(module);
  }

  /** For a scan that shows nothing. */
  coast({ likeliest }: Prediction, isFlat: boolean): Stride {
    const step = isFlat ? { ...likeliest, pose: levelled(likeliest.pose) } : likeliest;
    this.trailFromBase = compose(this.trailFromBase, step.pose);
    const unmatched = { matchedShare: 0, isJolt: false, isWrenched: false, drop: 0 };
    return { ...unmatched, step, trailFromBase: this.trailFromBase, continuity: "doubtful" };
  }

  /** Changes nothing. The first scan has no match. */
  match(sketch: Sketch, prediction: Prediction): Match | undefined {
    const { scene } = this.recent;
    if (!scene) return undefined;
    const { fit, from } = bestMatch(scene.surface, sketch, this.trailFromBase, prediction);
    const surprise = compose(invert(compose(this.trailFromBase, prediction.likeliest.pose)), fit.pose);
    return { fit, from, surprise, isWorse: fit.cost > this.cost + NOTICED_RISE };
  }

  advance(sketch: Sketch, prediction: Prediction, match: Match | undefined, stampS: number): Stride {
    if (!match) return this.startAfresh(sketch, this.coast(prediction, sketch.isFlat), stampS);
    const { fit, from } = match;
    const { matchedShare } = fit;
    const rays =
      this.matchedShare - matchedShare > NOTICED_RISE ? agreementAt(this.recent.scene!, sketch, fit.pose) : undefined;
    // A door post or a corner that a moving sensor passes uncovers much at once.
    const isMoving = travelM(IDENTITY, from.pose, sketch.leverM) > 0.1 * sketch.cutoffM;
    const drop = this.matchedShare - matchedShare - (rays && isMoving ? NEW_VIEW_EXCUSED * rays.unknown : 0);
    const follows =
      matchedShare >= FOLLOWS.leastMatch && (drop < SUDDEN_DROP || consentOf(rays!) >= FOLLOWS.leastConsent);
    if (!follows) {
      const stride = { ...this.coast(prediction, sketch.isFlat), matchedShare };
      this.doubtedSinceS ??= stampS;
      return stampS - this.doubtedSinceS < MAX_DOUBT_S ? stride : this.startAfresh(sketch, stride, stampS);
    }
    const last = this.trailFromBase;
    this.trailFromBase = sketch.isFlat ? levelled(fit.pose) : madeExact(fit.pose);
    const stepped = compose(invert(last), this.trailFromBase);
    const isWrenched = this.doubtedSinceS === undefined && isWrench(stepped, prediction, fit.cost - this.cost);
    [this.matchedShare, this.cost, this.doubtedSinceS] = [matchedShare, fit.cost, undefined];
    // Scans of the place that it was taken from would pull the next ones askew.
    if (isWrenched) this.recent.clear();
    if (isWrenched || this.isWorthKeeping(sketch, matchedShare, stampS)) this.keep(sketch, stampS);
    const information = turned(fit.information, transpose(last.rotation));
    const step = weighed(stepped, information, from, sketch);
    return {
      step,
      trailFromBase: this.trailFromBase,
      continuity: "whole",
      matchedShare,
      drop,
      isWrenched,
      isJolt: isWrenched || drop >= SUDDEN_DROP,
    };
  }

  private startAfresh(sketch: Sketch, stride: Stride, stampS: number): Stride {
    this.recent.clear();
    [this.matchedShare, this.doubtedSinceS] = [PLAIN_MATCH, undefined];
    this.keep(sketch, stampS);
    return { ...stride, continuity: "broken", matchedShare: PLAIN_MATCH, isJolt: true };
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
