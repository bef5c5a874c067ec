// Exact distances without walking the tree. The exact stage asks about the same small places again and again, so each
// thread remembers, for the voxels it has met, the few map points that can be nearest to anything in them.
import { MAP, MAP_SPACING } from "../src/kernel/layout";
import { CANDIDATE_BYTES, CANDIDATES, get, lowestLane, scratch, squaredLengths, VOXEL_SLOTS, VOXELS } from "./memory";
import { spend } from "./round";
import { nearest, nearestSquared } from "./tree-query";
import { BLOCK_BYTES, listContenders, MAX_BLOCKS, MIN_BLOCKS } from "./contenders";

const VOXEL_IN_SPACINGS = 1.2;
/** A voxel is taken this much wider than it is, which covers float32 in finding it and in choosing its candidates. */
const VOXEL_SLACK: f32 = 1.0 / 64;
const VOXEL_SLACK_PER_INDEX: f32 = 1.0 / 2097152;
// A slot is the voxel's three indices, then its list's offset in blocks times 16, plus its length in blocks or a mark.
const OUT_OF_REACH = 14;
const ASK_THE_TREE = 15;
const TREE_WORK = 20;
const LIST_WORK = 100;
const HASH_SHIFT = clz(VOXEL_SLOTS) + 1;

// A block of 16 points is rows of 64 bytes: float32 x, y and z, then these.
const INDICES = 192;
const SLOTS = 384;
export const SQUARED_DISTANCES = 448;

let voxelsPerMetre: f32 = 0;
let reachM: f32 = 0;
let voxelCount = 0;
let blockCount = 0;

function forget(): void {
  if (voxelCount > 0) memory.fill(scratch + VOXELS, 0, 16 * VOXEL_SLOTS);
  voxelCount = 0;
  blockCount = 0;
}

/** Distances are exact up to `neededM`, and at least that beyond it. */
export function useReach(neededM: f32): void {
  if (neededM <= reachM && neededM >= 0.5 * reachM) return;
  // A new instance may inherit the scratch memory of a thread that died.
  if (reachM === 0) voxelCount = 1;
  reachM = 1.25 * neededM;
  voxelsPerMetre = <f32>(1 / (VOXEL_IN_SPACINGS * get(MAP, MAP_SPACING)));
  forget();
}

function listCandidates(ix: i32, iy: i32, iz: i32): i32 {
  spend(LIST_WORK);
  const x: f32 = (<f32>ix + 0.5) / voxelsPerMetre;
  const y: f32 = (<f32>iy + 0.5) / voxelsPerMetre;
  const z: f32 = (<f32>iz + 0.5) / voxelsPerMetre;
  const slack: f32 = VOXEL_SLACK + VOXEL_SLACK_PER_INDEX * <f32>max(abs(ix), max(abs(iy), abs(iz)));
  const half: f32 = (slack + 0.5) / voxelsPerMetre;
  const farthest: f32 = reachM + half * 1.7321;
  const closest = nearest(x, y, z, farthest * farthest, -1);
  if (closest < 0) return OUT_OF_REACH;
  const blocks = listContenders(x, y, z, half, closest, scratch + CANDIDATES + blockCount * BLOCK_BYTES);
  if (blocks < 0) return ASK_THE_TREE;
  blockCount += blocks;
  return ((blockCount - blocks) << 4) | blocks;
}

function findList(home: i32, ix: i32, iy: i32, iz: i32): i32 {
  let index = home;
  while (true) {
    const slot = scratch + VOXELS + 16 * index;
    if (load<i32>(slot, 12) === 0) {
      v128.store(slot, i32x4(ix, iy, iz, listCandidates(ix, iy, iz)));
      voxelCount++;
    }
    if (load<i32>(slot) === ix && load<i32>(slot, 4) === iy && load<i32>(slot, 8) === iz) return load<i32>(slot, 12);
    index = (index + 1) & (VOXEL_SLOTS - 1);
  }
}

function voxelIndices(coordinates: usize): v128 {
  const indices = i32x4.trunc_sat_f32x4_s(f32x4.floor(f32x4.mul(v128.load(coordinates), f32x4.splat(voxelsPerMetre))));
  v128.store(coordinates, indices, INDICES);
  return indices;
}

