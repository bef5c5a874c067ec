// The layout of a thread's scratch area, and the small reads and sums that every group of the kernel uses.
// The kernel has no heap and no static data: every thread's instance shares one memory and owns one scratch area.
import {
  CELL_BYTES,
  JOB,
  LEVEL_SIZE,
  MAP,
  MAP_LEVELS,
  MAX_LEVELS,
  MAX_SAMPLE,
  MAX_VOIDS,
} from "../src/core/wasm/layout";

export const CHUNK_CELLS = 128;
export const MAX_GATHERED = 2048;
export const MAX_EXACT_DEPTH = 160;
export const BOX_BYTES = 192;
export const COLUMN_BYTES = 4 * MAX_SAMPLE;
export const VOXEL_SLOTS = 1 << 18;
export const CANDIDATE_BYTES = 24 << 20;
/** Adding this float32 rounds to a whole number, which is then the low bits. */
export const ROUNDER: f32 = 12582912;

// Offsets in the scratch area. Tree queries need only the first QUERY_SCRATCH_BYTES.
export const TREE_STACK = 1024;
export const GATHERED = TREE_STACK + 1024;
export const QUERY_SCRATCH_BYTES = GATHERED + 4 * MAX_GATHERED;
export const BRICK_SQUARES = QUERY_SCRATCH_BYTES;
export const BRICK_VALUES = BRICK_SQUARES + 1024;
export const TURN = BRICK_VALUES + 1216;
export const PROBE = TURN + 256;
export const POINTS = PROBE + 64;
export const MAGNITUDE_BITS = PROBE + 1024;
export const BEST_CELL = MAGNITUDE_BITS + 32;
export const RIM_BOX = BEST_CELL + 128;
export const CHILD_SUMS = RIM_BOX + BOX_BYTES;
export const READINGS = CHILD_SUMS + 128;
export const LATTICE = READINGS + 64 * MAX_LEVELS;
export const FIELD = LATTICE + 4096;
export const TURNED_VOIDS = FIELD + 128;
export const BOXES = TURNED_VOIDS + 28 * MAX_VOIDS + 128;
export const COLUMNS = BOXES + (MAX_LEVELS + MAX_EXACT_DEPTH + 4) * BOX_BYTES;
export const CELL_LISTS = COLUMNS + 5 * COLUMN_BYTES;
export const SIFTED_CELLS = CELL_LISTS + MAX_LEVELS * 8 * CHUNK_CELLS * CELL_BYTES;
export const INSIDE_CELLS = SIFTED_CELLS + MAX_LEVELS * CHUNK_CELLS * CELL_BYTES;
export const VOXELS = (INSIDE_CELLS + 8 * CHUNK_CELLS * CELL_BYTES + 63) & ~63;
export const CANDIDATES = VOXELS + 16 * VOXEL_SLOTS;
export const SCRATCH_BYTES = CANDIDATES + CANDIDATE_BYTES;

export let scratch: usize = 0;

export function useScratch(address: usize): void {
  scratch = address;
}

export function get(record: usize, slot: i32): f64 {
  return load<f64>(record + ((<usize>slot) << 3));
}

export function set(record: usize, slot: i32, value: f64): void {
  store<f64>(record + ((<usize>slot) << 3), value);
}

export function getAddress(record: usize, slot: i32): usize {
  return <usize>get(record, slot);
}

export function job(slot: i32): f64 {
  return get(JOB, slot);
}

export function levelRecord(level: i32): usize {
  return MAP + 8 * (MAP_LEVELS + level * LEVEL_SIZE);
}

/** Counts down through the subsets of `bits`, and gives -1 after the empty one. */
export function nextSubset(subset: i32, bits: i32): i32 {
  return subset === 0 ? -1 : (subset - 1) & bits;
}

export function lowestLane(v: v128): f32 {
  const pairs = f32x4.pmin(v, v128.shuffle<f32>(v, v, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmin(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)), 0);
}

export function laneSum(v: v128): f32 {
  const pairs = f32x4.add(v, v128.shuffle<f32>(v, v, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.add(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)), 0);
}

export function squaredLengths(x: v128, y: v128, z: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y)), f32x4.mul(z, z));
}

/** `magnitude` is the vector at MAGNITUDE_BITS, loaded before the loop. V8 would build it afresh for each `abs`. */
export function taxicabLengths(x: v128, y: v128, z: v128, magnitude: v128): v128 {
  return f32x4.add(f32x4.add(v128.and(x, magnitude), v128.and(y, magnitude)), v128.and(z, magnitude));
}

/** One row of a matrix, as three float64 from `slot` of a record, times a point of three float32. */
export function rowTimesPoint(record: usize, slot: i32, point: usize): f64 {
  const xy = get(record, slot) * load<f32>(point) + get(record, slot + 1) * load<f32>(point, 4);
  return xy + get(record, slot + 2) * load<f32>(point, 8);
}

/** One row of a matrix, as three float32 at `row`, times four points. */
export function rowTimes(row: usize, x: v128, y: v128, z: v128): v128 {
  const xy = f32x4.add(f32x4.mul(v128.load32_splat(row), x), f32x4.mul(v128.load32_splat(row, 4), y));
  return f32x4.add(xy, f32x4.mul(v128.load32_splat(row, 8), z));
}
