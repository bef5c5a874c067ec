// Exact distances without walking the tree. The exact stage asks about the same small places again and again, so each
// thread remembers, for the voxels it has met, the few map points that can be nearest to anything in them.
import { MAP, MAP_SPACING, WALK_LIST_BYTES } from "../src/kernel/layout";
import {
  CANDIDATE_BYTES,
  CANDIDATES,
  get,
  job,
  lowestLane,
  scratch,
  squaredLengths,
  VOXEL_SLOTS,
  VOXELS,
} from "./memory";
import { isOver } from "./host";
import { spend, stopRound } from "./round";
import { nearest, nearestSquared } from "./tree-query";
import { BLOCK_BYTES, listContenders, MAX_BLOCKS } from "./contenders";
import {
  ROUGH_BLOCKS,
  ROUGH_BYTES,
  ROUGH_SLACK_IN_VOXELS,
  roughLanes,
  roughSquares,
  writeRoughList,
  writeRoughPoints,
} from "./rough-list";

const VOXEL_IN_SPACINGS = 1.2;
/** A voxel is taken this much wider than it is, which covers float32 in finding it and in choosing its candidates. */
const VOXEL_SLACK: f32 = 1.0 / 64;
const VOXEL_SLACK_PER_INDEX: f32 = 1.0 / 2097152;
// A slot is the voxel's three indices and its entry: its lists' offset, in the bits above these, and the length of the
// exact list in blocks or a mark. The rough list comes first, and is good only with IS_ROUGH.
const LENGTH_BITS = 15;
const OUT_OF_REACH = 14;
const ASK_THE_TREE = 15;
const IS_ROUGH = 16;
const OFFSET_BITS = ~63;
const TREE_WORK = 20;
const LISTS_BETWEEN_LOOKS = 256;
const HASH_SHIFT = clz(VOXEL_SLOTS) + 1;

// A block of 16 points is rows of 64 bytes: float32 x, y and z, then these.
const INDICES = 192;
const SLOTS = 384;
export const SQUARED_DISTANCES = 448;
const ROUGH_POINTS = 512;
const ROUGH_LANES = 704;

let voxelsPerMetre: f32 = 0;
let reachM: f32 = 0;
let voxelCount = 0;
let listBytes = 0;

function forget(): void {
  if (voxelCount > 0) memory.fill(scratch + VOXELS, 0, 16 * VOXEL_SLOTS);
  voxelCount = 0;
  listBytes = 0;
}

/** Distances are exact up to `neededM`, and at least that beyond it. */
export function useReach(neededM: f32): void {
  if (neededM === reachM) return;
  // A new instance may inherit the scratch memory of a thread that died.
  if (reachM === 0) voxelCount = 1;
  reachM = neededM;
  voxelsPerMetre = <f32>(1 / (VOXEL_IN_SPACINGS * get(MAP, MAP_SPACING)));
  forget();
}

