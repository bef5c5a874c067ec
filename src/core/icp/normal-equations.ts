import type { Pose } from "../geometry/pose.js";
import { axisAngleFromRotation, multiply, rotationFromAxisAngle, transpose } from "../geometry/rotation.js";
import { solveSymmetric } from "../geometry/symmetric-matrix.js";
import { add } from "../geometry/vector.js";
import type { Crew } from "../wasm/crew.js";
import * as L from "../wasm/layout.js";
import { clampToDomain, type Domain } from "../problem/domain.js";

/** How one ICP iteration pairs and weighs points. */
export interface Matching {
  readonly reachM: number;
  /** Residuals of this size get a quarter of the weight. Infinite for plain least squares. */
  readonly robustScaleM: number;
  /** 0 is point to plane and 1 is point to point. */
  readonly pointWeight: number;
}

/** Sums over matched points, laid out as SUMS_ in layout.ts. Motions are x, y, z, then turns about the pivot. */
export type Sums = Float64Array;

/** Adds the sums of `count` points at `address` to `sums`. */
export function accumulate(
  crew: Crew,
  address: number,
  count: number,
  localFromSample: Pose,
  matching: Matching,
  sums: Sums,
): Sums {
  const { heap, workspace } = crew;
  heap.setAll(L.JOB, L.FIT_POSE, localFromSample.rotation);
  heap.setAll(L.JOB, L.FIT_POSE + 9, localFromSample.translation);
  heap.setJob(L.FIT_REACH, matching.reachM);
  heap.setJob(L.FIT_ROBUST_SCALE, matching.robustScaleM);
  heap.setJob(L.FIT_POINT_WEIGHT, matching.pointWeight);
  heap.setJob(L.JOB_INPUT, address);
  heap.setJob(L.JOB_INPUT_COUNT, count);
  heap.setJob(L.JOB_OUTPUT, workspace.fitSums);
  if (count > L.FIT_CHUNK_POINTS) crew.run(L.TASK_FIT);
  else crew.runAlone(L.TASK_FIT);
  for (let chunk = 0; chunk * L.FIT_CHUNK_POINTS < count; chunk++) {
    for (let i = 0; i < L.SUMS_SIZE; i++) sums[i] += heap.get(workspace.fitSums, chunk * L.SUMS_SIZE + i);
  }
  return sums;
}

export function emptySums(): Sums {
  return new Float64Array(L.SUMS_SIZE);
}

export function hessianOf(sums: Sums): number[] {
  const hessian = new Array<number>(36).fill(0);
  for (let row = 0, slot = L.SUMS_HESSIAN; row < 6; row++) {
    for (let column = row; column < 6; column++) hessian[6 * row + column] = hessian[6 * column + row] = sums[slot++];
  }
  return hessian;
}

export function moved({ rotation, translation }: Pose, motion: readonly number[]): Pose {
  return {
    rotation: multiply(rotationFromAxisAngle([motion[3], motion[4], motion[5]]), rotation),
    translation: add(translation, [motion[0], motion[1], motion[2]]),
  };
}

export function motionBetween(from: Pose, to: Pose): number[] {
  const shift = to.translation.map((value, axis) => value - from.translation[axis]);
  return [...shift, ...axisAngleFromRotation(multiply(to.rotation, transpose(from.rotation)))];
}

/** The motions that the domain never allows, as indices. */
export function lockedMotions(domain: Domain): number[] {
  return [...(domain.fixedZM === undefined ? [] : [2]), ...(domain.maxTiltRad === 0 ? [3, 4] : [])];
}

/** Keeps a step out of directions that the points do not fix. */
const DAMPING = 1e-4;
const STIFFNESS = 1e9;

/** The Gauss-Newton step, kept in the domain. `leverM` is the length that makes turns comparable with shifts. */
export function stepFrom(pose: Pose, sums: Sums, domain: Domain, leverM: number): Pose {
  const hessian = hessianOf(sums);
  const downhill = Array.from({ length: 6 }, (_, i) => -sums[L.SUMS_GRADIENT + i]);
  const unit = (i: number): number => (sums[L.SUMS_WEIGHT] + 1e-6) * (i < 3 ? 1 : leverM * leverM);
  const pin = (i: number, value: number): void => {
    hessian[7 * i] += STIFFNESS * unit(i);
    downhill[i] += STIFFNESS * unit(i) * value;
  };
  for (let i = 0; i < 6; i++) hessian[7 * i] += DAMPING * unit(i);
  for (const i of lockedMotions(domain)) pin(i, 0);
  const step = solveSymmetric(hessian, downhill);
  if (!step.every(Number.isFinite)) return pose;
  const free = moved(pose, step);
  const clamped = clampToDomain(domain, free);
  if (clamped.rotation === free.rotation || domain.maxTiltRad === 0) return clamped;
  // The tilt ran into its limit, so the rest is solved again with the tilt held there.
  const allowed = motionBetween(pose, clamped);
  for (const i of [3, 4]) pin(i, allowed[i]);
  return clampToDomain(domain, moved(pose, solveSymmetric(hessian, downhill)));
}

/** About how far the points move between two poses. */
export function travelM(from: Pose, to: Pose, leverM: number): number {
  let squared = 0;
  for (let i = 0; i < 3; i++) squared += (to.translation[i] - from.translation[i]) ** 2;
  for (let i = 0; i < 9; i++) squared += 0.5 * (leverM * (to.rotation[i] - from.rotation[i])) ** 2;
  return Math.sqrt(squared);
}
