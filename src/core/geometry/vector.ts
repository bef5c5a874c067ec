export type Vec3 = readonly [x: number, y: number, z: number];

/** x, y and z of each point in turn, in metres. */
export type Points = Float32Array | Float64Array;

export const ZERO: Vec3 = [0, 0, 0];
export const Z_AXIS: Vec3 = [0, 0, 1];

export const add = (a: Vec3, b: Vec3): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a: Vec3, factor: number): Vec3 => [a[0] * factor, a[1] * factor, a[2] * factor];
export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vec3): number => Math.sqrt(dot(a, a));
export const distance = (a: Vec3, b: Vec3): number => norm(subtract(a, b));
export const normalized = (a: Vec3): Vec3 => scale(a, 1 / norm(a));

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function pointAt(points: Points, index: number): Vec3 {
  return [points[3 * index], points[3 * index + 1], points[3 * index + 2]];
}

export function mapAxes(value: (axis: number) => number): Vec3 {
  return [value(0), value(1), value(2)];
}

/** The same line, pointing the way of its largest component. */
export function canonicalDirection([x, y, z]: readonly number[]): Vec3 {
  const largest = [x, y, z].reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most));
  return scale([x, y, z], Math.sign(largest));
}
