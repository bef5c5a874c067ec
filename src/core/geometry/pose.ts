import {
  angleBetweenRad,
  degFromRad,
  multiply,
  NO_ROTATION,
  quaternionFromRotation,
  rotationFromQuaternion,
  rotate,
  type Rotation,
  transpose,
} from "./rotation.js";
import { add, distance, type Points, scale, type Vec3, ZERO } from "./vector.js";

/** A rigid transform. One named `aFromB` takes a point in frame b to `rotation * point + translation` in frame a. */
export interface Pose {
  readonly rotation: Rotation;
  readonly translation: Vec3;
}

export const IDENTITY: Pose = { rotation: NO_ROTATION, translation: ZERO };

export function transformPoint(aFromB: Pose, pointInB: Vec3): Vec3 {
  return add(rotate(aFromB.rotation, pointInB), aFromB.translation);
}

export function transformPoints({ rotation: r, translation: t }: Pose, points: Points): Float64Array {
  const moved = new Float64Array(points.length);
  for (let i = 0; i < points.length; i += 3) {
    const x = points[i];
    const y = points[i + 1];
    const z = points[i + 2];
    moved[i] = r[0] * x + r[1] * y + r[2] * z + t[0];
    moved[i + 1] = r[3] * x + r[4] * y + r[5] * z + t[1];
    moved[i + 2] = r[6] * x + r[7] * y + r[8] * z + t[2];
  }
  return moved;
}

export function compose(aFromB: Pose, bFromC: Pose): Pose {
  return {
    rotation: multiply(aFromB.rotation, bFromC.rotation),
    translation: transformPoint(aFromB, bFromC.translation),
  };
}

export function invert(aFromB: Pose): Pose {
  const rotation = transpose(aFromB.rotation);
  return { rotation, translation: scale(rotate(rotation, aFromB.translation), -1) };
}

/** Without the rounding that a long chain of poses gathers in its rotation. */
export function madeExact({ rotation, translation }: Pose): Pose {
  return { rotation: rotationFromQuaternion(quaternionFromRotation(rotation)), translation };
}

/** How far apart two poses put the point `at`, and the angle between their rotations. */
export function separation(a: Pose, b: Pose, at: Vec3 = ZERO): { metres: number; degrees: number } {
  return {
    metres: distance(transformPoint(a, at), transformPoint(b, at)),
    degrees: degFromRad(angleBetweenRad(a.rotation, b.rotation)),
  };
}

/** The 4 x 4 homogeneous matrix, as rows. */
export function matrixFromPose({ rotation, translation }: Pose): number[][] {
  return [...translation.map((shift, row) => [...rotation.slice(3 * row, 3 * row + 3), shift]), [0, 0, 0, 1]];
}

export function poseFromMatrix([a, b, c]: readonly (readonly number[])[]): Pose {
  return { rotation: [a[0], a[1], a[2], b[0], b[1], b[2], c[0], c[1], c[2]], translation: [a[3], b[3], c[3]] };
}
