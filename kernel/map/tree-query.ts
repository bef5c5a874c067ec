// Asks the k-d tree for the nearest point, or for the points or leaves within a radius.
import { LEAF_BYTES, LEAF_POINTS, MAP, MAP_LEAVES, MAP_NODES, NODE_BYTES } from "../../src/core/wasm/layout";
import { GATHERED, getAddress, lowestLane, MAX_GATHERED, scratch, squaredLengths, TREE_STACK } from "../memory";

export let nodes: usize = 0;
export let leaves: usize = 0;
/** Set by `nearest`. */
export let nearestSquared: f32 = 0;
let stackTop: usize = 0;

export function useTree(): void {
  nodes = getAddress(MAP, MAP_NODES);
  leaves = getAddress(MAP, MAP_LEAVES);
}

/** For a copy of the leaves in which some points are at infinity. `useTree` undoes it. */
export function useLeaves(address: usize): void {
  leaves = address;
}

/** The address of a point's x. Its y and z are 64 and 128 bytes on. */
export function pointAddress(id: i32): usize {
  return leaves + (<usize>id / LEAF_POINTS) * LEAF_BYTES + 4 * (<usize>id % LEAF_POINTS);
}

function gapsAlong(limits: usize, at: v128): v128 {
  return f32x4.sub(f32x4.pmin(f32x4.pmax(at, v128.load(limits)), v128.load(limits, 48)), at);
}

export function squaredToChildren(node: usize, x: v128, y: v128, z: v128): v128 {
  return squaredLengths(gapsAlong(node, x), gapsAlong(node + 16, y), gapsAlong(node + 32, z));
}

function squaredToPoints(at: usize, x: v128, y: v128, z: v128): v128 {
  return squaredLengths(f32x4.sub(v128.load(at), x), f32x4.sub(v128.load(at, 64), y), f32x4.sub(v128.load(at, 128), z));
}

function lanesEqual(a: v128, b: v128): i32 {
  return i32x4.bitmask(f32x4.eq(a, b));
}

/** The id of the nearest point closer than the root of `reachSquared`, or -1. A near `hint` only saves time. */
export function nearest(px: f32, py: f32, pz: f32, reachSquared: f32, hint: i32): i32 {
  const x = f32x4.splat(px);
  const y = f32x4.splat(py);
  const z = f32x4.splat(pz);
  const bottom = scratch + TREE_STACK;
  let top = bottom;
  let best = reachSquared;
  let bestId = -1;
  let current = 0;
  const hintedLeaf = hint < 0 ? 0 : ~(hint / LEAF_POINTS);
  if (hint >= 0) {
    current = hintedLeaf;
    store<i64>(top, 0);
    top += 8;
  }
  while (true) {
    if (current >= 0) {
      const node = nodes + <usize>current * NODE_BYTES;
      const squared = squaredToChildren(node, x, y, z);
      let near = i32x4.bitmask(f32x4.lt(squared, f32x4.splat(best)));
      if (near !== 0) {
        const first = ctz(lanesEqual(squared, f32x4.splat(lowestLane(squared))));
        v128.store(bottom - 16, squared);
        for (near ^= 1 << first; near !== 0; near &= near - 1) {
          const lane = ctz(near) << 2;
          const child = load<i32>(node + lane, 96);
          store<i32>(top, child);
          store<f32>(top, load<f32>(bottom - 16 + lane), 4);
          top += (<usize>(child !== hintedLeaf)) << 3;
        }
        current = load<i32>(node + (first << 2), 96);
        if (current !== hintedLeaf) continue;
      }
    } else {
      const leaf = leaves + <usize>~current * LEAF_BYTES;
      const a = squaredToPoints(leaf, x, y, z);
      const b = squaredToPoints(leaf + 16, x, y, z);
      const c = squaredToPoints(leaf + 32, x, y, z);
      const d = squaredToPoints(leaf + 48, x, y, z);
      const lowest = lowestLane(f32x4.pmin(f32x4.pmin(a, b), f32x4.pmin(c, d)));
      if (lowest < best) {
        const all = f32x4.splat(lowest);
        const hits =
          lanesEqual(a, all) | (lanesEqual(b, all) << 4) | (lanesEqual(c, all) << 8) | (lanesEqual(d, all) << 12);
        best = lowest;
        bestId = ~current * LEAF_POINTS + ctz(hits);
      }
    }
    do {
      if (top === bottom) {
        nearestSquared = best;
        return bestId;
      }
      top -= 8;
    } while (load<f32>(top, 4) >= best);
    current = load<i32>(top);
  }
}

export function beginLeaves(): void {
  store<i32>(scratch + TREE_STACK, 0);
  stackTop = scratch + TREE_STACK + 4;
}

/** The first id of the next leaf whose box is within the root of `limit`, or -1 after the last. */
export function nextLeafWithin(x: v128, y: v128, z: v128, limit: v128): i32 {
  for (let top = stackTop; top > scratch + TREE_STACK;) {
    top -= 4;
    const current = load<i32>(top);
    if (current < 0) {
      stackTop = top;
      return ~current * LEAF_POINTS;
    }
    const node = nodes + <usize>current * NODE_BYTES;
    const near = i32x4.bitmask(f32x4.le(squaredToChildren(node, x, y, z), limit));
    for (let child = 0; child < 4; child++) {
      store<i32>(top, load<i32>(node + 4 * child, 96));
      top += ((near >> child) & 1) << 2;
    }
  }
  return -1;
}

/** Lists the ids of the points within `radius` at GATHERED. Returns their count, or -1 when the list is full. */
export function gather(px: f32, py: f32, pz: f32, radius: f32): i32 {
  const x = f32x4.splat(px);
  const y = f32x4.splat(py);
  const z = f32x4.splat(pz);
  const limit = f32x4.splat(min(radius * radius, f32.MAX_VALUE));
  const ids = scratch + GATHERED;
  let count = 0;
  beginLeaves();
  for (let first = nextLeafWithin(x, y, z, limit); first >= 0; first = nextLeafWithin(x, y, z, limit)) {
    if (count + LEAF_POINTS > MAX_GATHERED) return -1;
    const leaf = pointAddress(first);
    let near = 0;
    for (let i = 0; i < LEAF_POINTS; i += 4)
      near |= i32x4.bitmask(f32x4.le(squaredToPoints(leaf + 4 * i, x, y, z), limit)) << i;
    for (; near !== 0; near &= near - 1) store<i32>(ids + 4 * count++, first + ctz(near));
  }
  return count;
}

export function gatheredId(index: i32): i32 {
  return load<i32>(scratch + GATHERED + 4 * index);
}

export function lastNearestSquared(): f32 {
  return nearestSquared;
}
