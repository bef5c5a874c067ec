// From the pairs that were accepted to one pose for each sensor: the loops first, then the joint fit.
import { separation } from "../../core/geometry/pose.js";
import { judge } from "../candidates.js";
import { type Detail, surfacePair, type ViewPair } from "../views.js";
import { cyclesOf, routesAlong } from "./graph.js";
import { fitJointly, jointUncertainties, pairPose, type SurfaceEdge } from "./joint-fit.js";
import {
  limitFor,
  refusalForIntrusion,
  refusalForLoops,
  refusalForLooseFit,
  refusalForShift,
  type TriedPair,
} from "./refusals.js";
import type { PoseGap, RigLoop, RigRefusal, RigSensor } from "./result.js";

export interface ViewedPair extends TriedPair {
  readonly views: readonly ViewPair[];
}

export interface SolvedRig {
  readonly loops: readonly RigLoop[];
  readonly refusal?: RigRefusal;
  readonly sensors?: readonly RigSensor[];
  /** In the pairs' order, for those that entered the fit. */
  readonly shifts?: readonly (PoseGap | undefined)[];
}

const sideOf = ({ views }: ViewedPair): number => views[0].parent.coarse.sideM;

/** Takes every pair. Those that were accepted must join all sensors. */
export function solveRig(frames: readonly string[], pairs: readonly ViewedPair[], refine: boolean): SolvedRig {
  const links = pairs.filter(({ calibration }) => calibration.accepted);
  const loops = cyclesOf(links).map(({ sensors, edges, error }) => ({
    frames: sensors.map((sensor) => frames[sensor]),
    error,
    limit: limitFor(edges.map(sideOf)),
  }));
  const open = refusalForLoops(loops);
  if (open) return { loops, refusal: open };

  const edgesAt = (detail: Detail): SurfaceEdge[] =>
    links.map((link) => ({ ...link, surfaces: link.views.map((pair) => surfacePair(pair, refine ? detail : 0)) }));
  const routes = routesAlong(links);
  const chained = frames.map((_, sensor) => routes.get(sensor)!.rigFromSensor);
  // Without a loop no pair has a say in another, so the very transforms that were certified are the joint fit.
  const rough = loops.length > 0 ? fitJointly(edgesAt(1), chained) : chained;
  const rigFromSensors = rough && loops.length > 0 && refine ? fitJointly(edgesAt(2), rough) : rough;
  if (!rigFromSensors) return { loops, refusal: refusalForLooseFit(frames) };

  const shifts = pairs.map((pair) =>
    links.includes(pair) ? separation(pairPose(rigFromSensors, pair), pair.parentFromChild) : undefined,
  );
  const refusals = pairs.map((pair, i) => {
    const shift = shifts[i];
    // One pair may have to take up the whole error of a loop of three.
    if (shift) return refusalForShift(pair, shift, limitFor([pair, pair, pair].map(sideOf)));
    return refusalForIntrusion(pair, judge(pair.views, pairPose(rigFromSensors, pair)).intrusion);
  });
  const uncertainties = jointUncertainties(edgesAt(1), rigFromSensors);
  const isFirm = uncertainties.every(({ positionM }) => positionM.every(Number.isFinite));
  const refusal = refusals.find(Boolean) ?? (isFirm ? undefined : refusalForLooseFit(frames));
  const sensors = frames.map((frame, i) => ({
    frame,
    parentFromChild: rigFromSensors[i],
    uncertainty: uncertainties[i],
  }));
  return { loops, refusal, shifts, sensors: sensors.slice(1) };
}
