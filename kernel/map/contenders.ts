// The map points that may be nearest to something in a cube.
// With the cube's centre as origin and h its half side, point q is nearer than p everywhere in it when
// |p|² - |q|² > 2 h (|px - qx| + |py - qy| + |pz - qz|).
import { LEAF_POINTS } from "../../src/core/wasm/layout";
import { GATHERED, MAGNITUDE_BITS, scratch, squaredLengths, taxicabLengths } from "../memory";
import { beginLeaves, nearestSquared, nextLeafWithin, pointAddress } from "./tree-query";

/** Four x, four y, four z. The last block of a list is filled up with an x of NaN. */
export const BLOCK_BYTES = 48;
export const MAX_BLOCKS = 16;

// The held points are columns of x, y and z from the centre, and of their addresses in the leaves.
const MAX_HELD = 256;
const COLUMN = 4 * MAX_HELD;
/** Those of them that are tried against the others, each as x, y, z and its squared length. */
const BEATERS = 4 * COLUMN;
/** Points that are farther from the centre than the nearest by this many half sides seldom beat any. */
const BEATERS_IN_HALVES: f32 = 1.5;

export function squaredToBlock(block: usize, x: v128, y: v128, z: v128): v128 {
  return squaredLengths(
    f32x4.sub(x, v128.load(block)),
    f32x4.sub(y, v128.load(block, 16)),
    f32x4.sub(z, v128.load(block, 32)),
  );
}

/** Holds the points that the centre's nearest does not beat. Returns their count, or -1 for too many. */
function holdUnbeaten(x: v128, y: v128, z: v128, half: f32, closest: i32): i32 {
  const qx = f32x4.sub(v128.load32_splat(pointAddress(closest)), x);
  const qy = f32x4.sub(v128.load32_splat(pointAddress(closest), 64), y);
  const qz = f32x4.sub(v128.load32_splat(pointAddress(closest), 128), z);
  const least = squaredLengths(qx, qy, qz);
  const radius = f32x4.add(f32x4.sqrt(least), f32x4.splat(half * 3.4642));
  const limit = f32x4.mul(radius, radius);
  const side = f32x4.splat(half + half);
  const magnitude = v128.load(scratch, MAGNITUDE_BITS);
  const held = scratch + GATHERED;
  let count = 0;
  beginLeaves();
  for (let first = nextLeafWithin(x, y, z, limit); first >= 0; first = nextLeafWithin(x, y, z, limit)) {
    if (count > MAX_HELD - LEAF_POINTS) return -1;
    const leaf = pointAddress(first);
    let kept = 0;
    for (let i = 0; i < LEAF_POINTS; i += 4) {
      const px = f32x4.sub(v128.load(leaf + 4 * i), x);
      const py = f32x4.sub(v128.load(leaf + 4 * i, 64), y);
      const pz = f32x4.sub(v128.load(leaf + 4 * i, 128), z);
      const squared = squaredLengths(px, py, pz);
      const apart = taxicabLengths(f32x4.sub(px, qx), f32x4.sub(py, qy), f32x4.sub(pz, qz), magnitude);
      const isBeaten = f32x4.gt(f32x4.sub(squared, least), f32x4.mul(side, apart));
      kept |= i32x4.bitmask(v128.andnot(f32x4.le(squared, limit), isBeaten)) << i;
    }
    for (; kept !== 0; kept &= kept - 1, count++) {
      const point = leaf + 4 * ctz(kept);
      store<f32>(held + 4 * count, load<f32>(point) - f32x4.extract_lane(x, 0));
      store<f32>(held + 4 * count, load<f32>(point, 64) - f32x4.extract_lane(y, 0), COLUMN);
      store<f32>(held + 4 * count, load<f32>(point, 128) - f32x4.extract_lane(z, 0), 2 * COLUMN);
      store<u32>(held + 4 * count, point, 3 * COLUMN);
    }
  }
  return count;
}

/** Returns the end of the list. */
function listBeaters(count: i32, withinM: f32): usize {
  const held = scratch + GATHERED;
  let end = held + BEATERS;
  for (let q = held; q < held + 4 * count; q += 4) {
    const x = load<f32>(q);
    const y = load<f32>(q, COLUMN);
    const z = load<f32>(q, 2 * COLUMN);
    const squared = x * x + y * y + z * z;
    v128.store(end, f32x4(x, y, z, squared));
    end += (<usize>(squared < withinM * withinM)) << 4;
  }
  return end;
}

/** A bit for each of four held points that no beater beats. */
function unbeatenAt(at: usize, beatersEnd: usize, side: v128): i32 {
  const x = v128.load(at);
  const y = v128.load(at, COLUMN);
  const z = v128.load(at, 2 * COLUMN);
  const squared = squaredLengths(x, y, z);
  const magnitude = v128.load(scratch, MAGNITUDE_BITS);
  let isBeaten = i32x4.splat(0);
  for (let q = scratch + GATHERED + BEATERS; q < beatersEnd; q += 16) {
    const apart = taxicabLengths(
      f32x4.sub(x, v128.load32_splat(q)),
      f32x4.sub(y, v128.load32_splat(q, 4)),
      f32x4.sub(z, v128.load32_splat(q, 8)),
      magnitude,
    );
    isBeaten = v128.or(isBeaten, f32x4.gt(f32x4.sub(squared, v128.load32_splat(q, 12)), f32x4.mul(side, apart)));
  }
  return i32x4.bitmask(isBeaten) ^ 15;
}

/** The address of a listed point's x. Its y and z are 16 and 32 bytes on. */
export function listedAddress(list: usize, index: i32): usize {
  return list + (index >> 2) * BLOCK_BYTES + 4 * (index & 3);
}

/** Writes whole blocks of the points that are left. `closest` was just found. Returns how many blocks, or -1 for too many. */
export function listContenders(x: f32, y: f32, z: f32, half: f32, closest: i32, list: usize): i32 {
  const count = holdUnbeaten(f32x4.splat(x), f32x4.splat(y), f32x4.splat(z), half, closest);
  if (count <= 0) return -1;
  const held = scratch + GATHERED;
  const beatersEnd = listBeaters(count, sqrt(nearestSquared) + BEATERS_IN_HALVES * half);
  let listed = 0;
  for (let first = 0; first < count; first += 4) {
    const isHeld = (1 << min(4, count - first)) - 1;
    for (
      let kept = unbeatenAt(held + 4 * first, beatersEnd, f32x4.splat(half + half)) & isHeld;
      kept !== 0;
      kept &= kept - 1
    ) {
      if (listed === 4 * MAX_BLOCKS) return -1;
      const point = <usize>load<u32>(held + 4 * (first + ctz(kept)), 3 * COLUMN);
      const to = listedAddress(list, listed++);
      store<f32>(to, load<f32>(point));
      store<f32>(to, load<f32>(point, 64), 16);
      store<f32>(to, load<f32>(point, 128), 32);
    }
  }
  for (; listed % 4 !== 0; listed++) store<f32>(listedAddress(list, listed), NaN);
  return listed / 4;
}
