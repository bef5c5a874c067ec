// Builds one level of the distance tables; docs/bounds.md derives the geometry. With pitch h, half the level's side,
// entry e holds the distance from the box [h e, h (e + 3)] to the map. Brick B holds entries 4 B to 4 B + 5.
import {
  BRICK_BYTES,
  CELL_BYTES,
  CONTROL_TICKET,
  CONTROL_USED,
  JOB,
  JOB_BRICKS,
  JOB_INPUT,
  JOB_INPUT_COUNT,
  JOB_LEVEL,
  JOB_OUTPUT,
  JOB_OUTPUT_COUNT,
  LEAF_BYTES,
  LEAF_POINTS,
  LEVEL_DIRECTORY,
  LEVEL_SIDE,
  LEVEL_SLOTS,
  LEVEL_STRIDE_Y,
  LEVEL_STRIDE_Z,
  LEVEL_UNIT,
  NODE_BYTES,
  SATURATED,
} from "../src/kernel/layout";
import {
  BRICK_SQUARES,
  BRICK_VALUES,
  get,
  getAddress,
  job,
  levelRecord,
  lowestLane,
  scratch,
  TREE_STACK,
} from "./memory";
import { leaves, nodes, squaredToChildren } from "./tree-query";

/** Each box is widened by these, in pitches, to cover float32 in the map's points and in this file. */
const BOX_SLACK: f32 = 1.0 / 4096;
const BOX_SLACK_PER_PITCH: f32 = 1.0 / 2097152;
const ENTRIES = 216;
const PLANE_BYTES = 144;

// The brick being built. Lengths are pitches from its corner.
let corner = f32x4.splat(0);
let pitchesPerMetre = f32x4.splat(0);
let halfBox = f32x4.splat(0);

function squaredGaps(centres: v128, low: v128, high: v128): v128 {
  const apart = f32x4.sub(f32x4.pmax(f32x4.sub(low, centres), f32x4.sub(centres, high)), halfBox);
  const gap = f32x4.pmax(apart, f32x4.splat(0));
  return f32x4.mul(gap, gap);
}

/**
 * Whether anything in a box of the map could lower an entry. With `lower`, the box is a point and it does so.
 * Entries are x first, so three vectors hold two rows of six.
 */
function reaches(lowM: v128, highM: v128, lower: bool): bool {
  const low = f32x4.mul(f32x4.sub(lowM, corner), pitchesPerMetre);
  const high = f32x4.mul(f32x4.sub(highM, corner), pitchesPerMetre);
  const lowX = v128.shuffle<f32>(low, low, 0, 0, 0, 0);
  const highX = v128.shuffle<f32>(high, high, 0, 0, 0, 0);
  const x0 = squaredGaps(f32x4(1.5, 2.5, 3.5, 4.5), lowX, highX);
  const x1 = squaredGaps(f32x4(5.5, 6.5, 1.5, 2.5), lowX, highX);
  const x2 = squaredGaps(f32x4(3.5, 4.5, 5.5, 6.5), lowX, highX);
  const lowYz = v128.shuffle<f32>(low, low, 1, 1, 2, 2);
  const highYz = v128.shuffle<f32>(high, high, 1, 1, 2, 2);
  const squares = scratch + BRICK_SQUARES;
  const yz = squares + 4 * ENTRIES;
  v128.store(yz, squaredGaps(f32x4(1.5, 2.5, 1.5, 2.5), lowYz, highYz));
  v128.store(yz, squaredGaps(f32x4(3.5, 4.5, 3.5, 4.5), lowYz, highYz), 16);
  v128.store(yz, squaredGaps(f32x4(5.5, 6.5, 5.5, 6.5), lowYz, highYz), 32);
  let improves = i32x4.splat(0);
  for (let rows = 0; rows < 3; rows++) {
    const y = v128.load(yz + 16 * rows);
    const a = f32x4.add(x0, v128.shuffle<f32>(y, y, 0, 0, 0, 0));
    const b = f32x4.add(x1, v128.shuffle<f32>(y, y, 0, 0, 1, 1));
    const c = f32x4.add(x2, v128.shuffle<f32>(y, y, 1, 1, 1, 1));
    for (let plane = 0; plane < 6; plane++) {
      const z = v128.load32_splat(yz + 16 * (plane >> 1) + 4 * (plane & 1), 8);
      const at = squares + PLANE_BYTES * plane + 48 * rows;
      if (lower) {
        v128.store(at, f32x4.pmin(v128.load(at), f32x4.add(a, z)));
        v128.store(at, f32x4.pmin(v128.load(at, 16), f32x4.add(b, z)), 16);
        v128.store(at, f32x4.pmin(v128.load(at, 32), f32x4.add(c, z)), 32);
      } else {
        improves = v128.or(improves, f32x4.lt(f32x4.add(a, z), v128.load(at)));
        improves = v128.or(improves, f32x4.lt(f32x4.add(b, z), v128.load(at, 16)));
        improves = v128.or(improves, f32x4.lt(f32x4.add(c, z), v128.load(at, 32)));
      }
    }
    if (v128.any_true(improves)) return true;
  }
  return false;
}

