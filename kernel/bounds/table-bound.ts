// The hot loop: lower bounds for the eight children of a cell, from one 8-byte load for each point.
import {
  CELL_BYTES,
  JOB,
  LEVEL_DIRECTORY,
  LEVEL_SIDE,
  LEVEL_SLOTS,
  LEVEL_STRIDE_Y,
  LEVEL_STRIDE_Z,
  LEVEL_UNIT,
  MAX_LEVELS,
  SATURATED,
  SCALE_CAP,
  SCALE_COST_PER_UNIT,
  SCALE_SIZE,
  SCALE_TRIMMED_UNITS,
  VOID_LEVELS,
  WALK_CHORD_SHARE,
  WALK_SAMPLE,
  WALK_SAMPLE_COUNT,
  WALK_SCALES,
  WALK_THRESHOLD,
} from "../../src/core/wasm/layout";
import { arePositionsLimited, cellMiddle, highestPivot, isFixed, lowestPivot, sensorSwing } from "../walk/domain";
import {
  CHILD_SUMS,
  COLUMN_BYTES,
  COLUMNS,
  get,
  getAddress,
  job,
  levelRecord,
  PROBE,
  READINGS,
  ROUNDER,
  rowTimes,
  scratch,
  TURN,
} from "../memory";
import { spend } from "../walk/round";
import { chord, TURN_MATRIX } from "./turn";
import { quickVoidFloor, turnVoids } from "./void-bound";

/** Covers float32 in the sample, the matrix and their product, as a share of a point's distance from the pivot. */
const TURN_SLACK = 1.0 / 524288;
/** Takes a cost down past float32's rounding. */
const ROUND_DOWN = 1.0 - 1.0 / 4194304;
const BLOCK = 16;
const TURN_WORK = 6;

// Columns, for each point: its brick's offset in the directory, its offset in the brick, and its rotation radius.
const SLOT_OFFSETS = 0;
const BRICK_OFFSETS = COLUMN_BYTES;
const RADII = 2 * COLUMN_BYTES;

// A level's reading: what the hot loop needs of it, converted once a round. Left as expressions, the conversions would
// be moved into the loop by V8.
const DIRECTORY = 0;
const SLOT_MASK = 4;
const STRIDE_Y = 8;
const STRIDE_Z = 12;
const LIMIT = 16;
const CAP = 20;
const COST_PER_UNIT = 24;
const TRIMMED_UNITS = 32;
const SAMPLE = 36;
const COLUMN_END = 40;
const READING_BYTES = 48;

// At PROBE: the turn's matrix in pitches, the rotation radius per metre, and the domain's first and last cell indices.
const RADIUS_PER_METRE = 36;
const FIRST_CELL = 48;
const LAST_CELL = 64;

let areVoidsTurned = false;

export function scaleRecord(level: i32): usize {
  return JOB + 8 * (WALK_SCALES + level * SCALE_SIZE);
}

export function prepareReadings(): void {
  for (let level = 0; level < MAX_LEVELS; level++) {
    const table = levelRecord(level);
    const scale = scaleRecord(level);
    const reading = scratch + READINGS + level * READING_BYTES;
    const costPerUnit = get(scale, SCALE_COST_PER_UNIT) * ROUND_DOWN;
    store<u32>(reading, getAddress(table, LEVEL_DIRECTORY), DIRECTORY);
    store<i32>(reading, 4 * (<i32>get(table, LEVEL_SLOTS) - 1), SLOT_MASK);
    store<i32>(reading, 4 * <i32>get(table, LEVEL_STRIDE_Y), STRIDE_Y);
    store<i32>(reading, 4 * <i32>get(table, LEVEL_STRIDE_Z), STRIDE_Z);
    store<i32>(
      reading,
      <i32>min(1e9, ceil(job(WALK_THRESHOLD) / costPerUnit) + get(scale, SCALE_TRIMMED_UNITS)),
      LIMIT,
    );
    store<i32>(reading, <i32>get(scale, SCALE_CAP), CAP);
    store<f64>(reading, costPerUnit, COST_PER_UNIT);
    store<i32>(reading, <i32>get(scale, SCALE_TRIMMED_UNITS), TRIMMED_UNITS);
    store<u32>(reading, getAddress(JOB, WALK_SAMPLE), SAMPLE);
    store<u32>(reading, scratch + COLUMNS + 4 * <i32>job(WALK_SAMPLE_COUNT), COLUMN_END);
  }
}

/** The whole number n with the value in [n - 1/2, n + 1/2]. */
function rounded(values: v128): v128 {
  return i32x4.sub(f32x4.add(values, f32x4.splat(ROUNDER)), f32x4.splat(ROUNDER));
}

