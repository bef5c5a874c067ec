// A k-d tree with four children to a node, so that one vector tests all four boxes.
// A node is six vectors of box limits (min x, y, z, max x, y, z) and four children: a node's index, or ~leaf.
// A leaf is 16 x, 16 y and 16 z. A point's id is its place in the reordered records.
import { LEAF_BYTES, LEAF_POINTS, MAP, MAP_LEAVES, MAP_NODES, NODE_BYTES } from "../../src/core/wasm/layout";
import { getAddress } from "../memory";
import { partition } from "./select";

const LEAF_RECORD_BYTES = 16 * LEAF_POINTS;

let records: usize = 0;
let recordCount = 0;
let nodeCount = 0;
let boxMin = f32x4.splat(0);
let boxMax = f32x4.splat(0);

function pointsIn(firstLeaf: i32, leafCount: i32): i32 {
  return max(0, min(leafCount * LEAF_POINTS, recordCount - firstLeaf * LEAF_POINTS));
}

function measure(firstLeaf: i32, leafCount: i32): void {
  let low = f32x4.splat(Infinity);
  let high = f32x4.splat(-Infinity);
  const start = records + <usize>firstLeaf * LEAF_RECORD_BYTES;
  for (let at = start; at < start + 16 * <usize>pointsIn(firstLeaf, leafCount); at += 16) {
    const point = f32x4.replace_lane(v128.load(at), 3, 0);
    low = f32x4.pmin(low, point);
    high = f32x4.pmax(high, point);
  }
  boxMin = low;
  boxMax = high;
}

function divide(firstLeaf: i32, leafCount: i32, leavesBelow: i32): void {
  if (leavesBelow >= leafCount) return;
  measure(firstLeaf, leafCount);
  const size = f32x4.sub(boxMax, boxMin);
  const x = f32x4.extract_lane(size, 0);
  const y = f32x4.extract_lane(size, 1);
  const z = f32x4.extract_lane(size, 2);
  const keyOffset: usize = x >= y && x >= z ? 0 : y >= z ? 4 : 8;
  const start = records + <usize>firstLeaf * LEAF_RECORD_BYTES;
  partition<v128>(start, pointsIn(firstLeaf, leafCount), leavesBelow * LEAF_POINTS, keyOffset);
}

function writeLeaf(leaf: i32): i32 {
  const to = getAddress(MAP, MAP_LEAVES) + <usize>leaf * LEAF_BYTES;
  const from = records + <usize>leaf * LEAF_RECORD_BYTES;
  for (let i = 0; i < LEAF_POINTS; i++) {
    // The last leaf is filled up with points that are infinitely far from everything.
    const isPoint = i < pointsIn(leaf, 1);
    for (let axis = 0; axis < 3; axis++)
      store<f32>(to + 64 * axis + 4 * i, isPoint ? load<f32>(from + 16 * i + 4 * axis) : Infinity);
  }
  return ~leaf;
}

function writeNode(firstLeaf: i32, leafCount: i32): i32 {
  const index = nodeCount++;
  const node = getAddress(MAP, MAP_NODES) + <usize>index * NODE_BYTES;
  // Children are full subtrees where they can be, which keeps nodes full and the tree shallow.
  let share = 1;
  while (4 * share < leafCount) share *= 4;
  divide(firstLeaf, leafCount, 2 * share);
  divide(firstLeaf, min(leafCount, 2 * share), share);
  divide(firstLeaf + 2 * share, leafCount - 2 * share, share);
  for (let child = 0; child < 4; child++) {
    const first = firstLeaf + child * share;
    const count = max(0, min(share, leafCount - child * share));
    const lane = node + 4 * child;
    // An absent child's box is empty, so it is infinitely far from every query.
    measure(first, count);
    v128.store32_lane(lane, boxMin, 0, 0);
    v128.store32_lane(lane, boxMin, 1, 16);
    v128.store32_lane(lane, boxMin, 2, 32);
    v128.store32_lane(lane, boxMax, 0, 48);
    v128.store32_lane(lane, boxMax, 1, 64);
    v128.store32_lane(lane, boxMax, 2, 80);
    store<i32>(lane, count === 0 ? 0 : count === 1 ? writeLeaf(first) : writeNode(first, count), 96);
  }
  return index;
}

/** Records are float32 x, y, z and an int32 of the caller's. */
export function buildTree(recordsAddress: usize, count: i32): void {
  records = recordsAddress;
  recordCount = count;
  nodeCount = 0;
  writeNode(0, (count + LEAF_POINTS - 1) / LEAF_POINTS);
}
