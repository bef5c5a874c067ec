import { cross, dot, norm, normalized, type Vec3 } from "./vector.js";

/** A 3 x 3 rotation matrix, row by row. */
export type Rotation = readonly [number, number, number, number, number, number, number, number, number];

export interface Quaternion {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly w: number;
}

export const NO_ROTATION: Rotation = [1, 0, 0, 0, 1, 0, 0, 0, 1];

export const radFromDeg = (deg: number): number => (deg * Math.PI) / 180;
export const degFromRad = (rad: number): number => (rad * 180) / Math.PI;

export function rotate(r: Rotation, [x, y, z]: Vec3): Vec3 {
  return [r[0] * x + r[1] * y + r[2] * z, r[3] * x + r[4] * y + r[5] * z, r[6] * x + r[7] * y + r[8] * z];
}

export function transpose(r: Rotation): Rotation {
  return [r[0], r[3], r[6], r[1], r[4], r[7], r[2], r[5], r[8]];
}

export function multiply(a: Rotation, b: Rotation): Rotation {
  const at = (row: number, column: number): number =>
    a[3 * row] * b[column] + a[3 * row + 1] * b[3 + column] + a[3 * row + 2] * b[6 + column];
  return [at(0, 0), at(0, 1), at(0, 2), at(1, 0), at(1, 1), at(1, 2), at(2, 0), at(2, 1), at(2, 2)];
}

/** The quaternion may have any length but zero. */
export function rotationFromQuaternion({ x, y, z, w }: Quaternion): Rotation {
  const s = 2 / (x * x + y * y + z * z + w * w);
  // prettier-ignore
  return [
    1 - s * (y * y + z * z), s * (x * y - z * w), s * (x * z + y * w),
    s * (x * y + z * w), 1 - s * (x * x + z * z), s * (y * z - x * w),
    s * (x * z - y * w), s * (y * z + x * w), 1 - s * (x * x + y * y),
  ];
}

/** The unit quaternion with w >= 0. */
export function quaternionFromRotation(r: Rotation): Quaternion {
  // Each row is the quaternion times one of its own components. The largest component loses the least precision.
  const rows = [
    [1 + r[0] - r[4] - r[8], r[1] + r[3], r[2] + r[6], r[7] - r[5]],
    [r[1] + r[3], 1 - r[0] + r[4] - r[8], r[5] + r[7], r[2] - r[6]],
    [r[2] + r[6], r[5] + r[7], 1 - r[0] - r[4] + r[8], r[3] - r[1]],
    [r[7] - r[5], r[2] - r[6], r[3] - r[1], 1 + r[0] + r[4] + r[8]],
  ];
  let largest = 0;
  for (let i = 1; i < 4; i++) if (rows[i][i] > rows[largest][largest]) largest = i;
  const [x, y, z, w] = rows[largest];
  const s = (w < 0 ? -1 : 1) / Math.sqrt(x * x + y * y + z * z + w * w);
  return { x: x * s, y: y * s, z: z * s, w: w * s };
}

/** The rotation about `axisAngleRad` by its length. */
export function rotationFromAxisAngle(axisAngleRad: Vec3): Rotation {
  const angleRad = norm(axisAngleRad);
  const s = angleRad < 1e-12 ? 0.5 : Math.sin(angleRad / 2) / angleRad;
  const [x, y, z] = axisAngleRad;
  return rotationFromQuaternion({ x: x * s, y: y * s, z: z * s, w: Math.cos(angleRad / 2) });
}

export function axisAngleFromRotation(rotation: Rotation): Vec3 {
  const { x, y, z, w } = quaternionFromRotation(rotation);
  const sine = norm([x, y, z]);
  const s = sine < 1e-12 ? 2 : (2 * Math.atan2(sine, w)) / sine;
  return [x * s, y * s, z * s];
}

export function angleBetweenRad(a: Rotation, b: Rotation): number {
  return norm(axisAngleFromRotation(multiply(a, transpose(b))));
}

/** The shortest rotation that turns one direction into another. Opposite directions turn about x where they can. */
export function shortestRotation(from: Vec3, to: Vec3): Rotation {
  const [a, b] = [normalized(from), normalized(to)];
  const axis = cross(a, b);
  const sine = norm(axis);
  if (sine > 1e-12) {
    const s = Math.atan2(sine, dot(a, b)) / sine;
    return rotationFromAxisAngle([axis[0] * s, axis[1] * s, axis[2] * s]);
  }
  if (dot(a, b) > 0) return NO_ROTATION;
  const [x, y, z] = cross(a, Math.abs(a[1]) < 0.9 ? [0, 1, 0] : [0, 0, 1]);
  return rotationFromQuaternion({ x, y, z, w: 0 });
}

/** About the fixed x, y and z axes in turn, as in ROS. Looking straight up or down, the whole turn is given as yaw. */
export function rollPitchYawRad(r: Rotation): Vec3 {
  const level = Math.hypot(r[0], r[3]);
  const pitch = Math.atan2(-r[6], level);
  return level > 1e-9 ? [Math.atan2(r[7], r[8]), pitch, Math.atan2(r[3], r[0])] : [0, pitch, Math.atan2(-r[1], r[4])];
}
