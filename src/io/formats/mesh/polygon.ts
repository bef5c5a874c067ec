import earcut from "earcut";
import { InputError } from "../../../core/errors/input-error.js";
import { add, norm, pointAt, subtract, type Vec3, ZERO } from "../../../core/geometry/vector.js";
import { normalOf } from "./mesh.js";

/** Cutting a tangled outline takes more than linear time. */
const MAX_CORNERS = 10_000;

/**
 * Cuts a polygon, which may be concave, into triangles: three places in `corners` for each.
 * Each of `holeStarts` is the place in `corners` where the outline of a hole begins.
 */
export function triangulate(corners: readonly Vec3[], holeStarts: readonly number[]): number[] {
  let normal = ZERO;
  const outline = holeStarts.at(0) ?? corners.length;
  for (let i = 2; i < outline; i++) normal = add(normal, normalOf(corners[0], corners[i - 1], corners[i]));
  const sizes = normal.map(Math.abs);
  // It has no plane to be cut in. The sampler reports corners that are not finite.
  if (!(norm(normal) > 0 && corners.every((corner) => Number.isFinite(norm(corner))))) {
    return corners.slice(2, outline).flatMap((_, i) => [0, i + 1, i + 2]);
  }
  const flattened = sizes.indexOf(Math.max(...sizes));
  const flat = new Float64Array(2 * corners.length);
  corners.forEach((corner, i) => {
    const offset = subtract(corner, corners[0]);
    flat[2 * i] = offset[(flattened + 1) % 3];
    flat[2 * i + 1] = offset[(flattened + 2) % 3];
  });
  return earcut(flat, holeStarts);
}

export function cornersOf(vertices: Float64Array, indices: Uint32Array | readonly number[]): Vec3[] {
  if (indices.length <= MAX_CORNERS) return Array.from(indices, (index) => pointAt(vertices, index));
  throw new InputError(
    `a face has ${indices.length} corners, over the limit of ${MAX_CORNERS}. Export it as triangles.`,
  );
}
