// A map as columns of voxels, one word for each, with the places on its ground where a sensor may stand.
import { boundsOf } from "../geometry/statistics.js";
import type { Points } from "../geometry/vector.js";

export interface ColumnGrid {
  /** A column is this wide, and each of its layers half as high. */
  readonly sideM: number;
  /** The outer corner of the first column. */
  readonly cornerM: readonly [number, number];
  readonly width: number;
}

export interface Columns extends ColumnGrid {
  /** Row by row. Bit k is set when a layer k, or a multiple of 32 from it, holds a point. */
  readonly layers: Int32Array;
  /** The columns that have ground, once for each storey, and its height in each. */
  readonly stands: Int32Array;
  readonly groundsM: Float32Array;
  /** The ground's rise along x and y at each stand, in 1 / SLOPE_STEPS of a layer for each column. */
  readonly slopes: Int8Array;
}

/** In columns, all round the map, so that a scan at any stand stays within the table. */
export const MARGIN = 26;
export const SLOPE_BITS = 7;
export const SLOPE_STEPS = 1 << SLOPE_BITS;
/**
 * Of a column's four quarters, the two middle ones by their lowest points must be this level. One may hold a stray.
 * The storeys above the ground, a bridge or a deck, must be more level, or every tree would have some.
 */
const LEVEL_IN_SIDES = [0.4, 0.1, 0.05];
export const STOREYS = LEVEL_IN_SIDES.length;
const STOREY_M = 2.5;
/** The ground's slope is fitted to the stands this many columns around, and again to those that lie near the first fit. */
const SLOPE = { reach: 6, withinSides: [1.5, 0.25] };

/** Each stand's slope, from the others around it. `groundAt` is by column, and not finite where there is no ground. */
function slopesOf({ sideM, width }: ColumnGrid, stands: readonly number[], groundAt: Float32Array): Int8Array {
  const slopes = new Int8Array(2 * stands.length);
  stands.forEach((column, stand) => {
    let [alongX, alongY] = [0, 0];
    for (const withinSides of SLOPE.withinSides) {
      // The ones keep a lone row of stands from tilting the plane across it.
      let [xx, yy, xy, xz, yz] = [1, 1, 0, 0, 0];
      for (let y = -SLOPE.reach; y <= SLOPE.reach; y += 2) {
        for (let x = -SLOPE.reach; x <= SLOPE.reach; x += 2) {
          const z = (groundAt[column + y * width + x] - groundAt[column]) / sideM;
          if (!(Math.abs(z - alongX * x - alongY * y) < withinSides)) continue;
          xx += x * x;
          yy += y * y;
          xy += x * y;
          xz += x * z;
          yz += y * z;
        }
      }
      alongX = (xz * yy - yz * xy) / (xx * yy - xy * xy);
      alongY = (yz * xx - xz * xy) / (xx * yy - xy * xy);
    }
    slopes[2 * stand] = Math.max(-127, Math.min(127, Math.round(2 * SLOPE_STEPS * alongX)));
    slopes[2 * stand + 1] = Math.max(-127, Math.min(127, Math.round(2 * SLOPE_STEPS * alongY)));
  });
  return slopes;
}

/** For each point, its column times four, plus its quarter of that. */
function quartersOf(points: Points, { sideM, cornerM, width }: ColumnGrid): Int32Array {
  const quarters = new Int32Array(points.length / 3);
  for (let i = 0; i < quarters.length; i++) {
    const across = Math.floor((2 * (points[3 * i] - cornerM[0])) / sideM);
    const along = Math.floor((2 * (points[3 * i + 1] - cornerM[1])) / sideM);
    quarters[i] = 4 * ((along >> 1) * width + (across >> 1)) + 2 * (along & 1) + (across & 1);
  }
  return quarters;
}

/** By column, the height of the lowest level surface that is over `aboveM`. It is not a number where there is none. */
function groundsAbove(points: Points, quarters: Int32Array, aboveM: Float32Array, levelM: number): Float32Array {
  // Most columns of a road's box are empty, so only the others get four quarters.
  const firsts = new Int32Array(aboveM.length);
  const lowestM = [0];
  for (let i = 0; i < quarters.length; i++) {
    const column = quarters[i] >> 2;
    if (!(points[3 * i + 2] > aboveM[column])) continue;
    firsts[column] ||= lowestM.push(Infinity, Infinity, Infinity, Infinity) - 4;
    const quarter = firsts[column] + (quarters[i] & 3);
    lowestM[quarter] = Math.min(lowestM[quarter], points[3 * i + 2]);
  }
  return aboveM.map((_, column) => {
    if (firsts[column] === 0) return NaN;
    const [, second, third] = lowestM.slice(firsts[column], firsts[column] + 4).sort((a, b) => a - b || 0);
    return third - second < levelM ? second : NaN;
  });
}

function planGrid(points: Points, leastSideM: number, maxColumns: number): ColumnGrid & { count: number } {
  const { min, max } = boundsOf(points);
  for (let sideM = leastSideM; ; sideM *= 1.1) {
    const [width, height] = [0, 1].map((axis) => Math.floor((max[axis] - min[axis]) / sideM) + 3 + 2 * MARGIN);
    if (width * height > Math.max(maxColumns, (4 * MARGIN) ** 2)) continue;
    const cornerM = [min[0] - (MARGIN + 1) * sideM, min[1] - (MARGIN + 1) * sideM] as const;
    return { sideM, cornerM, width, count: width * height };
  }
}

/** The points have z up, and no strays far off. A map whose box needs more than `maxColumns` gets wider ones. */
export function columnsOf(points: Points, leastSideM: number, maxColumns: number): Columns {
  const { count, ...grid } = planGrid(points, leastSideM, maxColumns);
  const quarters = quartersOf(points, grid);
  const layers = new Int32Array(count);
  const lowestM = new Float32Array(count).fill(Infinity);
  quarters.forEach((quarter, i) => {
    layers[quarter >> 2] |= 1 << Math.floor((2 * points[3 * i + 2]) / grid.sideM);
    lowestM[quarter >> 2] = Math.min(lowestM[quarter >> 2], points[3 * i + 2]);
  });
  const [stands, groundsM, slopes]: number[][] = [[], [], []];
  let aboveM: Float32Array = new Float32Array(count).fill(-Infinity);
  for (const levelInSides of LEVEL_IN_SIDES) {
    const groundAt = groundsAbove(points, quarters, aboveM, levelInSides * grid.sideM);
    const found: number[] = [];
    groundAt.forEach((groundM, column) => groundM < Infinity && found.push(column));
    for (const slope of slopesOf(grid, found, groundAt)) slopes.push(slope);
    for (const column of found) {
      stands.push(column);
      groundsM.push(groundAt[column]);
    }
    const isLowest = aboveM[0] === -Infinity;
    aboveM = groundAt.map(
      (groundM, column) => STOREY_M + (isLowest && !(groundM < Infinity) ? lowestM[column] : groundM),
    );
  }
  return {
    ...grid,
    layers,
    stands: Int32Array.from(stands),
    groundsM: Float32Array.from(groundsM),
    slopes: Int8Array.from(slopes),
  };
}
