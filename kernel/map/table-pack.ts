// Lays a level out for the search.
// For each offset (x, y, z) of a point in a brick, eight bytes in a row are the entries of the eight child cells:
// those at x or x + 2, y or y + 2, z or z + 2. Some are borrowed from the next bricks.
import {
  BRICK_BYTES,
  CELL_BYTES,
  CONTROL_TICKET,
  CORNER_BRICK_BYTES,
  CORNER_LEVEL,
  JOB,
  JOB_INPUT,
  JOB_INPUT_COUNT,
  JOB_LEVEL,
  LEVEL_DIRECTORY,
  LEVEL_SLOTS,
  LEVEL_STRIDE_Y,
  LEVEL_STRIDE_Z,
} from "../../src/core/wasm/layout";
import { CORNER_PLANE, CORNER_ROW } from "../bounds/corner-table";
import { BRICK_VALUES, get, getAddress, job, levelRecord, scratch } from "../memory";

const CHUNK_BRICKS = 64;

let directory: usize = 0;
let slotMask = 0;
let strideY = 0;
let strideZ = 0;

/** Where the eight bytes for an offset start. The first of them is the offset's own entry. */
export function entryOffset(x: i32, y: i32, z: i32): i32 {
  return 96 * z + 24 * y + 12 * (x & 1) + 2 * (x & 2);
}

export function cornerOffset(x: i32, y: i32, z: i32): i32 {
  return CORNER_PLANE * z + CORNER_ROW * y + x;
}

export function brickBytesOf(levelIndex: i32): i32 {
  return levelIndex === CORNER_LEVEL ? CORNER_BRICK_BYTES : BRICK_BYTES;
}

function useLevel(levelIndex: i32): void {
  const level = levelRecord(levelIndex);
  directory = getAddress(level, LEVEL_DIRECTORY);
  slotMask = <i32>get(level, LEVEL_SLOTS) - 1;
  strideY = <i32>get(level, LEVEL_STRIDE_Y);
  strideZ = <i32>get(level, LEVEL_STRIDE_Z);
}

function slotOf(x: i32, y: i32, z: i32): usize {
  return directory + 4 * ((x + y * strideY + z * strideZ) & slotMask);
}

/** Bricks that fall on one slot are merged by their minimum, which is still a lower bound for each. */
export function fillDirectory(levelIndex: i32, list: usize, count: i32, saturatedBrick: usize): void {
  useLevel(levelIndex);
  for (let i = 0; i <= slotMask; i++) store<u32>(directory + 4 * i, saturatedBrick);
  for (let entry = list; entry < list + <usize>count * CELL_BYTES; entry += CELL_BYTES) {
    const slot = slotOf(load<i32>(entry), load<i32>(entry, 4), load<i32>(entry, 8));
    const held = <usize>load<u32>(slot);
    const brick = <usize>load<u32>(entry, 12);
    if (held === saturatedBrick) store<u32>(slot, brick);
    else
      for (let i = 0; i < brickBytesOf(levelIndex); i += 16)
        v128.store(held + i, i8x16.min_u(v128.load(held + i), v128.load(brick + i)));
  }
}

/** Only a core's own bytes are read, and packing writes those back unchanged, so threads need no order. */
function packBrick(bx: i32, by: i32, bz: i32, brick: usize): void {
  const rows = scratch + BRICK_VALUES;
  for (let z = 0; z < 6; z++) {
    for (let y = 0; y < 6; y++) {
      const offset = entryOffset(0, y & 3, z & 3);
      const near = load<u32>(slotOf(bx, by + (y >> 2), bz + (z >> 2))) + offset;
      const far = load<u32>(slotOf(bx + 1, by + (y >> 2), bz + (z >> 2))) + offset;
      const row = rows + 32 * (6 * z + y);
      // A row in the order of its bytes in a brick, each in the low byte of its word.
      store<u32>(row, load<u8>(near));
      store<u32>(row, load<u8>(near, 4), 4);
      store<u32>(row, load<u8>(far), 8);
      store<u32>(row, load<u8>(near, 12), 12);
      store<u32>(row, load<u8>(near, 16), 16);
      store<u32>(row, load<u8>(far, 12), 20);
    }
  }
  for (let z = 0; z < 4; z++) {
    for (let y = 0; y < 4; y++) {
      const row = rows + 32 * (6 * z + y);
      v128.store(brick + entryOffset(0, y, z), fourChildren(row));
      v128.store64_lane(brick + entryOffset(0, y, z), fourChildren(row + 16), 0, 16);
    }
  }
}

/** Each word's entry, then those two on in z, in y, and in both. */
function fourChildren(words: usize): v128 {
  const nearY = v128.or(v128.load(words), i32x4.shl(v128.load(words, 12 * 32), 8));
  return v128.or(nearY, v128.or(i32x4.shl(v128.load(words, 2 * 32), 16), i32x4.shl(v128.load(words, 14 * 32), 24)));
}

/** Borrows the corners of the brick's three far faces. */
function packCorners(bx: i32, by: i32, bz: i32, brick: usize): void {
  for (let z = 0; z <= 4; z++) {
    for (let y = 0; y <= 4; y++) {
      const offset = cornerOffset(0, y & 3, z & 3);
      const row = brick + cornerOffset(0, y, z);
      if (y === 4 || z === 4) store<u32>(row, load<u32>(load<u32>(slotOf(bx, by + (y >> 2), bz + (z >> 2))) + offset));
      store<u8>(row, load<u8>(load<u32>(slotOf(bx + 1, by + (y >> 2), bz + (z >> 2))) + offset), 4);
    }
  }
}

export function packBricks(): void {
  useLevel(<i32>job(JOB_LEVEL));
  const count = <i32>job(JOB_INPUT_COUNT);
  while (true) {
    const first = atomic.add<i32>(CONTROL_TICKET, CHUNK_BRICKS);
    if (first >= count) return;
    for (let i = first; i < min(count, first + CHUNK_BRICKS); i++) {
      const entry = getAddress(JOB, JOB_INPUT) + <usize>i * CELL_BYTES;
      const x = load<i32>(entry);
      const y = load<i32>(entry, 4);
      const z = load<i32>(entry, 8);
      if (job(JOB_LEVEL) === CORNER_LEVEL) packCorners(x, y, z, load<u32>(entry, 12));
      else packBrick(x, y, z, load<u32>(entry, 12));
    }
  }
}
