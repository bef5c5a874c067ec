// Measures one level of the distance tables; docs/bounds.md derives the geometry.
// With pitch h, half the level's side, entry e holds the distance from the box [h e, h (e + 3)] to the map.
// Brick B measures its core, entries 4 B to 4 B + 3.
// In the corner table the box is the point h e.
import {
  CELL_BYTES,
  CONTROL_TICKET,
  CONTROL_USED,
  CORNER_LEVEL,
  JOB,
  JOB_BRICKS,
  JOB_INPUT,
  JOB_INPUT_COUNT,
  JOB_LEVEL,
  JOB_OUTPUT,
  JOB_OUTPUT_COUNT,
  LEAF_BYTES,
  LEAF_POINTS,
  LEVEL_IS_PLAN,
  LEVEL_SIDE,
  LEVEL_UNIT,
  NODE_BYTES,
  SATURATED,
} from "../../src/core/wasm/layout";
import { BRICK_SQUARES, get, getAddress, job, levelRecord, lowestLane, scratch, TREE_STACK } from "../memory";
import { brickBytesOf, cornerOffset, entryOffset } from "./table-pack";
import { leaves, nodes, squaredToChildren } from "./tree-query";

/** Each box is widened by these, in pitches, to cover float32 in the map's points and in this file. */
const BOX_SLACK: f32 = 1.0 / 4096;
const BOX_SLACK_PER_PITCH: f32 = 1.0 / 2097152;
/** In pitches: no entry that a brick borrows from its neighbours is farther than this from one of its core. */
const APRON: f32 = 3.4642;
/** In pitches: more than the half diagonal of all the core's boxes together. */
const CORE_RADIUS: f32 = 5.2;

// The core being measured: its corner in metres along each axis, and its boxes in pitches from there.
let cornerX = f32x4.splat(0);
let cornerY = f32x4.splat(0);
let cornerZ = f32x4.splat(0);
let pitchesPerMetre = f32x4.splat(0);
let boxStarts = f32x4.splat(0);
let boxEnds = f32x4.splat(0);
/** No bits for a plan level, whose boxes are endlessly tall. */
let heightMask = i32x4.splat(0);
let isCornerTable = false;

/** Along one axis, from the four boxes to the interval between two coordinates in memory. */
function squaredGaps(low: usize, high: usize, corner: v128): v128 {
  const after = f32x4.sub(f32x4.mul(f32x4.sub(v128.load32_splat(low), corner), pitchesPerMetre), boxEnds);
  const before = f32x4.sub(boxStarts, f32x4.mul(f32x4.sub(v128.load32_splat(high), corner), pitchesPerMetre));
  const gap = f32x4.pmax(f32x4.pmax(after, before), f32x4.splat(0));
  return f32x4.mul(gap, gap);
}

function beats(row: usize, xy: v128, z: v128): v128 {
  const near = v128.or(
    f32x4.lt(f32x4.add(xy, v128.shuffle<f32>(z, z, 0, 0, 0, 0)), v128.load(row)),
    f32x4.lt(f32x4.add(xy, v128.shuffle<f32>(z, z, 1, 1, 1, 1)), v128.load(row, 64)),
  );
  const far = v128.or(
    f32x4.lt(f32x4.add(xy, v128.shuffle<f32>(z, z, 2, 2, 2, 2)), v128.load(row, 128)),
    f32x4.lt(f32x4.add(xy, v128.shuffle<f32>(z, z, 3, 3, 3, 3)), v128.load(row, 192)),
  );
  return v128.or(near, far);
}

/** Whether anything in the box of one of a node's children could lower an entry. */
function mayLower(lane: usize): bool {
  const squares = scratch + BRICK_SQUARES;
  const x = squaredGaps(lane, lane + 48, cornerX);
  const y = squaredGaps(lane + 16, lane + 64, cornerY);
  const z = v128.and(squaredGaps(lane + 32, lane + 80, cornerZ), heightMask);
  const near = v128.or(
    beats(squares, f32x4.add(x, v128.shuffle<f32>(y, y, 0, 0, 0, 0)), z),
    beats(squares + 16, f32x4.add(x, v128.shuffle<f32>(y, y, 1, 1, 1, 1)), z),
  );
  const far = v128.or(
    beats(squares + 32, f32x4.add(x, v128.shuffle<f32>(y, y, 2, 2, 2, 2)), z),
    beats(squares + 48, f32x4.add(x, v128.shuffle<f32>(y, y, 3, 3, 3, 3)), z),
  );
  return v128.any_true(v128.or(near, far));
}

