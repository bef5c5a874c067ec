// Theorem 2 and its corollaries for one translation cube; docs/paper.md derives the three margins.
// Lengths are float32, in pitches of the transform or, with the tree, in metres.
import {
  COLUMNS_OFFSET,
  FAR,
  GRID_COUNTS,
  GRID_PITCH,
  GRID_START,
  GRID_VOXELS,
  INNER_ERROR,
  INNER_UNCERTAINTY,
  SAMPLE_COUNT,
  SAMPLE_KEPT,
  SAMPLE_POINTS,
  SAMPLE_POSE,
  SAMPLE_REACH,
} from "../../src/core/solvers/paper/layout";
import { COLUMN_BYTES, get, getAddress, laneSum, ROUNDER, rowTimesPoint, squaredLengths } from "../memory";
import { BLOCK_BYTES, trimmedSum } from "./trim";
import { nearest, nearestSquared } from "../map/tree-query";

const PLACE_SLACK: f64 = 1.0 / <f64>(1 << 19);
const RADIUS_ROUND_UP: f64 = 1 + 1.0 / <f64>(1 << 18);
const SUM_ROUND_DOWN: f64 = 1 - 1.0 / <f64>(1 << 17);
/** Any cap gives a trimmed sum a floor. The greatest square that is kept is about this many times their mean. */
const TRIM_CAP_IN_COSTS = 5.0;
const TREE_WORK = 64;

// The columns, after x.
const Y = COLUMN_BYTES;
const Z = 2 * COLUMN_BYTES;
const ROTATION_RADII = 3 * COLUMN_BYTES;
const SQUARED_DISTANCES = 4 * COLUMN_BYTES;
const FLOOR_SQUARES = 5 * COLUMN_BYTES;
const CENTRE_SQUARES = 6 * COLUMN_BYTES;
const ADDRESSES = 7 * COLUMN_BYTES;

let record: usize = 0;
let columns: usize = 0;
let columnsEnd: usize = 0;
let voxels: usize = 0;
let unitM: f64 = 1;
let farthest: f64 = 0;

/** Set by `boundCube`: the paper's upper bound, which is the cost at the centre less γr. Infinite where it is no use. */
export let centreCost: f64 = 0;
/** About how many voxels could have been read in the time that `boundCube` took. */
export let boundWork = 0;

/** One coordinate of a point of the sample, turned by the record's rotation. */
export function turnedAlong(task: usize, point: usize, axis: i32): f64 {
  return rowTimesPoint(task, SAMPLE_POSE + 3 * axis, point);
}

/** Turns the sample once for all the cubes of a search. It is padded to fours with points that cost nothing. */
export function turnSample(task: usize): void {
  const count = <i32>get(task, SAMPLE_COUNT);
  record = task;
  columns = task + COLUMNS_OFFSET;
  columnsEnd = columns + 4 * ((count + 3) & ~3);
  voxels = getAddress(task, GRID_VOXELS);
  unitM = voxels === 0 ? 1 : get(task, GRID_PITCH);
  farthest = 0;
  const perM = 1 / unitM;
  const uncertainty = get(task, INNER_UNCERTAINTY) * RADIUS_ROUND_UP;
  // The distances' error goes with γr, into both bounds. In the floor alone, it would keep them from ever meeting.
  const error = get(task, INNER_ERROR) * perM * RADIUS_ROUND_UP;
  for (let i = 0, at = columns; at < columnsEnd; i++, at += 4) {
    const point = getAddress(task, SAMPLE_POINTS) + 16 * min(i, count - 1);
    const x = perM * turnedAlong(task, point, 0);
    const y = perM * turnedAlong(task, point, 1);
    const z = perM * turnedAlong(task, point, 2);
    const length = sqrt(x * x + y * y + z * z);
    if (length > farthest) farthest = length;
    store<f32>(at, <f32>x);
    store<f32>(at, <f32>y, Y);
    store<f32>(at, <f32>z, Z);
    store<f32>(at, i < count ? <f32>(uncertainty * length + error) : Infinity, ROTATION_RADII);
  }
}

function readTransform(first: usize, end: usize, shiftX: f32, shiftY: f32, shiftZ: f32): void {
  const countX = <i32>get(record, GRID_COUNTS);
  const countY = <i32>get(record, GRID_COUNTS + 1);
  const zero = f32x4.splat(0);
  const rounder = f32x4.splat(ROUNDER);
  const lastX = f32x4.splat(<f32>(countX - 1));
  const lastY = f32x4.splat(<f32>(countY - 1));
  const lastZ = f32x4.splat(<f32>(get(record, GRID_COUNTS + 2) - 1));
  const strideY = i32x4.splat(countX);
  const strideZ = i32x4.splat(countX * countY);
  // The rounder's own bits are in each index, and wrap away here.
  const base = i32x4.splat(<i32>voxels - 2 * reinterpret<i32>(ROUNDER) * (1 + countX + countX * countY));
  const dx = f32x4.splat(shiftX);
  const dy = f32x4.splat(shiftY);
  const dz = f32x4.splat(shiftZ);
  for (let at = first; at < end; at += 16) {
    const x = f32x4.add(v128.load(at), dx);
    const y = f32x4.add(v128.load(at, Y), dy);
    const z = f32x4.add(v128.load(at, Z), dz);
    const inX = f32x4.pmin(f32x4.pmax(x, zero), lastX);
    const inY = f32x4.pmin(f32x4.pmax(y, zero), lastY);
    const inZ = f32x4.pmin(f32x4.pmax(z, zero), lastZ);
    const row = i32x4.add(i32x4.mul(f32x4.add(inY, rounder), strideY), i32x4.mul(f32x4.add(inZ, rounder), strideZ));
    v128.store(at, i32x4.add(base, i32x4.shl(i32x4.add(row, f32x4.add(inX, rounder)), 1)), ADDRESSES);
    // The grid holds the whole map, so the way to the grid and the way on to the map meet at a right angle or more.
    v128.store(at, squaredLengths(f32x4.sub(x, inX), f32x4.sub(y, inY), f32x4.sub(z, inZ)), SQUARED_DISTANCES);
  }
  // Nearly every read misses the cache. In a loop of their own, the misses overlap.
  const far = i32x4.splat(FAR);
  for (let at = first; at < end; at += 16) {
    let nearness = v128.load_lane<u16>(load<u32>(at, ADDRESSES), zero, 0);
    nearness = v128.load_lane<u16>(load<u32>(at, ADDRESSES + 4), nearness, 2);
    nearness = v128.load_lane<u16>(load<u32>(at, ADDRESSES + 8), nearness, 4);
    nearness = v128.load_lane<u16>(load<u32>(at, ADDRESSES + 12), nearness, 6);
    const inside = f32x4.convert_i32x4_s(i32x4.sub(far, nearness));
    v128.store(at, f32x4.add(v128.load(at, SQUARED_DISTANCES), inside), SQUARED_DISTANCES);
  }
}

