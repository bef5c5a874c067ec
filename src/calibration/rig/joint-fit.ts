// ICP between patches over all of a rig's poses at once. Sensor 0 stays where it is.
import { MATCH, matchPatches, type SurfacePair } from "../features/matches.js";
import { type FitEffort, fitSurfaces, weightOf } from "../features/surface-fit.js";
import { compose, invert, type Pose } from "../../core/geometry/pose.js";
import { degFromRad, multiply, rotate, rotationFromAxisAngle } from "../../core/geometry/rotation.js";
import { solveSymmetric } from "../../core/geometry/symmetric-matrix.js";
import { add, cross, mapAxes, norm, subtract, type Vec3 } from "../../core/geometry/vector.js";
import type { Calibration } from "../result.js";
import type { Edge } from "./graph.js";

const EFFORT: FitEffort = { maxSteps: 20, maxPatches: Infinity, restInSides: 0.005 };
/** A typical distance from a sensor, in sides, which makes turns comparable with shifts. */
const LEVER_IN_SIDES = 10;
const SHRINK = 0.6;
/** Matches within a block of this many sides are taken to share their errors, whichever pair they belong to. */
const BLOCK_IN_SIDES = 6;

export interface SurfaceEdge extends Edge {
  /** One for each capture. */
  readonly surfaces: readonly SurfacePair[];
}

/** Over six motions for each sensor but the first: its position, then turns about it, along the rig's axes. */
interface NormalEquations {
  readonly hessian: Float64Array;
  /** The gradient, split by the block of space that it comes from. */
  readonly gradients: Map<string, Float64Array>;
}

const sideOf = ({ surfaces }: SurfaceEdge): number => surfaces[0].map.sideM;

export const pairPose = (rigFromSensors: readonly Pose[], { parent, child }: Edge): Pose =>
  compose(invert(rigFromSensors[parent]), rigFromSensors[child]);

/** How far off each edge's matches are at its own best fit. A pair that fits closely then counts for more. */
const ownScalesM = (edges: readonly SurfaceEdge[]): number[] =>
  edges.map(({ surfaces, parentFromChild }) => fitSurfaces(surfaces, parentFromChild, EFFORT).scaleM);

function normalEquations(
  edges: readonly SurfaceEdge[],
  rigFromSensors: readonly Pose[],
  scalesM: readonly number[],
): NormalEquations {
  const size = 6 * (rigFromSensors.length - 1);
  const hessian = new Float64Array(size * size);
  const gradients = new Map<string, Float64Array>();
  const blockM = BLOCK_IN_SIDES * Math.max(...edges.map(sideOf));
  for (const [index, edge] of edges.entries()) {
    const { rotation, translation } = rigFromSensors[edge.parent];
    const baseline = subtract(rigFromSensors[edge.child].translation, translation);
    const motions = [edge.child, edge.parent].flatMap((sensor) => [0, 1, 2, 3, 4, 5].map((k) => 6 * (sensor - 1) + k));
    const count = edge.parent === 0 ? 6 : 12;
    for (const [capture, pair] of edge.surfaces.entries()) {
      const matches = matchPatches(pair, pairPose(rigFromSensors, edge));
      const alongRig = (at: number): Vec3 => rotate(rotation, [matches[at], matches[at + 1], matches[at + 2]]);
      for (let at = 0; at < matches.length; at += MATCH.size) {
        const weight = weightOf(matches, at, scalesM[index]) / scalesM[index] ** 2;
        const lever = alongRig(at + MATCH.point);
        const [ofMap, ofScan] = [alongRig(at + MATCH.mapNormal), alongRig(at + MATCH.scanNormal)];
        const normal = mapAxes((axis) => (ofMap[axis] + ofScan[axis]) / 2);
        const away = mapAxes((axis) => -normal[axis]);
        const slopes = normal.concat(cross(subtract(lever, baseline), normal), away, cross(lever, away));
        const block = `${capture} ${mapAxes((axis) => Math.floor((lever[axis] + translation[axis]) / blockM)).join()}`;
        const gradient = gradients.get(block) ?? gradients.set(block, new Float64Array(size)).get(block)!;
        for (let i = 0; i < count; i++) {
          gradient[motions[i]] += weight * slopes[i] * matches[at + MATCH.residual];
          for (let j = 0; j < count; j++) hessian[size * motions[i] + motions[j]] += weight * slopes[i] * slopes[j];
        }
      }
    }
  }
  return { hessian, gradients };
}

function motionOf(motions: readonly number[], sensor: number): { shiftM: Vec3; turnRad: Vec3 } {
  const three = (first: number): Vec3 =>
    mapAxes((axis) => (sensor === 0 ? 0 : motions[6 * (sensor - 1) + first + axis]));
  return { shiftM: three(0), turnRad: three(3) };
}

function gaussNewtonStep({ hessian, gradients }: NormalEquations): number[] {
  const downhill = new Float64Array(Math.sqrt(hessian.length));
  for (const gradient of gradients.values()) gradient.forEach((slope, i) => (downhill[i] -= slope));
  return solveSymmetric(hessian, downhill);
}

/** Undefined when the surfaces that match leave a motion free. */
export function fitJointly(edges: readonly SurfaceEdge[], start: readonly Pose[]): readonly Pose[] | undefined {
  const finalScalesM = ownScalesM(edges);
  const sideM = Math.min(...edges.map(sideOf));
  let rigFromSensors = start;
  for (let step = 0; step < EFFORT.maxSteps; step++) {
    // A loop's whole error starts in one edge, whose matches a narrow scale would take for outliers.
    const scalesM = edges.map((edge, i) => Math.max(finalScalesM[i], (sideOf(edge) / 2) * SHRINK ** step));
    const motions = gaussNewtonStep(normalEquations(edges, rigFromSensors, scalesM));
    if (!motions.every(Number.isFinite)) return undefined;
    let movedM = 0;
    rigFromSensors = rigFromSensors.map(({ rotation, translation }, sensor) => {
      const { shiftM, turnRad } = motionOf(motions, sensor);
      movedM = Math.max(movedM, norm(shiftM) + LEVER_IN_SIDES * sideM * norm(turnRad));
      return { rotation: multiply(rotationFromAxisAngle(turnRad), rotation), translation: add(translation, shiftM) };
    });
    if (movedM < EFFORT.restInSides * sideM && scalesM.every((scaleM, i) => scaleM === finalScalesM[i])) break;
  }
  return rigFromSensors;
}

/** The sandwich estimate for each sensor: the summed squares of how far each block pulls the fit. */
export function jointUncertainties(
  edges: readonly SurfaceEdge[],
  rigFromSensors: readonly Pose[],
): Calibration["uncertainty"][] {
  const { hessian, gradients } = normalEquations(edges, rigFromSensors, ownScalesM(edges));
  const pulls = [...gradients.values()].map((gradient) => solveSymmetric(hessian, gradient));
  const deviations = Array.from({ length: Math.sqrt(hessian.length) }, (_, i) =>
    Math.sqrt(pulls.reduce((sum, pull) => sum + pull[i] ** 2, 0)),
  );
  return rigFromSensors.map((_, sensor) => {
    const { shiftM, turnRad } = motionOf(deviations, sensor);
    return { positionM: shiftM, rotationDeg: mapAxes((axis) => degFromRad(turnRad[axis])) };
  });
}