function column(at: usize, stride: usize): v128 {
  return f32x4(load<f32>(at), load<f32>(at + stride), load<f32>(at + 2 * stride), 0);
}

/** Lowers the entries by every point that can, nearest first so that most of the tree is pruned. */
function lowerEntries(middle: v128, radiusM: f32): bool {
  const x = v128.shuffle<f32>(middle, middle, 0, 0, 0, 0);
  const y = v128.shuffle<f32>(middle, middle, 1, 1, 1, 1);
  const z = v128.shuffle<f32>(middle, middle, 2, 2, 2, 2);
  const bottom = scratch + TREE_STACK;
  let top = bottom;
  let current = 0;
  let isTouched = false;
  while (true) {
    if (current < 0) {
      for (let i = 0; i < LEAF_POINTS; i++) {
        const point = column(leaves + <usize>~current * LEAF_BYTES + 4 * i, 64);
        reaches(point, point, true);
      }
      isTouched = true;
    } else {
      const node = nodes + <usize>current * NODE_BYTES;
      const squared = squaredToChildren(node, x, y, z);
      let near = i32x4.bitmask(f32x4.le(squared, f32x4.splat(radiusM * radiusM)));
      if (near !== 0) {
        const first = ctz(i32x4.bitmask(f32x4.eq(squared, f32x4.splat(lowestLane(squared)))));
        for (near ^= 1 << first; near !== 0; near &= near - 1, top += 4) store<u32>(top, node + 4 * ctz(near));
        store<u32>(top, node + 4 * first);
        top += 4;
      }
    }
    let lane: usize;
    do {
      if (top === bottom) return isTouched;
      top -= 4;
      lane = load<u32>(top);
    } while (!reaches(column(lane, 16), column(lane + 48, 16), false));
    current = load<i32>(lane, 96);
  }
}

/** Fills BRICK_VALUES, rounded down, and says whether any is below saturation. */
function measureBrick(bx: i32, by: i32, bz: i32, pitchM: f64, unitM: f64): bool {
  const brickM = 4 * pitchM;
  const slack = BOX_SLACK + BOX_SLACK_PER_PITCH * 4 * <f32>max(abs(bx), max(abs(by), abs(bz)));
  const reach = <f32>(((SATURATED + 1) * unitM) / pitchM);
  corner = f32x4(<f32>(bx * brickM), <f32>(by * brickM), <f32>(bz * brickM), 0);
  pitchesPerMetre = f32x4.splat(<f32>(1 / pitchM));
  halfBox = f32x4.splat(1.5 + slack);
  const squares = scratch + BRICK_SQUARES;
  for (let i = 0; i < ENTRIES; i += 4) v128.store(squares + 4 * i, f32x4.splat(reach * reach));
  // 7 pitches is more than the half diagonal of all the brick's boxes together.
  if (!lowerEntries(f32x4.add(corner, f32x4.splat(<f32>brickM)), (reach + 7 + 4 * slack) * <f32>pitchM)) return false;
  const saturated = i32x4.splat(SATURATED);
  const unitsPerPitch = f32x4.splat(<f32>(pitchM / unitM));
  let lowest = saturated;
  for (let i = 0; i < ENTRIES; i += 4) {
    const units = i32x4.trunc_sat_f32x4_s(f32x4.mul(f32x4.sqrt(v128.load(squares + 4 * i)), unitsPerPitch));
    const halves = i16x8.narrow_i32x4_u(units, units);
    v128.store32_lane(scratch + BRICK_VALUES + i, i8x16.narrow_i16x8_u(halves, halves), 0);
    lowest = i32x4.min_s(lowest, units);
  }
  return v128.any_true(i32x4.lt_s(lowest, saturated));
}