function lowerByLeaf(leaf: usize): void {
  const squares = scratch + BRICK_SQUARES;
  const gaps = squares + 256;
  for (let i = 0; i < LEAF_POINTS; i++) {
    const point = leaf + 4 * i;
    v128.store(gaps + 48 * i, squaredGaps(point, point, cornerX));
    v128.store(gaps + 48 * i, squaredGaps(point + 64, point + 64, cornerY), 16);
    v128.store(gaps + 48 * i, v128.and(squaredGaps(point + 128, point + 128, cornerZ), heightMask), 32);
  }
  // Two planes of the core at a time, which is as many as stay in registers.
  for (let z = 0; z < 4; z += 2) {
    const planes = squares + 64 * z;
    // prettier-ignore
    let a = v128.load(planes), b = v128.load(planes, 16), c = v128.load(planes, 32), d = v128.load(planes, 48),
      e = v128.load(planes, 64), f = v128.load(planes, 80), g = v128.load(planes, 96), h = v128.load(planes, 112);
    for (let point = gaps; point < gaps + 48 * LEAF_POINTS; point += 48) {
      const lower = f32x4.add(v128.load(point), v128.load32_splat(point + 4 * z, 32));
      const upper = f32x4.add(v128.load(point), v128.load32_splat(point + 4 * z, 36));
      let y = v128.load32_splat(point, 16);
      a = f32x4.pmin(a, f32x4.add(lower, y));
      e = f32x4.pmin(e, f32x4.add(upper, y));
      y = v128.load32_splat(point, 20);
      b = f32x4.pmin(b, f32x4.add(lower, y));
      f = f32x4.pmin(f, f32x4.add(upper, y));
      y = v128.load32_splat(point, 24);
      c = f32x4.pmin(c, f32x4.add(lower, y));
      g = f32x4.pmin(g, f32x4.add(upper, y));
      y = v128.load32_splat(point, 28);
      d = f32x4.pmin(d, f32x4.add(lower, y));
      h = f32x4.pmin(h, f32x4.add(upper, y));
    }
    storePlane(planes, a, b, c, d);
    storePlane(planes + 64, e, f, g, h);
  }
}

function storePlane(plane: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(plane, a);
  v128.store(plane, b, 16);
  v128.store(plane, c, 32);
  v128.store(plane, d, 48);
}

/** Lowers the entries by every point that can, nearest first so that most of the tree is pruned. */
function lowerEntries(toMiddleM: v128, radiusM: f32): void {
  const x = f32x4.add(cornerX, toMiddleM);
  const y = f32x4.add(cornerY, toMiddleM);
  const z = f32x4.add(cornerZ, toMiddleM);
  const bottom = scratch + TREE_STACK;
  let top = bottom;
  let current = 0;
  while (true) {
    if (current < 0) lowerByLeaf(leaves + <usize>~current * LEAF_BYTES);
    else {
      const node = nodes + <usize>current * NODE_BYTES;
      const squared = squaredToChildren(node, x, y, z);
      let near = i32x4.bitmask(f32x4.le(squared, f32x4.splat(radiusM * radiusM)));
      if (near !== 0) {
        const first = ctz(i32x4.bitmask(f32x4.eq(squared, f32x4.splat(lowestLane(squared)))));
        for (near ^= 1 << first; near !== 0; near &= near - 1, top += 4) store<u32>(top, node + 4 * ctz(near));
        current = load<i32>(node + 4 * first, 96);
        if (current >= 0) continue;
        store<u32>(top, node + 4 * first);
        top += 4;
      }
    }
    do {
      if (top === bottom) return;
      top -= 4;
    } while (!mayLower(load<u32>(top)));
    current = load<i32>(load<u32>(top), 96);
  }
}

