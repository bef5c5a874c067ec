import { InputError } from "../../../core/errors/input-error.js";
import { IDENTITY, type Pose, transformPoint } from "../../../core/geometry/pose.js";
import { cross, distance, norm, pointAt, subtract, type Vec3 } from "../../../core/geometry/vector.js";

/** Every instance counts, so that a few nested ones cannot stand for hours of work. */
const MAX_TRIANGLES = 50_000_000;
/** Keeps areas finite. */
const MAX_COORDINATE = 1e15;

/** Laid out and composed as a pose, but its matrix may also scale, shear and mirror. */
export type Affine = Pose;

export interface Shape {
  /** x, y and z of each in turn. They need not be finite. */
  readonly vertices: Float64Array;
  /** Three indices into the vertices for each. */
  readonly triangles: Uint32Array;
  /** The vertices that are points in their own right. */
  readonly points: Uint32Array;
}

export interface MeshPart {
  readonly shape: Shape;
  readonly worldFromShape: Affine;
}

export interface Mesh {
  readonly format: string;
  readonly parts: readonly MeshPart[];
  readonly warnings: readonly string[];
}

export const unmoved = (shape: Shape): MeshPart[] => [{ shape, worldFromShape: IDENTITY }];

export function checkTriangleCount(count: number): void {
  if (count <= MAX_TRIANGLES) return;
  throw new InputError(`it has more than ${MAX_TRIANGLES} triangles or points, the limit for a mesh. Simplify it.`);
}

export function vertexOf({ shape, worldFromShape }: MeshPart, index: number): Vec3 {
  const vertex = pointAt(shape.vertices, index);
  return worldFromShape === IDENTITY ? vertex : transformPoint(worldFromShape, vertex);
}

const isUsable = (vertex: Vec3): boolean => norm(vertex) < MAX_COORDINATE;

/** Gives the number of triangles that were left out because a corner is not finite. */
export function forEachTriangle(parts: readonly MeshPart[], visit: (a: Vec3, b: Vec3, c: Vec3) => void): number {
  let unusable = 0;
  for (const part of parts) {
    const { triangles } = part.shape;
    for (let i = 0; i < triangles.length; i += 3) {
      const a = vertexOf(part, triangles[i]);
      const b = vertexOf(part, triangles[i + 1]);
      const c = vertexOf(part, triangles[i + 2]);
      if (isUsable(a) && isUsable(b) && isUsable(c)) visit(a, b, c);
      else unusable++;
    }
  }
  return unusable;
}

/** As long as twice the triangle's area. */
export const normalOf = (a: Vec3, b: Vec3, c: Vec3): Vec3 => cross(subtract(b, a), subtract(c, a));
export const areaOf = (a: Vec3, b: Vec3, c: Vec3): number => norm(normalOf(a, b, c)) / 2;
export const lengthOf = (a: Vec3, b: Vec3, c: Vec3): number => Math.max(distance(a, b), distance(b, c), distance(c, a));
