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
  SATURATED,
  SCALE_CAP,
  SCALE_COST_PER_UNIT,
  SCALE_SIZE,
  SCALE_TRIMMED_UNITS,
  WALK_CHORD_SHARE,
  WALK_SAMPLE,
  WALK_SAMPLE_COUNT,
  WALK_SCALES,
  WALK_THRESHOLD,
} from "../src/kernel/layout";
import { hasRegion, highestPivot, isFixed, lowestPivot, sensorSwing } from "./domain";
import {
  CHILD_SUMS,
  COLUMN_BYTES,
  COLUMNS,
  get,
  getAddress,
  job,
  levelRecord,
  PROBE,
  rowTimes,
  scratch,
  TURN,
} from "./memory";
import { spend } from "./round";
import { chord, TURN_MATRIX } from "./turn";

/** Covers float32 in the sample, the matrix and their product, as a share of a point's distance from the pivot. */
const TURN_SLACK = 1.0 / 524288;
/** Takes a cost down past float32's rounding. */
const ROUND_DOWN = 1.0 - 1.0 / 4194304;
/** Adding this float32 rounds to a whole number, which is then the low bits. */
const ROUNDER: f32 = 12582912;
const ROUNDER_BITS = 0x4b400000;
const BLOCK = 16;
const TURN_WORK = 6;

// Columns, for each point: its brick's offset in the directory, its offset in the brick, and its rotation radius.
const SLOT_OFFSETS = 0;
const BRICK_OFFSETS = COLUMN_BYTES;
const RADII = 2 * COLUMN_BYTES;

let sample: usize = 0;
let strideY = 0;
let strideZ = 0;
let radiusPerMetre: f32 = 0;

export function scaleRecord(level: i32): usize {
  return JOB + 8 * (WALK_SCALES + level * SCALE_SIZE);
}

/** The whole pitches o with the turned coordinate in [o, o + 1]. */
function pitches(row: usize, x: v128, y: v128, z: v128): v128 {
  const rounded = f32x4.add(f32x4.sub(rowTimes(row, x, y, z), f32x4.splat(0.5)), f32x4.splat(ROUNDER));
  return i32x4.sub(rounded, i32x4.splat(ROUNDER_BITS));
}

function turnBlock(first: i32): void {
  const matrix = scratch + PROBE;
  const columns = scratch + COLUMNS;
  const three = i32x4.splat(3);
  for (let i = first; i < first + BLOCK; i += 4) {
    const at = sample + 4 * i;
    const x = v128.load(at);
    const y = v128.load(at, COLUMN_BYTES);
    const z = v128.load(at, 2 * COLUMN_BYTES);
    const ox = pitches(matrix, x, y, z);
    const oy = pitches(matrix + 12, x, y, z);
    const oz = pitches(matrix + 24, x, y, z);
    const rows = i32x4.add(
      i32x4.mul(i32x4.shr_s(oy, 2), i32x4.splat(strideY)),
      i32x4.mul(i32x4.shr_s(oz, 2), i32x4.splat(strideZ)),
    );
    v128.store(columns + 4 * i, i32x4.add(rows, v128.andnot(ox, three)), SLOT_OFFSETS);
    const group = v128.or(
      v128.or(v128.and(ox, i32x4.splat(1)), i32x4.shl(v128.and(oy, three), 1)),
      i32x4.shl(v128.and(oz, three), 3),
    );
    const inBrick = i32x4.add(i16x8.mul(group, i32x4.splat(12)), i32x4.shl(v128.and(ox, i32x4.splat(2)), 1));
    v128.store(columns + 4 * i, inBrick, BRICK_OFFSETS);
    const radius = f32x4.add(f32x4.mul(v128.load(at, 3 * COLUMN_BYTES), f32x4.splat(radiusPerMetre)), f32x4.splat(0.5));
    const units = i32x4.sub(
      f32x4.add(f32x4.pmin(radius, f32x4.splat(<f32>SATURATED)), f32x4.splat(ROUNDER)),
      i32x4.splat(ROUNDER_BITS),
    );
    const halves = i16x8.narrow_i32x4_u(units, units);
    v128.store32_lane(columns + i, i8x16.narrow_i16x8_u(halves, halves), 0, RADII);
  }
}

function cellIndex(metres: f64, sideM: f64): i32 {
  return <i32>max(-2e9, min(2e9, floor(metres / sideM)));
}

/**
 * Bounds the children, at `level`, of some cells under the loaded turn, and lists those that stay below the threshold.
 * Returns how many it listed.
 */
