// A cloud as small flat patches, one for each voxel in which its points show a surface.
import { centroid } from "../../core/geometry/statistics.js";
import { type Vec3, ZERO } from "../../core/geometry/vector.js";
import { CellIndex } from "../../core/geometry/cell-index.js";
import { Plane } from "./plane.js";
import { MOMENTS, type Voxels } from "../../core/geometry/voxels.js";

const MIN_PLANE_POINTS = 8;
/** Ratios of variances. Under the first the points are a line, such as one ring of a LiDAR; over the second, a lump. */
const LINE_SHAPE = 0.06;
const FLAT_SHAPE = 0.08;
/** Sparse and noisy parts get their plane from a neighbourhood up to this many times doubled. */
const WIDENINGS = 2;

/** Fits the narrowest neighbourhood that is flat, or else the narrowest that is no line. */
function fitPlane(narrowest: Voxels, x: number, y: number, z: number, sums: Float64Array, plane: Plane): boolean {
  let fallback: Voxels | undefined;
  for (let widened = 0, voxels = narrowest; widened <= WIDENINGS; widened++, voxels = voxels.coarser) {
    voxels.sumAround(x, y, z, sums);
    if (sums[0] < MIN_PLANE_POINTS || !plane.fit(sums) || plane.middle < LINE_SHAPE * plane.most) continue;
    if (plane.least < FLAT_SHAPE * plane.middle) return true;
    fallback ??= voxels;
  }
  fallback?.sumAround(x, y, z, sums);
  return fallback !== undefined && plane.fit(sums);
}

export class Surface {
  readonly count: number;
  /** The side of a patch. */
  readonly sideM: number;
  readonly points: Float64Array;
  /** They face the frame's origin, which is the side that was seen if a sensor stood there. */
  readonly normals: Float64Array;
  /** The variance of each patch's neighbourhood along its normal, in m²: noise and roughness together. */
  readonly thickness: Float64Array;
  readonly middle: Vec3;
  private reach: { cells: CellIndex; patches: Int32Array } | undefined;

  /** Patches are twice the side of `halves`, so that a normal comes from little more than its own patch. */
  constructor(halves: Voxels) {
    const { moments, index, origin, sideM } = halves.coarser;
    const points = new Float64Array(3 * index.count);
    const normals = new Float64Array(3 * index.count);
    const thickness = new Float64Array(index.count);
    const sums = new Float64Array(MOMENTS);
    const plane = new Plane();
    let count = 0;
    for (let at = 0; at < MOMENTS * index.count; at += MOMENTS) {
      const x = moments[at + 1] / moments[at];
      const y = moments[at + 2] / moments[at];
      const z = moments[at + 3] / moments[at];
      if (!fitPlane(halves, x, y, z, sums, plane)) continue;
      const { nx, ny, nz } = plane;
      // A voxel's wall can cut a noisy surface into two layers. Both are put back on the plane.
      const height = nx * (x - plane.x) + ny * (y - plane.y) + nz * (z - plane.z);
      const px = (points[3 * count] = origin[0] + x - height * nx);
      const py = (points[3 * count + 1] = origin[1] + y - height * ny);
      const pz = (points[3 * count + 2] = origin[2] + z - height * nz);
      const sign = nx * px + ny * py + nz * pz > 0 ? -1 : 1;
      normals[3 * count] = sign * nx;
      normals[3 * count + 1] = sign * ny;
      normals[3 * count + 2] = sign * nz;
      thickness[count++] = plane.least;
    }
    this.count = count;
    this.sideM = sideM;
    this.points = points.subarray(0, 3 * count);
    this.normals = normals.subarray(0, 3 * count);
    this.thickness = thickness.subarray(0, count);
    this.middle = count > 0 ? centroid(this.points) : ZERO;
  }

  /** The patch nearest to the middle of the point's voxel, if there is one in that voxel or the next. Else -1. */
  patchNear(x: number, y: number, z: number): number {
    const { cells, patches } = (this.reach ??= this.spreadPatches());
    const { sideM } = this;
    const cell = cells.find(Math.floor(x / sideM) | 0, Math.floor(y / sideM) | 0, Math.floor(z / sideM) | 0);
    return cell < 0 ? -1 : patches[cell];
  }

  private spreadPatches(): { cells: CellIndex; patches: Int32Array } {
    const { count, points, sideM } = this;
    const cells = new CellIndex(6 * count);
    const patches = new Int32Array(27 * count);
    const closeness = new Float32Array(27 * count);
    for (let patch = 0; patch < count; patch++) {
      const x = points[3 * patch] / sideM;
      const y = points[3 * patch + 1] / sideM;
      const z = points[3 * patch + 2] / sideM;
      for (let around = 0; around < 27; around++) {
        const i = Math.floor(x) + (around % 3) - 1;
        const j = Math.floor(y) + (((around / 3) | 0) % 3) - 1;
        const k = Math.floor(z) + ((around / 9) | 0) - 1;
        const cell = cells.add(i | 0, j | 0, k | 0);
        const close = 8 - (i + 0.5 - x) * (i + 0.5 - x) - (j + 0.5 - y) * (j + 0.5 - y) - (k + 0.5 - z) * (k + 0.5 - z);
        if (close <= closeness[cell]) continue;
        closeness[cell] = close;
        patches[cell] = patch;
      }
    }
    return { cells, patches: patches.slice(0, cells.count) };
  }
}
