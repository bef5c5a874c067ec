// A map as columns of voxels, one word for each, with the places on its ground where a sensor may stand.
import type { Points, Vec3 } from "../geometry/vector.js";

export interface Columns {
  /** A column is this wide, and each of its layers half as high. */
  readonly sideM: number;
  /** The outer corner of the first column. */
  readonly cornerM: readonly [number, number];
  readonly width: number;
  /** Row by row. Bit k is set when a layer k, or a multiple of 32 from it, holds a point. */
  readonly layers: Int32Array;
  /** The columns that have ground, and its height in each. */
  readonly stands: Int32Array;
  readonly groundsM: Float32Array;
}

/** In columns, all round the map, so that a scan at any stand stays within the table. */
export const MARGIN = 26;
const MAX_COLUMNS = 2 ** 21;
/** No deadline can interrupt the build, so a vast map gives only some of its points. */
const MAX_POINTS = 2 ** 22;
/** Of a column's four quarters, the two middle ones by their lowest points must be this level. One may hold a stray. */
const LEVEL_IN_SIDES = 0.4;

/** `origin` is taken off the points first, and those outside the box are left out. A vast map gets wider columns. */
export function columnsOf(points: Points, origin: Vec3, min: Vec3, max: Vec3, leastSideM: number): Columns {
  const sideM = Math.max(leastSideM, Math.sqrt(((max[0] - min[0]) * (max[1] - min[1])) / MAX_COLUMNS));
  const [width, height] = [0, 1].map((axis) => Math.floor((max[axis] - min[axis]) / sideM) + 1 + 2 * MARGIN);
  const layers = new Int32Array(width * height);
  const lowestM = new Float32Array(4 * layers.length).fill(Infinity);
  const perHalf = 2 / sideM;
  const stride = 3 * Math.ceil(points.length / 3 / MAX_POINTS);
  for (let at = 0; at < points.length; at += stride) {
    const x = points[at] - origin[0];
    const y = points[at + 1] - origin[1];
    const z = points[at + 2] - origin[2];
    if (x < min[0] || x > max[0] || y < min[1] || y > max[1]) continue;
    const across = Math.floor((x - min[0]) * perHalf);
    const along = Math.floor((y - min[1]) * perHalf);
    const column = ((along >> 1) + MARGIN) * width + (across >> 1) + MARGIN;
    layers[column] |= 1 << Math.floor(z * perHalf);
    const quarter = 4 * column + 2 * (along & 1) + (across & 1);
    if (z < lowestM[quarter]) lowestM[quarter] = z;
  }
  const [stands, groundsM]: number[][] = [[], []];
  for (let column = 0; column < layers.length; column++) {
    if (layers[column] === 0) continue;
    const [, second, third] = lowestM.subarray(4 * column, 4 * column + 4).sort();
    if (!(third - second < LEVEL_IN_SIDES * sideM)) continue;
    stands.push(column);
    groundsM.push(second);
  }
  const cornerM = [min[0] - MARGIN * sideM, min[1] - MARGIN * sideM] as const;
  return { sideM, cornerM, width, layers, stands: Int32Array.from(stands), groundsM: Float32Array.from(groundsM) };
}