export function boundChildren(level: i32, cells: usize, cellCount: i32, survivors: usize): i32 {
  const table = levelRecord(level);
  const scale = scaleRecord(level);
  const sideM = get(table, LEVEL_SIDE);
  const directory = getAddress(table, LEVEL_DIRECTORY);
  const slotMask = 4 * (<i32>get(table, LEVEL_SLOTS) - 1);
  const threshold = job(WALK_THRESHOLD);
  const trimmedUnits = get(scale, SCALE_TRIMMED_UNITS);
  const costPerUnit = get(scale, SCALE_COST_PER_UNIT) * ROUND_DOWN;
  const limit = i32x4.splat(<i32>min(1e9, ceil(threshold / costPerUnit) + trimmedUnits));
  const cap = i8x16.splat(<i8>(<i32>get(scale, SCALE_CAP)));
  const pointCount = <i32>job(WALK_SAMPLE_COUNT);
  const columns = scratch + COLUMNS;
  sample = getAddress(JOB, WALK_SAMPLE);
  strideY = 4 * <i32>get(table, LEVEL_STRIDE_Y);
  strideZ = 4 * <i32>get(table, LEVEL_STRIDE_Z);
  radiusPerMetre = <f32>((chord * job(WALK_CHORD_SHARE) + TURN_SLACK) / get(table, LEVEL_UNIT));
  const pitchesPerMetre = 2 / sideM;
  for (let i = 0; i < 9; i++)
    store<f32>(scratch + PROBE + 4 * i, <f32>(get(scratch + TURN, TURN_MATRIX + i) * pitchesPerMetre));

  const isLimited = hasRegion() || isFixed(2);
  const limits = scratch + PROBE + 64;
  if (isLimited) {
    const swing = sensorSwing();
    for (let axis = 0; axis < 3; axis++) {
      store<i32>(limits + 4 * axis, cellIndex(lowestPivot(axis, swing), sideM));
      store<i32>(limits + 4 * axis, cellIndex(highestPivot(axis, swing), sideM), 16);
    }
  }

  let turned = 0;
  let count = 0;
  let blocks = 0;
  for (let cell = cells; cell < cells + cellCount * CELL_BYTES; cell += CELL_BYTES) {
    const inherited = load<f32>(cell, 12);
    if (inherited >= threshold) continue;
    const x = 2 * load<i32>(cell);
    const y = 2 * load<i32>(cell, 4);
    const z = 2 * load<i32>(cell, 8);
    const base = 4 * load<i32>(cell) + load<i32>(cell, 4) * strideY + load<i32>(cell, 8) * strideZ;
    // Child 4 x + 2 y + z has a lane in `near` when x is 0 and in `far` when it is 1.
    let near = i32x4.splat(0);
    let far = i32x4.splat(0);
    if (isLimited) {
      // Children outside the domain start at the limit.
      const isOutY = isOutside(i32x4.add(i32x4.splat(y), i32x4(0, 0, 1, 1)), limits + 4);
      const isOut = v128.or(isOutY, isOutside(i32x4.add(i32x4.splat(z), i32x4(0, 1, 0, 1)), limits + 8));
      near = v128.and(limit, v128.or(isOut, isOutside(i32x4.splat(x), limits)));
      far = v128.and(limit, v128.or(isOut, isOutside(i32x4.splat(x + 1), limits)));
    }
    let i = 0;
    for (; i < pointCount && v128.any_true(i32x4.lt_s(i32x4.min_s(near, far), limit)); blocks++) {
      if (i === turned) {
        turnBlock(i);
        turned += BLOCK;
      }
      for (const end = i + BLOCK; i < end; i += 2) {
        const at = columns + 4 * i;
        const a =
          load<u32>(directory + ((base + load<i32>(at, SLOT_OFFSETS)) & slotMask)) + load<u32>(at, BRICK_OFFSETS);
        const b =
          load<u32>(directory + ((base + load<i32>(at, SLOT_OFFSETS + 4)) & slotMask)) +
          load<u32>(at, BRICK_OFFSETS + 4);
        // prettier-ignore
        const paired = i8x16.shuffle(v128.load64_zero(a), v128.load64_zero(b), 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
        // Theorem 2: the distance less the rotation radius, here also capped at the cutoff.
        const residuals = i8x16.min_u(i8x16.sub_sat_u(paired, v128.load16_splat(columns + i, RADII)), cap);
        const low = i16x8.extend_low_i8x16_u(residuals);
        const high = i16x8.extend_high_i8x16_u(residuals);
        near = i32x4.add(near, i32x4.dot_i16x8_s(low, low));
        far = i32x4.add(far, i32x4.dot_i16x8_s(high, high));
      }
    }
    let alive = i32x4.bitmask(i32x4.lt_s(near, limit)) | (i32x4.bitmask(i32x4.lt_s(far, limit)) << 4);
    if (alive === 0) continue;
    const sums = scratch + CHILD_SUMS;
    v128.store(sums, near);
    v128.store(sums, far, 16);
    for (; alive !== 0; alive &= alive - 1) {
      const child = ctz(alive);
      const to = survivors + CELL_BYTES * count++;
      const bound = <f32>((<f64>load<i32>(sums + 4 * child) - trimmedUnits) * costPerUnit);
      store<i32>(to, x + (child >> 2));
      store<i32>(to, y + ((child >> 1) & 1), 4);
      store<i32>(to, z + (child & 1), 8);
      store<f32>(to, bound > inherited ? bound : inherited, 12);
    }
  }
  spend(blocks + turned / BLOCK + TURN_WORK);
  return count;
}

function isOutside(indices: v128, limits: usize): v128 {
  return v128.or(i32x4.lt_s(indices, v128.load32_splat(limits)), i32x4.gt_s(indices, v128.load32_splat(limits, 16)));
}
