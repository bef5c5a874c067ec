import type { Pose } from "../../core/geometry/pose.js";
import type { Vec3 } from "../../core/geometry/vector.js";
import type { Surface } from "./surface.js";

/** Two surfaces that one transform should lay on each other. */
export interface SurfacePair {
  readonly map: Surface;
  readonly scan: Surface;
  /** Both were seen from their frames' origins, so the front of one patch cannot match the back of another. */
  readonly isOneSided: boolean;
}

/** Patches whose normals are farther apart than about 37° are different surfaces. */
const MIN_COSINE = 0.8;

/** For each match: the scan's patch, the signed distance, both thicknesses summed, then three vectors in the map's frame. */
export const MATCH = { patch: 0, residual: 1, thickness: 2, point: 3, mapNormal: 6, scanNormal: 9, size: 12 } as const;

let scratch = new Float64Array(0);

/** Pairs every `stride`th patch of the scan with the map's patch beside it. The next call writes over the result. */
export function matchPatches({ map, scan, isOneSided }: SurfacePair, mapFromScan: Pose, stride = 1): Float64Array {
  if (scratch.length < MATCH.size * scan.count) scratch = new Float64Array(MATCH.size * scan.count);
  const matches = scratch;
  const [r0, r1, r2, r3, r4, r5, r6, r7, r8] = mapFromScan.rotation;
  const [tx, ty, tz] = mapFromScan.translation;
  const { points, normals } = scan;
  let end = 0;
  for (let patch = 0; patch < scan.count; patch += stride) {
    const at = 3 * patch;
    const x = r0 * points[at] + r1 * points[at + 1] + r2 * points[at + 2] + tx;
    const y = r3 * points[at] + r4 * points[at + 1] + r5 * points[at + 2] + ty;
    const z = r6 * points[at] + r7 * points[at + 1] + r8 * points[at + 2] + tz;
    const partner = map.patchNear(x, y, z);
    if (partner < 0) continue;
    const mx = map.normals[3 * partner];
    const my = map.normals[3 * partner + 1];
    const mz = map.normals[3 * partner + 2];
    const sx = r0 * normals[at] + r1 * normals[at + 1] + r2 * normals[at + 2];
    const sy = r3 * normals[at] + r4 * normals[at + 1] + r5 * normals[at + 2];
    const sz = r6 * normals[at] + r7 * normals[at + 1] + r8 * normals[at + 2];
    const cosine = mx * sx + my * sy + mz * sz;
    const side = cosine < 0 && !isOneSided ? -1 : 1;
    if (side * cosine < MIN_COSINE) continue;
    // Along the mean of both normals, the distance is zero on a curved surface too.
    const twice =
      (mx + side * sx) * (x - map.points[3 * partner]) +
      (my + side * sy) * (y - map.points[3 * partner + 1]) +
      (mz + side * sz) * (z - map.points[3 * partner + 2]);
    matches[end++] = patch;
    matches[end++] = twice / 2;
    matches[end++] = map.thickness[partner] + scan.thickness[patch];
    matches[end++] = x;
    matches[end++] = y;
    matches[end++] = z;
    matches[end++] = mx;
    matches[end++] = my;
    matches[end++] = mz;
    matches[end++] = side * sx;
    matches[end++] = side * sy;
    matches[end++] = side * sz;
  }
  return matches.subarray(0, end);
}

/** A patch this far from its partner, in sides, no longer counts as lying on it. */
const AGREEMENT_REACH = 0.5;

/** How much of the scan lies on the map: the sum of the patches' weights, each fading with its distance. */
export function agreement(pair: SurfacePair, mapFromScan: Pose, weights: Float64Array): number {
  const matches = matchPatches(pair, mapFromScan);
  const reachM = AGREEMENT_REACH * pair.map.sideM;
  let sum = 0;
  for (let at = 0; at < matches.length; at += MATCH.size) {
    const share = matches[at + MATCH.residual] / reachM;
    sum += weights[matches[at + MATCH.patch]] * Math.max(0, 1 - share * share);
  }
  return sum;
}

const PLANE_PROBES = 256;

/** Weights that sum to 1, under which a plane counts by the root of its area. Any wall lies well on any other. */
export function distinctiveness({ count, points, normals, sideM }: Surface): Float64Array {
  const stride = Math.ceil(count / PLANE_PROBES);
  const weights = new Float64Array(count);
  let total = 0;
  for (let a = 0; a < 3 * count; a += 3) {
    const nx = normals[a];
    const ny = normals[a + 1];
    const nz = normals[a + 2];
    const offset = nx * points[a] + ny * points[a + 1] + nz * points[a + 2];
    let alike = 0;
    for (let b = 0; b < 3 * count; b += 3 * stride) {
      if (Math.abs(nx * normals[b] + ny * normals[b + 1] + nz * normals[b + 2]) < 0.94) continue;
      if (Math.abs(nx * points[b] + ny * points[b + 1] + nz * points[b + 2] - offset) < sideM) alike += stride;
    }
    total += weights[a / 3] = 1 / Math.sqrt(8 + alike);
  }
  return weights.map((weight) => weight / total);
}

/** Point to plane: writes how a match's residual changes with x, y, z and the turns about `pivot`. */
export function writeRow(row: Float64Array, matches: Float64Array, at: number, pivot: Vec3): void {
  const x = matches[at + MATCH.point] - pivot[0];
  const y = matches[at + MATCH.point + 1] - pivot[1];
  const z = matches[at + MATCH.point + 2] - pivot[2];
  const nx = (row[0] = (matches[at + MATCH.mapNormal] + matches[at + MATCH.scanNormal]) / 2);
  const ny = (row[1] = (matches[at + MATCH.mapNormal + 1] + matches[at + MATCH.scanNormal + 1]) / 2);
  const nz = (row[2] = (matches[at + MATCH.mapNormal + 2] + matches[at + MATCH.scanNormal + 2]) / 2);
  row[3] = y * nz - z * ny;
  row[4] = z * nx - x * nz;
  row[5] = x * ny - y * nx;
}
