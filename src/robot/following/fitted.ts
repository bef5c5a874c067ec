// A Kalman filter whose steps are those of the scan odometry, and whose updates are refits to the map.
import { compose, madeExact, type Pose } from "../../core/geometry/pose.js";
import { subtract } from "../../core/geometry/vector.js";
import type { Scenes } from "../../core/map/scene.js";
import { agreementAt } from "../matching/agreement.js";
import type { Agreement } from "../matching/shares.js";
import { levelled } from "../matching/motion-model.js";
import { type Estimate, refit } from "../matching/refit.js";
import {
  inPlane,
  plus,
  roundCovariance,
  shifted,
  turnDeviationRad,
  turned,
  widestAxis,
} from "../matching/uncertainty.js";
import type { Moment, Seen } from "./moment.js";

/** The pose of the body in the map, with what the newest scan says of it. */
export interface Fitted extends Estimate {
  readonly agreement: Agreement;
}

const MAX_REACH_IN_CUTOFFS = 4;

export function carriedBy({ pose, covariance }: Estimate, { step, isFlat }: Moment): Estimate {
  const next = madeExact(compose(pose, step.pose));
  const swung = shifted(covariance, subtract(next.translation, pose.translation));
  const grown = plus(swung, turned(step.covariance, pose.rotation));
  return { pose: next, covariance: isFlat ? inPlane(grown) : grown };
}

/** Against a flat map, a pose is in that map's plane whatever it was given as. */
export function inPlaneOf({ view }: Seen, pose: Pose): Pose {
  return view.floor ? levelled(pose, view.floor.mapZM) : pose;
}

export function fittedAt(scenes: Scenes, moment: Seen, start: Estimate): Fitted {
  const { sketch } = moment;
  const [pose, covariance] = [
    inPlaneOf(moment, start.pose),
    sketch.isFlat ? inPlane(start.covariance) : start.covariance,
  ];
  const spreadM = widestAxis(covariance).deviationM + turnDeviationRad(covariance) * sketch.leverM;
  const reachM = Math.min(sketch.cutoffM + 2 * spreadM, MAX_REACH_IN_CUTOFFS * sketch.cutoffM);
  const scene = scenes.at(pose.translation);
  const fit = refit(scene.surface, sketch, { pose, covariance }, reachM);
  return { pose: fit.pose, covariance: fit.covariance, agreement: agreementAt(scene, sketch, fit.pose) };
}

/** The map's own errors, which no number of scans averages away. */
const MAP_ERROR = { inSpacings: 0.35, rad: 0.005 };

export function publishedCovariance({ covariance }: Estimate, spacingM: number): number[] {
  return plus(covariance, roundCovariance(MAP_ERROR.inSpacings * spacingM, MAP_ERROR.rad));
}