/** For each offset of a point in the brick, puts the entries of the eight child cells side by side. */
function packBrick(brick: usize): void {
  let to = brick;
  for (let z = 0; z < 4; z++) {
    for (let y = 0; y < 4; y++) {
      for (let parity = 0; parity < 2; parity++) {
        for (let x = parity; x < 6; x += 2, to += 4) {
          const from = scratch + BRICK_VALUES + 36 * z + 6 * y + x;
          const nearY = (<u32>load<u8>(from)) | ((<u32>load<u8>(from, 72)) << 8);
          store<u32>(to, nearY | ((<u32>load<u8>(from, 12)) << 16) | ((<u32>load<u8>(from, 84)) << 24));
        }
      }
    }
  }
}

/** Builds the eight children of each input brick, and lists those that are near the map, while there is room. */
export function buildBricks(): void {
  const level = levelRecord(<i32>job(JOB_LEVEL));
  const room = <i32>job(JOB_OUTPUT_COUNT);
  while (atomic.load<i32>(CONTROL_USED) <= room) {
    const ticket = atomic.add<i32>(CONTROL_TICKET, 1);
    if (ticket >= <i32>job(JOB_INPUT_COUNT)) return;
    const parent = getAddress(JOB, JOB_INPUT) + <usize>ticket * CELL_BYTES;
    for (let child = 0; child < 8; child++) {
      const x = 2 * load<i32>(parent) + (child & 1);
      const y = 2 * load<i32>(parent, 4) + ((child >> 1) & 1);
      const z = 2 * load<i32>(parent, 8) + (child >> 2);
      if (!measureBrick(x, y, z, get(level, LEVEL_SIDE) / 2, get(level, LEVEL_UNIT))) continue;
      const index = atomic.add<i32>(CONTROL_USED, 1);
      if (index >= room) return;
      const brick = getAddress(JOB, JOB_BRICKS) + <usize>index * BRICK_BYTES;
      packBrick(brick);
      v128.store(getAddress(JOB, JOB_OUTPUT) + <usize>index * CELL_BYTES, i32x4(x, y, z, <i32>brick));
    }
  }
}

/** Bricks that fall on one slot are merged by their minimum, which is still a lower bound for each. */
export function fillDirectory(levelIndex: i32, list: usize, count: i32, saturatedBrick: usize): void {
  const level = levelRecord(levelIndex);
  const directory = getAddress(level, LEVEL_DIRECTORY);
  const slots = <i32>get(level, LEVEL_SLOTS);
  const strideY = <i32>get(level, LEVEL_STRIDE_Y);
  const strideZ = <i32>get(level, LEVEL_STRIDE_Z);
  for (let i = 0; i < slots; i++) store<u32>(directory + 4 * i, saturatedBrick);
  for (let entry = list; entry < list + <usize>count * CELL_BYTES; entry += CELL_BYTES) {
    const slot =
      directory +
      4 * ((load<i32>(entry) + load<i32>(entry, 4) * strideY + load<i32>(entry, 8) * strideZ) & (slots - 1));
    const held = <usize>load<u32>(slot);
    const brick = <usize>load<u32>(entry, 12);
    if (held === saturatedBrick) store<u32>(slot, brick);
    else
      for (let i = 0; i < BRICK_BYTES; i += 16)
        v128.store(held + i, i8x16.min_u(v128.load(held + i), v128.load(brick + i)));
  }
}
