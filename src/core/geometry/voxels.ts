import { quantile, quantilePoint, thinPoints } from "./statistics.js";
import { distance, pointAt, type Points, type Vec3 } from "./vector.js";
import { CellIndex } from "./cell-index.js";

/** For each voxel: the count, the sums of x, y and z, and those of xx, xy, xz, yy, yz and zz. */
export const MOMENTS = 10;

/** A cloud summed up by cubes. Coordinates are taken from `origin`, which keeps georeferenced ones precise. */
export class Voxels {
  private doubled: Voxels | undefined;

  private constructor(
    readonly sideM: number,
    readonly origin: Vec3,
    readonly index: CellIndex,
    readonly moments: Float64Array,
  ) {}

  /** The points must be finite. */
  static of(points: Points, sideM: number): Voxels {
    const origin = quantilePoint(thinPoints(points, 15), 0.5);
    const [ox, oy, oz] = origin;
    const index = new CellIndex(Math.min(points.length / 3, 1 << 14));
    const voxelOf = new Int32Array(points.length / 3);
    for (let i = 0; i < voxelOf.length; i++) {
      voxelOf[i] = index.add(
        Math.floor((points[3 * i] - ox) / sideM) | 0,
        Math.floor((points[3 * i + 1] - oy) / sideM) | 0,
        Math.floor((points[3 * i + 2] - oz) / sideM) | 0,
      );
    }
    const moments = new Float64Array(MOMENTS * index.count);
    for (let i = 0; i < voxelOf.length; i++) {
      addPoint(moments, MOMENTS * voxelOf[i], points[3 * i] - ox, points[3 * i + 1] - oy, points[3 * i + 2] - oz);
    }
    return new Voxels(sideM, origin, index, moments);
  }

  /** The same cloud in cubes of twice the side. */
  get coarser(): Voxels {
    if (this.doubled) return this.doubled;
    const { count, cells } = this.index;
    const index = new CellIndex(count / 2);
    const moments = new Float64Array(MOMENTS * count);
    for (let i = 0; i < count; i++) {
      const to = MOMENTS * index.add(cells[3 * i] >> 1, cells[3 * i + 1] >> 1, cells[3 * i + 2] >> 1);
      for (let k = 0; k < MOMENTS; k++) moments[to + k] += this.moments[MOMENTS * i + k];
    }
    return (this.doubled = new Voxels(2 * this.sideM, this.origin, index, moments));
  }

  /** Writes the moments of the 27 voxels around a point, which is taken from `origin`. */
  sumAround(x: number, y: number, z: number, sums: Float64Array): void {
    const { index, moments, sideM } = this;
    const cx = Math.floor(x / sideM) | 0;
    const cy = Math.floor(y / sideM) | 0;
    const cz = Math.floor(z / sideM) | 0;
    for (let k = 0; k < MOMENTS; k++) sums[k] = 0;
    for (let i = cx - 1; i <= cx + 1; i++) {
      for (let j = cy - 1; j <= cy + 1; j++) {
        for (let l = cz - 1; l <= cz + 1; l++) {
          const at = MOMENTS * index.find(i, j, l);
          if (at >= 0) for (let k = 0; k < MOMENTS; k++) sums[k] += moments[at + k];
        }
      }
    }
  }
}

function addPoint(moments: Float64Array, at: number, x: number, y: number, z: number): void {
  moments[at]++;
  moments[at + 1] += x;
  moments[at + 2] += y;
  moments[at + 3] += z;
  moments[at + 4] += x * x;
  moments[at + 5] += x * y;
  moments[at + 6] += x * z;
  moments[at + 7] += y * y;
  moments[at + 8] += y * z;
  moments[at + 9] += z * z;
}

/** The median distance of the points from their middle: a size that stray points do not change. */
export function medianRadiusM(points: Points): number {
  const survey = thinPoints(points, 256);
  const middle = quantilePoint(survey, 0.5);
  return quantile(
    Float64Array.from({ length: survey.length / 3 }, (_, i) => distance(pointAt(survey, i), middle)),
    0.5,
  );
}

/** The side at which a cloud of surfaces fills about `count` voxels. */
export function sideForCount(points: Points, count: number): number {
  const survey = thinPoints(points, 8 * count);
  const wanted = Math.min(count, survey.length / 9);
  let sideM = (4 * medianRadiusM(points) || 1) / Math.sqrt(wanted);
  for (let step = 0; step < 3; step++) sideM *= Math.sqrt(Voxels.of(survey, sideM).index.count / wanted);
  return sideM;
}
