// Point-to-plane ICP from a predicted pose, weighed against that prediction: one update of an iterated Kalman filter.
import { motionBetween, moved, travelM } from "../../core/icp/normal-equations.js";
import type { Pose } from "../../core/geometry/pose.js";
import { eigenpairs, solveSymmetric } from "../../core/geometry/symmetric-matrix.js";
import { pairUp, type Pairing } from "./pairing.js";
import type { Sketch } from "./sketch.js";
import type { Surface } from "../../core/map/surface.js";
import { inverseOf, type Matrix6, plus } from "./uncertainty.js";

/** The base's pose in a surface's frame, and how far off it may be. */
export interface Estimate {
  readonly pose: Pose;
  readonly covariance: Matrix6;
}

export interface Refit extends Estimate {
  /** The inverse covariance that the scan alone gives. It is zero along a bare corridor. */
  readonly information: Matrix6;
  /** The share of the sample that lies on the surface, and its mean cost from 0 to 1. */
  readonly matchedShare: number;
  readonly cost: number;
}

const MAX_STEPS = 14;
const SHRINK = 0.6;
/** The robust scale ends at this share of the cutoff. */
const LAST_SCALE = 0.3;
/** No surface is known better than this share of the cutoff. */
const LEAST_NOISE = 0.04;
/** Neighbouring returns share their errors, so a scan is worth no more than this many independent ones. */
const INDEPENDENT_POINTS = { flat: 24, solid: 48 };
/** Noisy normals make even a bare corridor seem to hold the pose. This many times what their noise explains is taken off. */
const NOISE_FLOOR = 3;
const FREE_MOTIONS = { flat: [0, 1, 5], solid: [0, 1, 2, 3, 4, 5] };

/** The normal equations in units of information, without the directions that only noise fixes. */
function weigh(pairing: Pairing, { isFlat, leverM, cutoffM }: Sketch): { information: number[]; gradient: number[] } {
  const { hessian, weight, squares, normalVariance } = pairing;
  const kind = isFlat ? "flat" : "solid";
  const free = FREE_MOTIONS[kind];
  const units = free.map((motion) => (motion < 3 ? 1 : leverM));
  const variance = Math.max(squares / Math.max(weight, 1), (LEAST_NOISE * cutoffM) ** 2);
  const share = Math.min(1, INDEPENDENT_POINTS[kind] / Math.max(weight, 1)) / variance;
  const information = new Array<number>(36).fill(0);
  const gradient = new Array<number>(6).fill(0);
  const scaled = free.flatMap((a, i) => free.map((b, j) => hessian[6 * a + b] / (units[i] * units[j])));
  for (const { value, vector } of eigenpairs(scaled)) {
    const kept = value - NOISE_FLOOR * normalVariance - 1e-6 * weight;
    if (!(kept > 0)) continue;
    const slope = free.reduce((sum, a, i) => sum + (vector[i] * pairing.gradient[a]) / units[i], 0);
    for (let i = 0; i < free.length; i++) {
      const along = share * kept * vector[i] * units[i];
      gradient[free[i]] += (along * slope) / value;
      for (let j = 0; j < free.length; j++) information[6 * free[i] + free[j]] += along * vector[j] * units[j];
    }
  }
  return { information, gradient };
}

/** `reachM` is how far the prediction may have put a return from its surface. */
export function refit(surface: Surface, sketch: Sketch, predicted: Estimate, reachM: number): Refit {
  const { cutoffM, leverM, sample } = sketch;
  const prior = inverseOf(predicted.covariance);
  const hints = new Int32Array(sample.length / 3).fill(-1);
  const lastScaleM = LAST_SCALE * cutoffM;
  let { pose } = predicted;
  for (let step = 1, scaleM = Math.max(reachM / 2, lastScaleM); ; step++) {
    const pairing = pairUp(surface, sketch, pose, scaleM, hints);
    const { information, gradient } = weigh(pairing, sketch);
    const total = plus(information, prior);
    const strayed = motionBetween(predicted.pose, pose);
    const downhill = gradient.map((slope, i) => strayed.reduce((sum, by, j) => sum - prior[6 * i + j] * by, -slope));
    const motion = solveSymmetric(total, downhill);
    const free = FREE_MOTIONS[sketch.isFlat ? "flat" : "solid"];
    const from = pose;
    if (motion.every(Number.isFinite))
      pose = moved(
        from,
        motion.map((by, i) => (free.includes(i) ? by : 0)),
      );
    const steppedM = travelM(from, pose, leverM);
    if (step === MAX_STEPS || (scaleM === lastScaleM && steppedM < 0.01 * cutoffM)) {
      return {
        pose,
        covariance: inverseOf(total),
        information,
        matchedShare: pairing.matchedShare,
        cost: pairing.cost,
      };
    }
    if (steppedM < 0.25 * scaleM) scaleM = Math.max(SHRINK * scaleM, lastScaleM);
  }
}
