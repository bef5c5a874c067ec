// The paper searches [-π, π]³ × [-ξ, ξ]³ and assumes that the optimum lies there. These cubes cover a whole domain.
import { quaternionFromRotation, rotate, type Rotation, rotationFromAxisAngle } from "../../geometry/rotation.js";
import { centroid } from "../../geometry/statistics.js";
import { add, mapAxes, norm, scale, subtract, ZERO } from "../../geometry/vector.js";
import type { Domain } from "../../problem/domain.js";
import { reachOf } from "../../problem/objective.js";
import type { Problem } from "../../problem/problem.js";
import type { Cube } from "./cubes.js";

/** Keeps float64 from cutting off a pose that lies on a limit. */
const SLACK = 1e-9;

export function initialRotationCube({ maxTiltRad, maxYawRad }: Domain): Cube {
  const across = Math.PI * Math.sin(maxTiltRad / 2);
  return { centre: ZERO, halfSides: [across, across, Math.PI * Math.sin(maxYawRad / 2)] };
}

/** False only for a cube that lies wholly beyond the π-ball, the tilt limit or the yaw limit. */
export function mayHoldRotations({ maxTiltRad, maxYawRad }: Domain, { centre, halfSides }: Cube): boolean {
  const reachRad = norm(halfSides) + SLACK;
  const { x, y, z, w } = quaternionFromRotation(rotationFromAxisAngle(centre));
  const pastTilt = Math.hypot(x, y) - Math.sin(maxTiltRad / 2);
  const pastYaw = Math.abs(z) * Math.cos(maxYawRad / 2) - w * Math.sin(maxYawRad / 2);
  return norm(centre) - reachRad <= Math.PI && Math.max(pastTilt, pastYaw) <= reachRad / 2;
}

/**
 * With the pivot this far and m more from the map's box, the cost is at least m². The distance to a box is convex, so
 * the kept points cost no less than their mean would. A cutoff spoils that, and then every point must be so far.
 */
function overhangM({ sample, sampleSize, rule, extent }: Problem): number {
  if (reachOf(rule) < Infinity) return extent.maxRadiusM;
  const trimmedPerKept = sampleSize / rule.keptCount - 1;
  return Math.min(extent.maxRadiusM, norm(centroid(sample)) + Math.sqrt(trimmedPerKept) * extent.rmsRadiusM);
}

/**
 * Holds each position that the domain allows, with a rotation within `uncertainty` of the given one, which may cost less
 * than the square of `clearanceM`. Undefined when there is none.
 */
export function initialTranslationCube(
  problem: Problem,
  rotation: Rotation,
  uncertainty: number,
  clearanceM: number,
): Cube | undefined {
  const { map, domain, extent } = problem;
  const reachM = (overhangM(problem) + clearanceM) * (1 + SLACK) + SLACK * extent.maxRadiusM;
  const sensor = rotate(rotation, domain.sampleFromScan.translation);
  const swingM = (uncertainty + SLACK) * norm(sensor);
  const { region, fixedZM } = domain;
  const fixed = (axis: number): number | undefined => (axis === 2 ? fixedZM : undefined);
  const min = mapAxes((axis) =>
    Math.max(
      map.min[axis] - map.origin[axis] - reachM,
      fixed(axis) ?? (region?.min[axis] ?? -Infinity) - sensor[axis] - swingM,
    ),
  );
  const max = mapAxes((axis) =>
    Math.min(
      map.max[axis] - map.origin[axis] + reachM,
      fixed(axis) ?? (region?.max[axis] ?? Infinity) - sensor[axis] + swingM,
    ),
  );
  const halfSides = scale(subtract(max, min), 0.5);
  return Math.min(...halfSides) < 0 ? undefined : { centre: add(min, halfSides), halfSides };
}
