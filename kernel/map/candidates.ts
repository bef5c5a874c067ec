// For each voxel that a thread has met, the few map points that can be nearest to anything in or around it.
// They are worth remembering, since the exact stage asks about the same small places again and again.
import { MAP, MAP_SPACING, WALK_LIST_BYTES } from "../../src/core/wasm/layout";
import { BLOCK_BYTES, listContenders, MAX_BLOCKS } from "./contenders";
import { isOver } from "../host";
import { CANDIDATE_BYTES, CANDIDATES, get, job, MAGNITUDE_BITS, POINTS, scratch, VOXEL_SLOTS, VOXELS } from "../memory";
import { ENTRIES, INDICES } from "../bounds/placed-points";
import { ROUGH_BLOCKS, ROUGH_BYTES, writeRoughList } from "./rough-list";
import { stopRound } from "../walk/round";
import { nearest } from "./tree-query";

// Kinds of list. The first two serve their voxel alone, and the others also serve lattices whose middle is in it.
export const ROUGH = 0;
export const EXACT = 1;
export const FINE_LATTICE = 2;
export const COARSE_LATTICE = 3;

// In place of a list's length in blocks.
/** An exact list is made only for a voxel that keeps being met. Until then its entry counts the visits, in place of an offset. */
export const UNLISTED = 60;
export const ROUGH_LIST = 61;
export const OUT_OF_REACH = 62;
export const TOO_MANY = 63;

/** A voxel is taken this much wider than it is, which covers float32 in finding it and in choosing its candidates. */
const VOXEL_SLACK: f32 = 1.0 / 64;
const VOXEL_SLACK_PER_INDEX: f32 = 1.0 / 2097152;
/** Making a list takes about as long as asking the tree this often. */
const VISITS_BEFORE_LISTING = 4;
const LISTS_BETWEEN_LOOKS = 128;
const HASH_SHIFT = clz(VOXEL_SLOTS) + 1;

export let reachM: f32 = 0;
let voxelCount = 0;
let listBytes = 0;
let listsMade = 0;

// A slot is the voxel's three indices and its entry: from the top, the list's offset in 16 bytes, its length and its kind.
export function lengthOf(entry: i32): i32 {
  return (entry >> 2) & 63;
}

export function lengthsOf(entries: v128): v128 {
  return i32x4.shr_u(i32x4.shl(entries, 24), 26);
}

export function listOf(entry: i32): usize {
  return scratch + CANDIDATES + ((entry >> 8) << 4);
}

/** How far beyond its voxel, along each axis, a list serves. */
export function surroundingsM(kind: i32): f64 {
  return get(MAP, MAP_SPACING) * (kind === COARSE_LATTICE ? 0.76 : kind === FINE_LATTICE ? 0.38 : 0);
}

export function voxelsPerMetre(kind: i32): f32 {
  return <f32>(1 / (get(MAP, MAP_SPACING) * (kind === COARSE_LATTICE ? 2.5 : kind === FINE_LATTICE ? 1.6 : 1.2)));
}

function forget(): void {
  if (voxelCount > 0) memory.fill(scratch + VOXELS, 0, 16 * VOXEL_SLOTS);
  voxelCount = 0;
  listBytes = 0;
}

/** Distances are exact up to `neededM`, and at least that beyond it. */
export function useReach(neededM: f32): void {
  v128.store(scratch, i32x4.splat(i32.MAX_VALUE), MAGNITUDE_BITS);
  if (neededM === reachM) return;
  // A new instance may inherit the scratch memory of a thread that died.
  if (reachM === 0) voxelCount = 1;
  reachM = neededM;
  forget();
}

/** Lists at `to` the points that may be nearest to something in a cube. Returns the length in blocks, or a mark. */
export function listForCube(x: f32, y: f32, z: f32, half: f32, to: usize): i32 {
  const farthest: f32 = reachM + half * 1.7321;
  const closest = nearest(x, y, z, farthest * farthest, -1);
  if (closest < 0) return OUT_OF_REACH;
  const blocks = listContenders(x, y, z, half, closest, to);
  return blocks < 0 ? TOO_MANY : blocks;
}

function newEntry(ix: i32, iy: i32, iz: i32, kind: i32): i32 {
  // Lists outlive a search, so counting them as work would make one search depend on those before it.
  if (listsMade++ % LISTS_BETWEEN_LOOKS === 0 && isOver()) stopRound();
  const perM = voxelsPerMetre(kind);
  const x: f32 = (<f32>ix + 0.5) / perM;
  const y: f32 = (<f32>iy + 0.5) / perM;
  const z: f32 = (<f32>iz + 0.5) / perM;
  const slack: f32 = VOXEL_SLACK + VOXEL_SLACK_PER_INDEX * <f32>max(abs(ix), max(abs(iy), abs(iz)));
  // A rough list then fills exactly two cache lines.
  const offset = kind === ROUGH ? (listBytes + 63) & ~63 : listBytes;
  const list = scratch + CANDIDATES + offset;
  let length = listForCube(x, y, z, (slack + 0.5) / perM + <f32>surroundingsM(kind), list);
  if (kind === ROUGH && length <= ROUGH_BLOCKS && writeRoughList(list, length, x, y, z, perM)) length = ROUGH_LIST;
  listBytes = offset + (length === ROUGH_LIST ? ROUGH_BYTES : length <= MAX_BLOCKS ? length * BLOCK_BYTES : 0);
  return (offset << 4) | (length << 2) | kind;
}

