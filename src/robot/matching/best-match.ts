// Matches a scan from each step that the robot may have made, and keeps the likeliest unless another is clearly better.
import { travelM } from "../../core/icp/normal-equations.js";
import { compose, IDENTITY, type Pose } from "../../core/geometry/pose.js";
import { radFromDeg, rotationFromAxisAngle } from "../../core/geometry/rotation.js";
import { levelled, type Prediction } from "./motion-model.js";
import { type Estimate, type Refit, refit } from "./refit.js";
import type { Sketch } from "./sketch.js";
import type { Surface } from "../../core/map/surface.js";
import { roundCovariance } from "./uncertainty.js";

/** Wide, so that the scan decides wherever it can, and the prediction only where it cannot. */
const OPEN_MIND = roundCovariance(0.3, 0.3);
const REACH = { leastM: 0.4, inCutoffs: 2 };
/** A scan that matches this well needs no second opinion. */
export const PLAIN_MATCH = 0.85;
/** Another start must cost this much less, as a share of the likeliest one's cost and as a whole, to be believed. */
const CLEARLY_BETTER = { share: 0.75, by: 0.03 };
const WIDER_TURNS_DEG = [-12, 12, -25, 25];

export function bestMatch(
  surface: Surface,
  sketch: Sketch,
  lastPose: Pose,
  prediction: Prediction,
): { fit: Refit; from: Estimate } {
  const reachM = Math.max(REACH.leastM, REACH.inCutoffs * sketch.cutoffM);
  const startOf = ({ pose }: Estimate): Pose => compose(lastPose, sketch.isFlat ? levelled(pose) : pose);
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
