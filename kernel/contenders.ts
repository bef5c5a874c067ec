// The map points that may be nearest to something in a cube. With the cube's centre as origin and h its half side,
// point q is nearer than p everywhere in it when |p|² - |q|² > 2 h (|px - qx| + |py - qy| + |pz - qz|).
import { LEAF_BYTES, NODE_BYTES } from "../src/kernel/layout";
import { GATHERED, scratch, squaredLengths, TREE_STACK } from "./memory";
import { leaves, nodes, pointAddress, squaredToChildren } from "./tree-query";

/** Four x, four y, four z. */
export const BLOCK_BYTES = 48;

export const MAX_BLOCKS = 13;
const MAX_HELD = 112;
/** The held points are columns of x, y and z from the centre, and of their addresses in the leaves. */
const COLUMN = 512;

function isBeaten(px: v128, py: v128, pz: v128, qx: v128, qy: v128, qz: v128, side: v128): v128 {
  const apart = f32x4.add(
    f32x4.add(f32x4.abs(f32x4.sub(px, qx)), f32x4.abs(f32x4.sub(py, qy))),
    f32x4.abs(f32x4.sub(pz, qz)),
  );
  return f32x4.gt(f32x4.sub(squaredLengths(px, py, pz), squaredLengths(qx, qy, qz)), f32x4.mul(side, apart));
}

/** Holds the points that the centre's nearest does not beat. Returns their count, or -1 for too many. */
function holdUnbeaten(x: v128, y: v128, z: v128, half: f32, closest: i32): i32 {
  const qx = f32x4.sub(v128.load32_splat(pointAddress(closest)), x);
  const qy = f32x4.sub(v128.load32_splat(pointAddress(closest), 64), y);
  const qz = f32x4.sub(v128.load32_splat(pointAddress(closest), 128), z);
  const radius = f32x4.add(f32x4.sqrt(squaredLengths(qx, qy, qz)), f32x4.splat(half * 3.4642));
  const limit = f32x4.mul(radius, radius);
  const side = f32x4.splat(half + half);
  const held = scratch + GATHERED;
  const bottom = scratch + TREE_STACK;
  let count = 0;
  store<i32>(bottom, 0);
  for (let top = bottom + 4; top > bottom;) {
    top -= 4;
    const current = load<i32>(top);
    if (current >= 0) {
      const node = nodes + <usize>current * NODE_BYTES;
      const near = i32x4.bitmask(f32x4.le(squaredToChildren(node, x, y, z), limit));
      for (let child = 0; child < 4; child++) {
        store<i32>(top, load<i32>(node + 4 * child, 96));
        top += ((near >> child) & 1) << 2;
      }
      continue;
    }
    if (count > MAX_HELD - 16) return -1;
    const leaf = leaves + <usize>~current * LEAF_BYTES;
    let kept = 0;
    for (let i = 0; i < 16; i += 4) {
      const px = f32x4.sub(v128.load(leaf + 4 * i), x);
      const py = f32x4.sub(v128.load(leaf + 4 * i, 64), y);
      const pz = f32x4.sub(v128.load(leaf + 4 * i, 128), z);
      kept |=
        i32x4.bitmask(
          v128.andnot(f32x4.le(squaredLengths(px, py, pz), limit), isBeaten(px, py, pz, qx, qy, qz, side)),
        ) << i;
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

function writePoint(list: usize, index: i32, point: usize): void {
  const to = list + (index >> 2) * BLOCK_BYTES + 4 * (index & 3);
  store<f32>(to, load<f32>(point));
  store<f32>(to, load<f32>(point, 64), 16);
  store<f32>(to, load<f32>(point, 128), 32);
}

/** Writes whole blocks of the points that no other beats. Returns how many blocks, or -1 for too many. */
export function listContenders(x: f32, y: f32, z: f32, half: f32, closest: i32, list: usize): i32 {
  const count = holdUnbeaten(f32x4.splat(x), f32x4.splat(y), f32x4.splat(z), half, closest);
  if (count <= 0) return -1;
  const held = scratch + GATHERED;
  const side = f32x4.splat(half + half);
  let listed = 0;
  for (let first = 0; first < count; first += 4) {
    const px = v128.load(held + 4 * first);
    const py = v128.load(held + 4 * first, COLUMN);
    const pz = v128.load(held + 4 * first, 2 * COLUMN);
    let beaten = i32x4.ge_s(i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3)), i32x4.splat(count));
    for (let q = held; q < held + 4 * count; q += 4) {
      beaten = v128.or(
        beaten,
        isBeaten(
          px,
          py,
          pz,
          v128.load32_splat(q),
          v128.load32_splat(q, COLUMN),
          v128.load32_splat(q, 2 * COLUMN),
          side,
        ),
      );
    }
    for (let kept = i32x4.bitmask(beaten) ^ 15; kept !== 0; kept &= kept - 1) {
      if (listed === 4 * MAX_BLOCKS) return -1;
      writePoint(list, listed++, load<u32>(held + 4 * (first + ctz(kept)), 3 * COLUMN));
    }
  }
  const blocks = (listed + 3) >> 2;
  for (; listed < 4 * blocks; listed++) writePoint(list, listed, pointAddress(closest));
  return blocks;
}