function turnBlock(reading: usize, block: usize): void {
  const matrix = scratch + PROBE;
  const toSample = <usize>load<u32>(reading, SAMPLE) - (scratch + COLUMNS);
  const half = f32x4.splat(0.5);
  const three = i32x4.splat(3);
  for (let at = block; at < block + 4 * BLOCK; at += 16) {
    const x = v128.load(at + toSample);
    const y = v128.load(at + toSample, COLUMN_BYTES);
    const z = v128.load(at + toSample, 2 * COLUMN_BYTES);
    // The turned point lies between these whole pitches and the next.
    const ox = rounded(f32x4.sub(rowTimes(matrix, x, y, z), half));
    const oy = rounded(f32x4.sub(rowTimes(matrix + 12, x, y, z), half));
    const oz = rounded(f32x4.sub(rowTimes(matrix + 24, x, y, z), half));
    const rows = i32x4.mul(i32x4.shr_s(oy, 2), v128.load32_splat(reading, STRIDE_Y));
    const planes = i32x4.mul(i32x4.shr_s(oz, 2), v128.load32_splat(reading, STRIDE_Z));
    v128.store(at, i32x4.add(i32x4.add(rows, planes), v128.andnot(ox, three)), SLOT_OFFSETS);
    // entryOffset, for four points.
    const group = v128.or(
      v128.and(ox, i32x4.splat(1)),
      v128.or(i32x4.shl(v128.and(oy, three), 1), i32x4.shl(v128.and(oz, three), 3)),
    );
    v128.store(
      at,
      i32x4.add(i16x8.mul(group, i32x4.splat(12)), i32x4.shl(v128.and(ox, i32x4.splat(2)), 1)),
      BRICK_OFFSETS,
    );
    const radii = f32x4.add(
      f32x4.mul(v128.load(at + toSample, 3 * COLUMN_BYTES), v128.load32_splat(matrix, RADIUS_PER_METRE)),
      half,
    );
    const units = rounded(f32x4.pmin(radii, f32x4.splat(<f32>SATURATED)));
    // Each pair's two radii become the two bytes at its first point.
    v128.store(at, v128.or(units, i64x2.shr_u(units, 24)), RADII);
  }
}