/** Fills BRICK_SQUARES, and says whether the brick can have any entry below saturation. */
function measureCore(bx: i32, by: i32, bz: i32, pitchM: f64, unitM: f64): bool {
  const slack: f32 = BOX_SLACK + BOX_SLACK_PER_PITCH * 4 * <f32>max(abs(bx), max(abs(by), abs(bz)));
  const reach: f32 = <f32>(((SATURATED + 1) * unitM) / pitchM) + APRON;
  cornerX = f32x4.splat(<f32>(4 * pitchM * bx));
  cornerY = f32x4.splat(<f32>(4 * pitchM * by));
  cornerZ = f32x4.splat(<f32>(4 * pitchM * bz));
  pitchesPerMetre = f32x4.splat(<f32>(1 / pitchM));
  boxStarts = f32x4.sub(f32x4(0, 1, 2, 3), f32x4.splat(slack));
  boxEnds = f32x4.add(isCornerTable ? f32x4(0, 1, 2, 3) : f32x4(3, 4, 5, 6), f32x4.splat(slack));
  const squares = scratch + BRICK_SQUARES;
  const outOfReach = f32x4.splat(reach * reach);
  for (let row = squares; row < squares + 256; row += 16) v128.store(row, outOfReach);
  const size: f32 = isCornerTable ? 0.5 : 1;
  lowerEntries(f32x4.splat(<f32>(3 * size * pitchM)), (reach + size * CORE_RADIUS + slack * 4) * <f32>pitchM);
  let lowest = outOfReach;
  for (let row = squares; row < squares + 256; row += 16) lowest = f32x4.pmin(lowest, v128.load(row));
  return v128.any_true(f32x4.lt(lowest, outOfReach));
}

/** Distances are rounded down to whole units. */
function writeCore(brick: usize, unitsPerPitch: f32): void {
  for (let row = 0; row < 16; row++) {
    const distances = f32x4.mul(f32x4.sqrt(v128.load(scratch + BRICK_SQUARES + 16 * row)), f32x4.splat(unitsPerPitch));
    const units = i32x4.trunc_sat_f32x4_s(f32x4.pmin(distances, f32x4.splat(<f32>SATURATED)));
    if (isCornerTable) {
      const bytes = i8x16.shuffle(units, units, 0, 4, 8, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
      v128.store32_lane(brick + cornerOffset(0, row & 3, row >> 2), bytes, 0);
      continue;
    }
    const to = brick + entryOffset(0, row & 3, row >> 2);
    v128.store8_lane(to + entryOffset(0, 0, 0), units, 0);
    v128.store8_lane(to + entryOffset(1, 0, 0), units, 4);
    v128.store8_lane(to + entryOffset(2, 0, 0), units, 8);
    v128.store8_lane(to + entryOffset(3, 0, 0), units, 12);
  }
}

/** Measures the eight children of each input brick, and lists those that are near the map, while there is room. */
export function measureBricks(): void {
  const level = levelRecord(<i32>job(JOB_LEVEL));
  const pitchM = get(level, LEVEL_SIDE) / 2;
  const unitM = get(level, LEVEL_UNIT);
  const room = <i32>job(JOB_OUTPUT_COUNT);
  const isPlan = get(level, LEVEL_IS_PLAN) !== 0;
  heightMask = i32x4.splat(isPlan ? 0 : -1);
  isCornerTable = job(JOB_LEVEL) === CORNER_LEVEL;
  const brickBytes = brickBytesOf(<i32>job(JOB_LEVEL));
  const childCount = isPlan ? 4 : 8;
  while (atomic.load<i32>(CONTROL_USED) <= room) {
    const ticket = atomic.add<i32>(CONTROL_TICKET, 1);
    if (ticket >= <i32>job(JOB_INPUT_COUNT)) return;
    const parent = getAddress(JOB, JOB_INPUT) + <usize>ticket * CELL_BYTES;
    // A flat map lies at the foot of the layer 0, whose bricks then stand for all layers.
    if (isPlan && load<i32>(parent, 8) !== 0) continue;
    for (let child = 0; child < childCount; child++) {
      const x = 2 * load<i32>(parent) + (child & 1);
      const y = 2 * load<i32>(parent, 4) + ((child >> 1) & 1);
      const z = 2 * load<i32>(parent, 8) + (child >> 2);
      if (!measureCore(x, y, z, pitchM, unitM)) continue;
      const index = atomic.add<i32>(CONTROL_USED, 1);
      if (index >= room) return;
      const brick = getAddress(JOB, JOB_BRICKS) + <usize>index * brickBytes;
      writeCore(brick, <f32>(pitchM / unitM));
      v128.store(getAddress(JOB, JOB_OUTPUT) + <usize>index * CELL_BYTES, i32x4(x, y, z, <i32>brick));
    }
  }
}