function listCandidates(ix: i32, iy: i32, iz: i32): i32 {
  // Lists outlive a search, so counting them as work would make one search depend on those before it.
  if (voxelCount % LISTS_BETWEEN_LOOKS === 0 && isOver()) stopRound();
  const x: f32 = (<f32>ix + 0.5) / voxelsPerMetre;
  const y: f32 = (<f32>iy + 0.5) / voxelsPerMetre;
  const z: f32 = (<f32>iz + 0.5) / voxelsPerMetre;
  const slack: f32 = VOXEL_SLACK + VOXEL_SLACK_PER_INDEX * <f32>max(abs(ix), max(abs(iy), abs(iz)));
  const half: f32 = (slack + 0.5) / voxelsPerMetre;
  const farthest: f32 = reachM + half * 1.7321;
  const closest = nearest(x, y, z, farthest * farthest, -1);
  if (closest < 0) return OUT_OF_REACH;
  const rough = scratch + CANDIDATES + listBytes;
  const blocks = listContenders(x, y, z, half, closest, rough + ROUGH_BYTES);
  if (blocks < 0) return ASK_THE_TREE;
  const isRough = blocks <= ROUGH_BLOCKS && writeRoughList(rough, rough + ROUGH_BYTES, blocks, x, y, z, voxelsPerMetre);
  const entry = listBytes | blocks | (isRough ? IS_ROUGH : 0);
  listBytes += (ROUGH_BYTES + blocks * BLOCK_BYTES + 63) & OFFSET_BITS;
  return entry;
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

/** Stores the voxel indices along one axis, and returns how far through its voxel each point is. */
function voxelShares(coordinates: usize): v128 {
  const voxels = f32x4.mul(v128.load(coordinates), f32x4.splat(voxelsPerMetre));
  v128.store(coordinates, i32x4.trunc_sat_f32x4_s(f32x4.floor(voxels)), INDICES);
  return f32x4.sub(voxels, f32x4.floor(voxels));
}

/** Puts each point's entry at SLOTS. */
function findLists(points: usize): void {
  const room = min(<f64>CANDIDATE_BYTES, job(WALK_LIST_BYTES)) - 16 * (ROUGH_BYTES + 64 * MAX_BLOCKS);
  if (2 * voxelCount > VOXEL_SLOTS || <f64>listBytes > room) forget();
  const voxels = scratch + VOXELS;
  for (let at = points; at < points + 64; at += 16) {
    writeRoughPoints(at + ROUGH_POINTS, voxelShares(at), voxelShares(at + 64), voxelShares(at + 128));
    const x = i32x4.mul(v128.load(at, INDICES), i32x4.splat(0x9e3779b1));
    const y = i32x4.mul(v128.load(at, INDICES + 64), i32x4.splat(0xc13fa9a9));
    const z = i32x4.mul(v128.load(at, INDICES + 128), i32x4.splat(0x91e10da5));
    v128.store(at, i32x4.shr_u(i32x4.add(i32x4.add(x, y), z), HASH_SHIFT), SQUARED_DISTANCES);
  }
  let others = 0;
  for (let i = 0; i < 16; i += 4) {
    const at = points + 4 * i;
    const a = v128.load(voxels + 16 * load<i32>(at, SQUARED_DISTANCES));
    const b = v128.load(voxels + 16 * load<i32>(at, SQUARED_DISTANCES + 4));
    const c = v128.load(voxels + 16 * load<i32>(at, SQUARED_DISTANCES + 8));
    const d = v128.load(voxels + 16 * load<i32>(at, SQUARED_DISTANCES + 12));
    // The four slots, transposed.
    const abXy = v128.shuffle<i32>(a, b, 0, 4, 1, 5);
    const cdXy = v128.shuffle<i32>(c, d, 0, 4, 1, 5);
    const abRest = v128.shuffle<i32>(a, b, 2, 6, 3, 7);
    const cdRest = v128.shuffle<i32>(c, d, 2, 6, 3, 7);
    const entries = v128.shuffle<i64>(abRest, cdRest, 1, 3);
    let isSame = i32x4.eq(v128.shuffle<i64>(abXy, cdXy, 0, 2), v128.load(at, INDICES));
    isSame = v128.and(isSame, i32x4.eq(v128.shuffle<i64>(abXy, cdXy, 1, 3), v128.load(at, INDICES + 64)));
    isSame = v128.and(isSame, i32x4.eq(v128.shuffle<i64>(abRest, cdRest, 0, 2), v128.load(at, INDICES + 128)));
    others |= (i32x4.bitmask(v128.andnot(isSame, i32x4.eq(entries, i32x4.splat(0)))) ^ 15) << i;
    v128.store(at, entries, SLOTS);
  }
  for (; others !== 0; others &= others - 1) {
    const at = points + 4 * ctz(others);
    const entry = findList(
      load<i32>(at, SQUARED_DISTANCES),
      load<i32>(at, INDICES),
      load<i32>(at, INDICES + 64),
      load<i32>(at, INDICES + 128),
    );
    store<i32>(at, entry, SLOTS);
  }
}

function measurePoint(at: usize): void {
  const entry = load<i32>(at, SLOTS);
  const blocks = entry & LENGTH_BITS;
  let squared = reachM * reachM;
  if (blocks <= MAX_BLOCKS) {
    const list = scratch + CANDIDATES + (entry & OFFSET_BITS) + ROUGH_BYTES;
    let lowest = f32x4.splat(Infinity);
    for (let block = list; block < list + blocks * BLOCK_BYTES; block += BLOCK_BYTES) {
      const x = f32x4.sub(v128.load(block), v128.load32_splat(at));
      const y = f32x4.sub(v128.load(block, 16), v128.load32_splat(at, 64));
      lowest = f32x4.pmin(lowest, squaredLengths(x, y, f32x4.sub(v128.load(block, 32), v128.load32_splat(at, 128))));
    }
    squared = lowestLane(lowest);
  } else if (blocks === ASK_THE_TREE) {
    nearest(load<f32>(at), load<f32>(at, 64), load<f32>(at, 128), squared, -1);
    squared = nearestSquared;
    spend(TREE_WORK);
  }
  store<f32>(at, squared, SQUARED_DISTANCES);
}

/** Fills in the block's squared distances. */
export function measureBlock(points: usize): void {
  findLists(points);
  for (let at = points; at < points + 64; at += 4) measurePoint(at);
}

/** As `measureBlock`, but a distance may be too high by `roughSlackM`, and is then to be shortened by that. */
export function measureBlockRoughly(points: usize): void {
  findLists(points);
  const lists = scratch + CANDIDATES;
  // Each point's lanes are stored at once. Left to itself, V8 would load four lists first and spill them.
  for (let i = 0; i < 64; i += 8) {
    const at = points + i;
    v128.store(
      points + 4 * i,
      roughLanes(at + ROUGH_POINTS, lists + (load<i32>(at, SLOTS) & OFFSET_BITS)),
      ROUGH_LANES,
    );
    v128.store(
      points + 4 * i,
      roughLanes(at + ROUGH_POINTS + 4, lists + (load<i32>(at, SLOTS + 4) & OFFSET_BITS)),
      ROUGH_LANES + 16,
    );
  }
  let exact = 0;
  for (let i = 0; i < 16; i += 4) {
    const at = points + 4 * i;
    v128.store(at, roughSquares(at + ROUGH_POINTS, points + ROUGH_LANES + 16 * i, voxelsPerMetre), SQUARED_DISTANCES);
    exact |= (i32x4.bitmask(i32x4.shl(v128.load(at, SLOTS), clz(IS_ROUGH))) ^ 15) << i;
  }
  for (; exact !== 0; exact &= exact - 1) measurePoint(points + 4 * ctz(exact));
}

export function roughSlackM(): f64 {
  return ROUGH_SLACK_IN_VOXELS / voxelsPerMetre;
}