function askTree(first: usize, end: usize, shiftX: f32, shiftY: f32, shiftZ: f32): void {
  const points = getAddress(record, SAMPLE_POINTS);
  const last = min(end, columns + 4 * <usize>get(record, SAMPLE_COUNT));
  for (let at = first; at < last; at += 4) {
    const point = points + 4 * (at - columns);
    const x = load<f32>(at) + shiftX;
    const y = load<f32>(at, Y) + shiftY;
    const z = load<f32>(at, Z) + shiftZ;
    store<i32>(point, nearest(x, y, z, Infinity, load<i32>(point, 12)), 12);
    store<f32>(at, nearestSquared, SQUARED_DISTANCES);
  }
  for (let at = last; at < end; at += 4) store<f32>(at, 0, SQUARED_DISTANCES);
}

function shiftAlong(axis: i32, centreM: f64): f64 {
  return voxels === 0 ? centreM : (centreM - get(record, GRID_START + axis)) / unitM;
}

/**
 * No pose within γr of the turned sample and `radiusM` of the centre costs less than the result. The sums are left once
 * the floor reaches `enough` and the centre's cost `best`: whatever the other points add, the search has no use for the cube.
 */
export function boundCube(xM: f64, yM: f64, zM: f64, radiusM: f64, enough: f64, best: f64): f64 {
  const x = shiftAlong(0, xM);
  const y = shiftAlong(1, yM);
  const z = shiftAlong(2, zM);
  const slack = PLACE_SLACK * (farthest + abs(x) + abs(y) + abs(z));
  const radius = f32x4.splat(<f32>((radiusM / unitM + slack) * RADIUS_ROUND_UP));
  const kept = get(record, SAMPLE_KEPT);
  const trimmed = get(record, SAMPLE_COUNT) - kept;
  const costPerUnit = (unitM * unitM) / kept;
  const reachM = get(record, SAMPLE_REACH);
  const cap = <f32>((trimmed > 0 ? TRIM_CAP_IN_COSTS * best : reachM * reachM) / (unitM * unitM));
  // With every square capped, the points that are trimmed take away no more than this.
  const forgiven = trimmed > 0 ? trimmed * cap : 0;
  const caps = f32x4.splat(cap);
  const zero = f32x4.splat(0);
  let floorSum = 0.0;
  let centreSum = 0.0;
  let floor = 0.0;
  centreCost = Infinity;
  boundWork = 0;
  for (let block = columns; block < columnsEnd; block += BLOCK_BYTES) {
    const end = min(columnsEnd, block + BLOCK_BYTES);
    if (voxels === 0) askTree(block, end, <f32>x, <f32>y, <f32>z);
    else readTransform(block, end, <f32>x, <f32>y, <f32>z);
    boundWork += ((<i32>(end - block)) >> 2) * (voxels === 0 ? TREE_WORK : 1);
    let floors = zero;
    let centres = zero;
    for (let at = block; at < end; at += 16) {
      const distances = f32x4.sqrt(v128.load(at, SQUARED_DISTANCES));
      const atCentre = f32x4.pmax(zero, f32x4.sub(distances, v128.load(at, ROTATION_RADII)));
      const atBest = f32x4.pmax(zero, f32x4.sub(atCentre, radius));
      const centreSquares = f32x4.mul(atCentre, atCentre);
      const floorSquares = f32x4.mul(atBest, atBest);
      v128.store(at, centreSquares, CENTRE_SQUARES);
      v128.store(at, floorSquares, FLOOR_SQUARES);
      centres = f32x4.add(centres, f32x4.pmin(centreSquares, caps));
      floors = f32x4.add(floors, f32x4.pmin(floorSquares, caps));
    }
    floorSum += laneSum(floors);
    centreSum += laneSum(centres);
    floor = (floorSum * SUM_ROUND_DOWN - forgiven) * costPerUnit;
    if (floor >= enough && (centreSum - forgiven) * costPerUnit >= best) return max(0, floor);
  }
  if (trimmed > 0) {
    const padded = (<i32>(columnsEnd - columns)) >> 2;
    floor = trimmedSum(columns + FLOOR_SQUARES, padded, padded - <i32>trimmed) * SUM_ROUND_DOWN * costPerUnit;
    if (floor >= best || (floor >= enough && (centreSum - forgiven) * costPerUnit >= best)) return floor;
    centreSum = trimmedSum(columns + CENTRE_SQUARES, padded, padded - <i32>trimmed);
  }
  centreCost = centreSum * costPerUnit;
  return floor;
}