function squaredToBlock(block: usize, x: v128, y: v128, z: v128): v128 {
  return squaredLengths(
    f32x4.sub(v128.load(block), x),
    f32x4.sub(v128.load(block, 16), y),
    f32x4.sub(v128.load(block, 32), z),
  );
}

/** Fills in the block's squared distances. Each step runs over all its points, so that their cache misses overlap. */
export function measureBlock(points: usize): void {
  if (2 * voxelCount > VOXEL_SLOTS || (blockCount + 16 * MAX_BLOCKS) * BLOCK_BYTES > CANDIDATE_BYTES) forget();
  const voxels = scratch + VOXELS;
  const lists = scratch + CANDIDATES;
  for (let at = points; at < points + 64; at += 16) {
    const x = i32x4.mul(voxelIndices(at), i32x4.splat(0x9e3779b1));
    const y = i32x4.mul(voxelIndices(at + 64), i32x4.splat(0xc13fa9a9));
    const z = i32x4.mul(voxelIndices(at + 128), i32x4.splat(0x91e10da5));
    v128.store(at, i32x4.shr_u(i32x4.add(i32x4.add(x, y), z), HASH_SHIFT), SLOTS);
  }
  for (let at = points; at < points + 64; at += 4) {
    const ix = load<i32>(at, INDICES);
    const iy = load<i32>(at, INDICES + 64);
    const iz = load<i32>(at, INDICES + 128);
    const slot = voxels + 16 * load<i32>(at, SLOTS);
    const entry = load<i32>(slot, 12);
    const isOther =
      (load<i32>(slot) ^ ix) | (load<i32>(slot, 4) ^ iy) | (load<i32>(slot, 8) ^ iz) | (<i32>(entry === 0));
    store<i32>(at, entry, SQUARED_DISTANCES);
    if (isOther !== 0) store<i32>(at, findList(load<i32>(at, SLOTS), ix, iy, iz), SQUARED_DISTANCES);
  }
  // Every list has MIN_BLOCKS, so they are read without a branch. The few with more are finished afterwards.
  let longer = 0;
  for (let i = 0; i < 16; i++) {
    const at = points + 4 * i;
    const entry = load<i32>(at, SQUARED_DISTANCES);
    const x = v128.load32_splat(at);
    const y = v128.load32_splat(at, 64);
    const z = v128.load32_splat(at, 128);
    const list = lists + (entry >> 4) * BLOCK_BYTES;
    const firstTwo = f32x4.pmin(squaredToBlock(list, x, y, z), squaredToBlock(list + BLOCK_BYTES, x, y, z));
    store<i32>(at, entry, SLOTS);
    store<f32>(
      at,
      lowestLane(f32x4.pmin(firstTwo, squaredToBlock(list + 2 * BLOCK_BYTES, x, y, z))),
      SQUARED_DISTANCES,
    );
    longer |= (<i32>((entry & 15) > MIN_BLOCKS)) << i;
  }
  for (; longer !== 0; longer &= longer - 1) finishLongList(points + 4 * ctz(longer));
}

function finishLongList(at: usize): void {
  const entry = load<i32>(at, SLOTS);
  const blocks = entry & 15;
  let squared = reachM * reachM;
  if (blocks <= MAX_BLOCKS) {
    const list = scratch + CANDIDATES + (entry >> 4) * BLOCK_BYTES;
    let lowest = v128.load32_splat(at, SQUARED_DISTANCES);
    for (let block = list + MIN_BLOCKS * BLOCK_BYTES; block < list + blocks * BLOCK_BYTES; block += BLOCK_BYTES) {
      lowest = f32x4.pmin(
        lowest,
        squaredToBlock(block, v128.load32_splat(at), v128.load32_splat(at, 64), v128.load32_splat(at, 128)),
      );
    }
    squared = lowestLane(lowest);
  } else if (blocks === ASK_THE_TREE) {
    nearest(load<f32>(at), load<f32>(at, 64), load<f32>(at, 128), squared, -1);
    squared = nearestSquared;
    spend(TREE_WORK);
  }
  store<f32>(at, squared, SQUARED_DISTANCES);
}
