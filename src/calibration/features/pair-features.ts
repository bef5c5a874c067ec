// Point pair features (Drost, Ulrich, Navab and Ilic, 2010). Seen from one patch with its normal as the z axis, another
// patch has a height, a radius and a normal that no rigid motion changes, and a bearing that gives the turn about z.
import type { Pose } from "../../core/geometry/pose.js";
import { rotate, shortestRotation } from "../../core/geometry/rotation.js";
import { pointAt, scale, Z_AXIS } from "../../core/geometry/vector.js";
import type { Surface } from "./surface.js";

/** How far apart a pair may be, in patches. */
const REACH = 24;
/** Each component of a normal is rounded to one of five values, and opposite normals count as one. */
const NORMAL_KINDS = 63;
/** The kind of a normal along z. */
const PARALLEL = 2;
export const FEATURE_COUNT = (2 * REACH + 1) * (REACH + 1) * NORMAL_KINDS;
/** A whole turn, in the units of a bearing. */
export const TURN = 256;

/** With `side` -1 the normal is taken the other way round. */
export function patchFromCloud({ points, normals }: Surface, patch: number, side: number): Pose {
  const rotation = shortestRotation(scale(pointAt(normals, patch), side), Z_AXIS);
  return { rotation, translation: scale(rotate(rotation, pointAt(points, patch)), -1) };
}

/** The direction of a unit vector, to a third of a degree, which is several times faster than `Math.atan2`. */
function bearingOf(cos: number, sin: number): number {
  const low = Math.min(Math.abs(cos), Math.abs(sin));
  const withinOctant = (low * (1 + 0.213 * low * low) * TURN) / (2 * Math.PI);
  const withinQuadrant = Math.abs(sin) > Math.abs(cos) ? TURN / 4 - withinOctant : withinOctant;
  const withinHalf = cos < 0 ? TURN / 2 - withinQuadrant : withinQuadrant;
  return ((sin < 0 ? TURN - withinHalf : withinHalf) + 0.5) & (TURN - 1);
}

/**
 * Writes `feature * TURN + bearing` for each partner in reach, from `first` on, and returns where it ended.
 * Partners in the patch's own plane are left out: they are the most common and say the least.
 */
export function listPairs(
  { points, normals, sideM }: Surface,
  { rotation: r, translation: t }: Pose,
  partners: Int32Array,
  pairs: Int32Array,
  first: number,
): number {
  const [r0, r1, r2, r3, r4, r5, r6, r7, r8] = r;
  const [tx, ty, tz] = t;
  const perM = 1 / sideM;
  let end = first;
  for (let i = 0; i < partners.length; i++) {
    const at = 3 * partners[i];
    const x = (r0 * points[at] + r1 * points[at + 1] + r2 * points[at + 2] + tx) * perM;
    const y = (r3 * points[at] + r4 * points[at + 1] + r5 * points[at + 2] + ty) * perM;
    const z = (r6 * points[at] + r7 * points[at + 1] + r8 * points[at + 2] + tz) * perM;
    const squared = x * x + y * y;
    if (squared < 1 || squared + z * z >= REACH * REACH) continue;
    const radius = Math.sqrt(squared);
    const cos = x / radius;
    const sin = y / radius;
    const nx = r0 * normals[at] + r1 * normals[at + 1] + r2 * normals[at + 2];
    const ny = r3 * normals[at] + r4 * normals[at + 1] + r5 * normals[at + 2];
    const nz = r6 * normals[at] + r7 * normals[at + 1] + r8 * normals[at + 2];
    const outward = (2 * (nx * cos + ny * sin) + 2.5) | 0;
    const sideways = (2 * (ny * cos - nx * sin) + 2.5) | 0;
    const normal = Math.abs(25 * outward + 5 * sideways + ((2 * nz + 2.5) | 0) - 62);
    if (normal === PARALLEL && Math.abs(z) < 1 + 0.1 * radius) continue;
    const place = ((z + REACH + 0.5) | 0) * (REACH + 1) + (radius | 0);
    pairs[end++] = (place * NORMAL_KINDS + normal) * TURN + bearingOf(cos, sin);
  }
  return end;
}
