// Exact distances without walking the tree. The exact stage asks about the same small places again and again, so each
// thread remembers, for the voxels it has met, the few map points that can be nearest to anything in them.
import { MAP, MAP_SPACING } from "../src/kernel/layout";
import {
  CANDIDATE_BYTES,
  CANDIDATES,
  GATHERED,
  get,
  lowestLane,
  scratch,
  squaredLengths,
  VOXEL_SLOTS,
  VOXELS,
} from "./memory";
import { spend } from "./round";
import { gather, gatheredId, nearest, nearestSquared, pointAddress } from "./tree-query";

const VOXEL_IN_SPACINGS = 0.8;
/** A voxel is taken this much wider than it is, which covers float32 in finding it and in choosing its candidates. */
const VOXEL_SLACK: f32 = 1.0 / 64;
const VOXEL_SLACK_PER_INDEX: f32 = 1.0 / 2097152;
/** Four x, four y, four z. */
const BLOCK_BYTES = 48;
// A slot is the voxel's three indices, then its list's offset in blocks times 16, plus its length in blocks or a mark.
const MAX_BLOCKS = 13;
const OUT_OF_REACH = 14;
const ASK_THE_TREE = 15;
const TREE_WORK = 20;
const LIST_WORK = 80;

export let voxelsPerMetre: f32 = 0;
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

/** Keeps, of the gathered points, those that beat point `rival` somewhere in the voxel. */
function dropDominated(count: i32, rival: i32, x: f32, y: f32, z: f32, half: f32): i32 {
  const rx = load<f32>(pointAddress(rival)) - x;
  const ry = load<f32>(pointAddress(rival), 64) - y;
  const rz = load<f32>(pointAddress(rival), 128) - z;
  const rivalSquared = rx * rx + ry * ry + rz * rz;
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const id = gatheredId(i);
    const px = load<f32>(pointAddress(id)) - x;
    const py = load<f32>(pointAddress(id), 64) - y;
    const pz = load<f32>(pointAddress(id), 128) - z;
    const swing = (half + half) * (abs(px - rx) + abs(py - ry) + abs(pz - rz));
    store<i32>(scratch + GATHERED + 4 * kept, id);
    kept += (<i32>(px * px + py * py + pz * pz - rivalSquared < swing)) | (<i32>(id === rival));
  }
  return kept;
}

function listCandidates(ix: i32, iy: i32, iz: i32): i32 {
  spend(LIST_WORK);
  const x: f32 = (<f32>ix + 0.5) / voxelsPerMetre;
  const y: f32 = (<f32>iy + 0.5) / voxelsPerMetre;
  const z: f32 = (<f32>iz + 0.5) / voxelsPerMetre;
  const half: f32 =
    (0.5 + VOXEL_SLACK + VOXEL_SLACK_PER_INDEX * <f32>max(abs(ix), max(abs(iy), abs(iz)))) / voxelsPerMetre;
  const halfDiagonal: f32 = 1.7321 * half;
  const closest = nearest(x, y, z, (reachM + halfDiagonal) * (reachM + halfDiagonal), -1);
  if (closest < 0) return OUT_OF_REACH;
  let count = gather(x, y, z, sqrt(nearestSquared) + 2 * halfDiagonal);
  if (count <= 0) return ASK_THE_TREE;
  count = dropDominated(count, closest, x, y, z, half);
  // Lists have at least two blocks, so that most lookups take the same branches.
  const blocks = max(2, (count + 3) >> 2);
  if (blocks > MAX_BLOCKS) return ASK_THE_TREE;
  const list = scratch + CANDIDATES + blockCount * BLOCK_BYTES;
  for (let i = 0; i < 4 * blocks; i++) {
    const from = pointAddress(i < count ? gatheredId(i) : closest);
    const to = list + (i >> 2) * BLOCK_BYTES + 4 * (i & 3);
    store<f32>(to, load<f32>(from));
    store<f32>(to, load<f32>(from, 64), 16);
    store<f32>(to, load<f32>(from, 128), 32);
  }
  blockCount += blocks;
  return ((blockCount - blocks) << 4) | blocks;
}

function homeSlot(ix: i32, iy: i32, iz: i32): i32 {
  return (ix + iy * 0x9e3779b1 + iz * 0x85ebca77 + (ix >> 2) * 0x27d4eb2c) & (VOXEL_SLOTS - 1);
}

function findList(ix: i32, iy: i32, iz: i32): i32 {
  if (2 * voxelCount > VOXEL_SLOTS || (blockCount + MAX_BLOCKS) * BLOCK_BYTES > CANDIDATE_BYTES) forget();
  let index = homeSlot(ix, iy, iz);
  while (true) {
    const slot = scratch + VOXELS + 16 * index;
    if (load<i32>(slot, 12) === 0) {
      v128.store(slot, i32x4(ix, iy, iz, listCandidates(ix, iy, iz)));
      voxelCount++;
    }
    if (load<i32>(slot) === ix && load<i32>(slot, 4) === iy && load<i32>(slot, 8) === iz) return load<i32>(slot, 12);
    index = (index + 5) & (VOXEL_SLOTS - 1);
  }
}

function squaredToBlock(block: usize, x: v128, y: v128, z: v128): v128 {
  return squaredLengths(
    f32x4.sub(v128.load(block), x),
    f32x4.sub(v128.load(block, 16), y),
    f32x4.sub(v128.load(block, 32), z),
  );
}

/**
 * Squared distances for 16 points. At `points` are rows of 16: float32 x, y and z, then their int32 voxel indices, then
 * room for the result.
 */
export function measureBlock(points: usize): void {
  const voxels = scratch + VOXELS;
  const lists = scratch + CANDIDATES;
  for (let at = points; at < points + 64; at += 4) {
    const ix = load<i32>(at, 192);
    const iy = load<i32>(at, 256);
    const iz = load<i32>(at, 320);
    const slot = voxels + 16 * homeSlot(ix, iy, iz);
    let entry = load<i32>(slot, 12);
    if (((load<i32>(slot) ^ ix) | (load<i32>(slot, 4) ^ iy) | (load<i32>(slot, 8) ^ iz)) !== 0 || entry === 0)
      entry = findList(ix, iy, iz);
    const blocks = entry & 15;
    let squared = reachM * reachM;
    if (blocks <= MAX_BLOCKS) {
      const x = v128.load32_splat(at);
      const y = v128.load32_splat(at, 64);
      const z = v128.load32_splat(at, 128);
      const list = lists + (entry >> 4) * BLOCK_BYTES;
      let lowest = f32x4.pmin(squaredToBlock(list, x, y, z), squaredToBlock(list + BLOCK_BYTES, x, y, z));
      for (let block = 2; block < blocks; block++)
        lowest = f32x4.pmin(lowest, squaredToBlock(list + block * BLOCK_BYTES, x, y, z));
      squared = lowestLane(lowest);
    } else if (blocks === ASK_THE_TREE) {
      nearest(load<f32>(at), load<f32>(at, 64), load<f32>(at, 128), squared, -1);
      squared = nearestSquared;
      spend(TREE_WORK);
    }
    store<f32>(at, squared, 384);
  }
}