/** Theorem 2 for two points and eight cells, interleaved: the distance less the rotation radius, capped. */
function residuals(at: usize, base: i32, directory: usize, slotMask: i32, cap: v128): v128 {
  const a = load<u32>(directory + ((base + load<i32>(at, SLOT_OFFSETS)) & slotMask)) + load<u32>(at, BRICK_OFFSETS);
  const b =
    load<u32>(directory + ((base + load<i32>(at, SLOT_OFFSETS + 4)) & slotMask)) + load<u32>(at, BRICK_OFFSETS + 4);
  // prettier-ignore
  const paired = i8x16.shuffle(v128.load64_zero(a), v128.load64_zero(b), 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
  return i8x16.min_u(i8x16.sub_sat_u(paired, v128.load16_splat(at, RADII)), cap);
}

function addSquares(sums: v128, pairs: v128): v128 {
  return i32x4.add(sums, i32x4.dot_i16x8_s(pairs, pairs));
}

function isOutside(indices: v128, axis: i32): v128 {
  const limits = scratch + PROBE + 4 * axis;
  return v128.or(
    i32x4.lt_s(indices, v128.load32_splat(limits, FIRST_CELL)),
    i32x4.gt_s(indices, v128.load32_splat(limits, LAST_CELL)),
  );
}

function cellIndex(metres: f64, sideM: f64): i32 {
  return <i32>max(-2e9, min(2e9, floor(metres / sideM)));
}

function prepareTurn(level: i32, isLimited: bool): void {
  const table = levelRecord(level);
  const sideM = get(table, LEVEL_SIDE);
  const pitchesPerMetre = 2 / sideM;
  const to = scratch + PROBE;
  for (let i = 0; i < 9; i++) store<f32>(to + 4 * i, <f32>(get(scratch + TURN, TURN_MATRIX + i) * pitchesPerMetre));
  store<f32>(to, <f32>((chord * job(WALK_CHORD_SHARE) + TURN_SLACK) / get(table, LEVEL_UNIT)), RADIUS_PER_METRE);
  if (!isLimited) return;
  const swing = sensorSwing();
  for (let axis = 0; axis < 3; axis++) {
    store<i32>(to + 4 * axis, cellIndex(lowestPivot(axis, swing), sideM), FIRST_CELL);
    store<i32>(to + 4 * axis, cellIndex(highestPivot(axis, swing), sideM), LAST_CELL);
  }
}

/** Adds what the voids cost in a cell to the bound of its points. */
function withVoids(bound: f32, cell: usize, sideM: f64): f32 {
  if (!areVoidsTurned) turnVoids(chord * job(WALK_CHORD_SHARE));
  areVoidsTurned = true;
  const x = cellMiddle(cell, 0, sideM);
  const y = cellMiddle(cell, 1, sideM);
  const z = cellMiddle(cell, 2, sideM);
  const halfDiagonal = (sideM * sqrt(isFixed(2) ? 2.0 : 3.0)) / 2;
  return <f32>((bound + quickVoidFloor(x, y, z, halfDiagonal, job(WALK_THRESHOLD) - bound)) * ROUND_DOWN);
}

/** Lists the children that `alive` has a bit for, with the bounds at CHILD_SUMS. Returns the end of the list. */
function listSurvivors(level: i32, cell: usize, alive: i32, listEnd: usize): usize {
  const reading = scratch + READINGS + level * READING_BYTES;
  const usesVoids = <f64>level < job(VOID_LEVELS);
  const inherited = load<f32>(cell, 12);
  let to = listEnd;
  for (let rest = alive; rest !== 0; rest &= rest - 1) {
    const child = ctz(rest);
    const units = load<i32>(scratch + CHILD_SUMS + 4 * child) - load<i32>(reading, TRIMMED_UNITS);
    let bound = <f32>(<f64>units * load<f64>(reading, COST_PER_UNIT));
    store<i32>(to, 2 * load<i32>(cell) + (child >> 2));
    store<i32>(to, 2 * load<i32>(cell, 4) + ((child >> 1) & 1), 4);
    store<i32>(to, 2 * load<i32>(cell, 8) + (child & 1), 8);
    if (usesVoids) {
      bound = withVoids(bound, to, get(levelRecord(level), LEVEL_SIDE));
      if (bound >= job(WALK_THRESHOLD)) continue;
    }
    store<f32>(to, bound > inherited ? bound : inherited, 12);
    to += CELL_BYTES;
  }
  return to;
}

/**
 * Bounds the children, at `level`, of some cells under the loaded turn. Lists those that stay below the threshold, or with
 * `listsParents` the cells that have any. Returns how many it listed. Points are turned only as far as some cell needs them.
 */
export function boundChildren(level: i32, cells: usize, cellCount: i32, survivors: usize, listsParents: bool): i32 {
  const isLimited = arePositionsLimited();
  prepareTurn(level, isLimited);
  areVoidsTurned = false;
  const reading = scratch + READINGS + level * READING_BYTES;
  const columns = scratch + COLUMNS;
  let turnedEnd = columns;
  let listEnd = survivors;
  let bytesRead = 0;
  for (let cell = cells; cell < cells + cellCount * CELL_BYTES; cell += CELL_BYTES) {
    const base =
      4 * load<i32>(cell) +
      load<i32>(cell, 4) * load<i32>(reading, STRIDE_Y) +
      load<i32>(cell, 8) * load<i32>(reading, STRIDE_Z);
    const limit = v128.load32_splat(reading, LIMIT);
    // Child 4 x + 2 y + z has a lane in `near` when x is 0 and in `far` when it is 1.
    let near = i32x4.splat(0);
    let far = i32x4.splat(0);
    if (isLimited) {
      // Children outside the domain start at the limit.
      const x = i32x4.splat(2 * load<i32>(cell));
      const isOutY = isOutside(i32x4.add(i32x4.splat(2 * load<i32>(cell, 4)), i32x4(0, 0, 1, 1)), 1);
      const isOut = v128.or(isOutY, isOutside(i32x4.add(i32x4.splat(2 * load<i32>(cell, 8)), i32x4(0, 1, 0, 1)), 2));
      near = v128.and(limit, v128.or(isOut, isOutside(x, 0)));
      far = v128.and(limit, v128.or(isOut, isOutside(i32x4.add(x, i32x4.splat(1)), 0)));
    }
    let at = columns;
    for (
      ;
      at < load<u32>(reading, COLUMN_END) && i32x4.bitmask(i32x4.lt_s(i32x4.min_s(near, far), limit)) !== 0;
      at += 32
    ) {
      if (at === turnedEnd) {
        turnBlock(reading, at);
        turnedEnd += 4 * BLOCK;
      }
      const directory = <usize>load<u32>(reading, DIRECTORY);
      const slotMask = load<i32>(reading, SLOT_MASK);
      const cap = v128.load8_splat(reading, CAP);
      const a = residuals(at, base, directory, slotMask, cap);
      const b = residuals(at + 8, base, directory, slotMask, cap);
      const c = residuals(at + 16, base, directory, slotMask, cap);
      const d = residuals(at + 24, base, directory, slotMask, cap);
      near = addSquares(addSquares(near, i16x8.extend_low_i8x16_u(a)), i16x8.extend_low_i8x16_u(b));
      near = addSquares(addSquares(near, i16x8.extend_low_i8x16_u(c)), i16x8.extend_low_i8x16_u(d));
      far = addSquares(addSquares(far, i16x8.extend_high_i8x16_u(a)), i16x8.extend_high_i8x16_u(b));
      far = addSquares(addSquares(far, i16x8.extend_high_i8x16_u(c)), i16x8.extend_high_i8x16_u(d));
    }
    bytesRead += <i32>(at - columns);
    const alive = i32x4.bitmask(i32x4.lt_s(near, limit)) | (i32x4.bitmask(i32x4.lt_s(far, limit)) << 4);
    if (alive === 0) continue;
    if (listsParents) {
      v128.store(listEnd, v128.load(cell));
      listEnd += CELL_BYTES;
      continue;
    }
    v128.store(scratch + CHILD_SUMS, near);
    v128.store(scratch + CHILD_SUMS, far, 16);
    listEnd = listSurvivors(level, cell, alive, listEnd);
  }
  spend((bytesRead + <i32>(turnedEnd - columns)) / (4 * BLOCK) + cellCount / 2 + TURN_WORK);
  return <i32>(listEnd - survivors) / CELL_BYTES;
}