function isSlotOf(slot: usize, ix: i32, iy: i32, iz: i32, kind: i32): bool {
  const isSameVoxel = load<i32>(slot) === ix && load<i32>(slot, 4) === iy && load<i32>(slot, 8) === iz;
  return isSameVoxel && (load<i32>(slot, 12) & 3) === kind;
}

function findEntry(home: i32, ix: i32, iy: i32, iz: i32, kind: i32): i32 {
  let slot = scratch + VOXELS + 16 * home;
  for (let index = home + 1; load<i32>(slot, 12) !== 0 && !isSlotOf(slot, ix, iy, iz, kind); index++)
    slot = scratch + VOXELS + 16 * (index & (VOXEL_SLOTS - 1));
  const known = load<i32>(slot, 12);
  if (known !== 0 && lengthOf(known) !== UNLISTED) return known;
  if (known === 0) voxelCount++;
  const visits = (known >> 8) + 1;
  const isPutOff = kind === EXACT && visits <= VISITS_BEFORE_LISTING;
  const entry = isPutOff ? (visits << 8) | (UNLISTED << 2) | kind : newEntry(ix, iy, iz, kind);
  v128.store(slot, i32x4(ix, iy, iz, entry));
  return entry;
}

/** Stores the voxel indices of four points along one axis, and returns their part of the hash. */
function hashedIndices(coordinates: usize, perM: v128, factor: i32): v128 {
  const indices = i32x4.trunc_sat_f32x4_s(f32x4.floor(f32x4.mul(v128.load(coordinates), perM)));
  v128.store(coordinates, indices, INDICES);
  return i32x4.mul(indices, i32x4.splat(factor));
}

/** Replaces four points' home slots by their entries. Returns a bit for each that is not listed at home, and is left as it was. */
function readHomes(at: usize, kind: i32): i32 {
  const voxels = scratch + VOXELS;
  const a = v128.load(voxels + 16 * load<i32>(at, ENTRIES));
  const b = v128.load(voxels + 16 * load<i32>(at, ENTRIES + 4));
  const c = v128.load(voxels + 16 * load<i32>(at, ENTRIES + 8));
  const d = v128.load(voxels + 16 * load<i32>(at, ENTRIES + 12));
  // The four slots, transposed.
  const abXy = v128.shuffle<i32>(a, b, 0, 4, 1, 5);
  const cdXy = v128.shuffle<i32>(c, d, 0, 4, 1, 5);
  const abRest = v128.shuffle<i32>(a, b, 2, 6, 3, 7);
  const cdRest = v128.shuffle<i32>(c, d, 2, 6, 3, 7);
  const entries = v128.shuffle<i64>(abRest, cdRest, 1, 3);
  let isHome = i32x4.eq(v128.shuffle<i64>(abXy, cdXy, 0, 2), v128.load(at, INDICES));
  isHome = v128.and(isHome, i32x4.eq(v128.shuffle<i64>(abXy, cdXy, 1, 3), v128.load(at, INDICES + 64)));
  isHome = v128.and(isHome, i32x4.eq(v128.shuffle<i64>(abRest, cdRest, 0, 2), v128.load(at, INDICES + 128)));
  isHome = v128.and(isHome, i32x4.eq(i32x4.shl(entries, 30), i32x4.splat(kind << 30)));
  isHome = v128.andnot(isHome, i32x4.eq(entries, i32x4.splat(0)));
  isHome = v128.andnot(isHome, i32x4.eq(lengthsOf(entries), i32x4.splat(UNLISTED)));
  v128.store(at, v128.bitselect(entries, v128.load(at, ENTRIES), isHome), ENTRIES);
  return i32x4.bitmask(isHome) ^ 15;
}

/** Puts the entry of each placed point at ENTRIES. Their lists last until the next call. */
export function findLists(kind: i32): void {
  const room = min(<f64>CANDIDATE_BYTES, job(WALK_LIST_BYTES)) - 16 * (64 + MAX_BLOCKS * BLOCK_BYTES);
  if (2 * voxelCount > VOXEL_SLOTS || <f64>listBytes > room) forget();
  const points = scratch + POINTS;
  const perM = f32x4.splat(voxelsPerMetre(kind));
  for (let at = points; at < points + 64; at += 16) {
    const xy = i32x4.add(hashedIndices(at, perM, 0x9e3779b1), hashedIndices(at + 64, perM, 0xc13fa9a9));
    const z = i32x4.add(hashedIndices(at + 128, perM, 0x91e10da5), i32x4.splat(kind << 30));
    v128.store(at, i32x4.shr_u(i32x4.add(xy, z), HASH_SHIFT), ENTRIES);
  }
  let away = 0;
  for (let i = 0; i < 16; i += 4) away |= readHomes(points + 4 * i, kind) << i;
  for (; away !== 0; away &= away - 1) {
    const at = points + 4 * ctz(away);
    const ix = load<i32>(at, INDICES);
    const iy = load<i32>(at, INDICES + 64);
    const iz = load<i32>(at, INDICES + 128);
    store<i32>(at, findEntry(load<i32>(at, ENTRIES), ix, iy, iz, kind), ENTRIES);
  }
}
