// One point's squared distances at a lattice's 64 nodes.
// With e from a candidate to the point and o a node's offset, |e + o|² = |e|² + 2 o·e + |o|².
// The middle term is linear in o, so in 16-bit steps eight nodes take one addition.
import { MAX_SAMPLE } from "../../src/core/wasm/layout";
import { BLOCK_BYTES, listedAddress, MAX_BLOCKS, squaredToBlock } from "../map/contenders";
import { LATTICE, MAGNITUDE_BITS, ROUNDER, scratch, taxicabLengths } from "../memory";

/** A point's values at the nodes, less that at the middle, stay within this many steps. */
const MAX_STEPS: f32 = 32000;
/** They stay within this many times the farthest offset times the greatest distance. */
const RANGE = 8;
/** Rounding three terms that count thrice, and one more. Then float32 in the sums, which loses more the longer they are. */
const STEP_SLACK = 5 + MAX_SAMPLE / 2048.0;

// At LATTICE, all in float32 unless they say otherwise. V8 would build each constant afresh in the loop that uses it.
/** The sums over the points so far, by node. */
export const STEP_SUMS = 0;
/** Twice the innermost nodes' offsets along x, y and z, and 1. */
const PITCHES = 256;
const SCALES = 272;
const CAP = 288;
const HIGH_BITS = 304;
const FOURS = 320;
const LANES = 336;
const ROUNDERS = 352;
const MOST_STEPS = 368;
/** The first octant's offsets, in innermost offsets, as 16-bit lanes for x, y and z. */
const PATTERNS = 384;
const WIDEST_SIDE = 432;
const CAP_SQUARED = 436;
const STEP_PER_METRE = 440;
/** Columns by candidate: its squared distance, which becomes its excess in steps, and its slopes along x, y and z. */
const TERMS = 448;
const TERM_COLUMN = 16 * MAX_BLOCKS;
export const POINT_BYTES = TERMS + 4 * TERM_COLUMN;

/** Starts the sums. Returns by how much they may be too high, for each point and metre of its greatest distance. */
export function beginSums(halfX: f64, halfY: f64, halfZ: f64, farthestM: f64, cutoffM: f64): f64 {
  const lattice = scratch + LATTICE;
  const stepPerM = (RANGE * farthestM) / MAX_STEPS;
  memory.fill(lattice + STEP_SUMS, 0, 256);
  v128.store(lattice, f32x4(<f32>(halfX / 2), <f32>(halfY / 2), <f32>(halfZ / 2), 1), PITCHES);
  v128.store(lattice, i32x4.splat(-4 * MAX_BLOCKS), HIGH_BITS);
  v128.store(lattice, i32x4.splat(4), FOURS);
  v128.store(lattice, i32x4(0, 1, 2, 3), LANES);
  v128.store(lattice, f32x4.splat(ROUNDER), ROUNDERS);
  v128.store(lattice, f32x4.splat(MAX_STEPS), MOST_STEPS);
  v128.store(lattice, i16x8(-3, -1, -3, -1, -3, -1, -3, -1), PATTERNS);
  v128.store(lattice, i16x8(-3, -3, -1, -1, -3, -3, -1, -1), PATTERNS + 16);
  v128.store(lattice, i16x8(-3, -3, -3, -3, -1, -1, -1, -1), PATTERNS + 32);
  store<f32>(lattice, <f32>(1.5 * max(halfX, max(halfY, halfZ))), WIDEST_SIDE);
  store<f32>(lattice, <f32>(cutoffM * cutoffM - farthestM * farthestM), CAP_SQUARED);
  store<f32>(lattice, <f32>stepPerM, STEP_PER_METRE);
  return STEP_SLACK * stepPerM;
}

/** Measures each candidate from the placed point at `at`. Returns the index of one that is nearest, or within 64 ulps. */
export function measureCandidates(at: usize, list: usize, blocks: i32): i32 {
  const lattice = scratch + LATTICE;
  const x = v128.load32_splat(at);
  const y = v128.load32_splat(at, 64);
  const z = v128.load32_splat(at, 128);
  const highBits = v128.load(lattice, HIGH_BITS);
  const fours = v128.load(lattice, FOURS);
  let indices = v128.load(lattice, LANES);
  let lowest = highBits;
  for (let from = list, to = lattice; to < lattice + 16 * blocks; from += BLOCK_BYTES, to += 16) {
    const squared = squaredToBlock(from, x, y, z);
    v128.store(to, squared, TERMS);
    lowest = i32x4.min_u(lowest, v128.or(v128.and(squared, highBits), indices));
    indices = i32x4.add(indices, fours);
  }
  lowest = i32x4.min_u(lowest, v128.shuffle<i32>(lowest, lowest, 2, 3, 0, 1));
  lowest = i32x4.min_u(lowest, v128.shuffle<i32>(lowest, lowest, 1, 0, 3, 2));
  return i32x4.extract_lane(lowest, 0) & (4 * MAX_BLOCKS - 1);
}

export function measuredSquare(index: i32): f32 {
  return load<f32>(scratch + LATTICE + 4 * index, TERMS);
}

/** A bit for each candidate that the closest does not beat at every node. contenders.ts has the inequality. */
function unbeaten(list: usize, blocks: i32, closest: i32, least: v128): u64 {
  const lattice = scratch + LATTICE;
  const x = v128.load32_splat(listedAddress(list, closest));
  const y = v128.load32_splat(listedAddress(list, closest), 16);
  const z = v128.load32_splat(listedAddress(list, closest), 32);
  const magnitude = v128.load(scratch, MAGNITUDE_BITS);
  const side = v128.load32_splat(lattice, WIDEST_SIDE);
  let bits: u64 = 0;
  for (let from = list + blocks * BLOCK_BYTES, to = lattice + 16 * blocks; to > lattice;) {
    from -= BLOCK_BYTES;
    to -= 16;
    const apart = taxicabLengths(
      f32x4.sub(x, v128.load(from)),
      f32x4.sub(y, v128.load(from, 16)),
      f32x4.sub(z, v128.load(from, 32)),
      magnitude,
    );
    bits = (bits << 4) | (<u32>i32x4.bitmask(f32x4.le(f32x4.sub(v128.load(to, TERMS), least), f32x4.mul(apart, side))));
  }
  return bits;
}

/** Writes every candidate's terms, and the cap, in whole steps in the low 16 bits of a float32. */
function writeTerms(at: usize, list: usize, blocks: i32, least: v128, step: f32): void {
  const lattice = scratch + LATTICE;
  v128.store(lattice, f32x4.div(v128.load(lattice, PITCHES), f32x4.splat(step)), SCALES);
  const x = v128.load32_splat(at);
  const y = v128.load32_splat(at, 64);
  const z = v128.load32_splat(at, 128);
  const perX = v128.load32_splat(lattice, SCALES);
  const perY = v128.load32_splat(lattice, SCALES + 4);
  const perZ = v128.load32_splat(lattice, SCALES + 8);
  const perSquare = v128.load32_splat(lattice, SCALES + 12);
  const rounders = v128.load(lattice, ROUNDERS);
  for (let from = list, to = lattice; to < lattice + 16 * blocks; from += BLOCK_BYTES, to += 16) {
    v128.store(to, f32x4.add(f32x4.mul(f32x4.sub(v128.load(to, TERMS), least), perSquare), rounders), TERMS);
    v128.store(to, f32x4.add(f32x4.mul(f32x4.sub(x, v128.load(from)), perX), rounders), TERMS + TERM_COLUMN);
    v128.store(to, f32x4.add(f32x4.mul(f32x4.sub(y, v128.load(from, 16)), perY), rounders), TERMS + 2 * TERM_COLUMN);
    v128.store(to, f32x4.add(f32x4.mul(f32x4.sub(z, v128.load(from, 32)), perZ), rounders), TERMS + 3 * TERM_COLUMN);
  }
  const cap = f32x4.mul(f32x4.sub(v128.load32_splat(lattice, CAP_SQUARED), least), perSquare);
  v128.store(lattice, f32x4.add(f32x4.pmin(cap, v128.load(lattice, MOST_STEPS)), rounders), CAP);
}

function addOctant(octant: i32, steps: v128, step: v128): void {
  const to = scratch + LATTICE + STEP_SUMS + 32 * octant;
  v128.store(to, f32x4.add(v128.load(to), f32x4.mul(f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(steps)), step)));
  v128.store(
    to,
    f32x4.add(v128.load(to, 16), f32x4.mul(f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_s(steps)), step)),
    16,
  );
}

/** Adds to each node the least |e|² + 2 o·e of the measured candidates, less the closest's |e|². No node is beyond `mostM`. */
export function addToSums(at: usize, list: usize, blocks: i32, closest: i32, mostM: f32): void {
  const lattice = scratch + LATTICE;
  const least = f32x4.splat(measuredSquare(closest));
  const step = mostM * load<f32>(lattice, STEP_PER_METRE);
  let left = unbeaten(list, blocks, closest, least);
  writeTerms(at, list, blocks, least, step);
  // prettier-ignore
  let o0 = v128.load16_splat(lattice, CAP), o1 = o0, o2 = o0, o3 = o0, o4 = o0, o5 = o0, o6 = o0, o7 = o0;
  for (; left !== 0; left &= left - 1) {
    const terms = lattice + 4 * <usize>ctz(left);
    const x = v128.load16_splat(terms, TERMS + TERM_COLUMN);
    let values = i16x8.add(v128.load16_splat(terms, TERMS), i16x8.mul(x, v128.load(lattice, PATTERNS)));
    const y = v128.load16_splat(terms, TERMS + 2 * TERM_COLUMN);
    values = i16x8.add(values, i16x8.mul(y, v128.load(lattice, PATTERNS + 16)));
    const z = v128.load16_splat(terms, TERMS + 3 * TERM_COLUMN);
    values = i16x8.add(values, i16x8.mul(z, v128.load(lattice, PATTERNS + 32)));
    // Each octant is four innermost offsets along one axis from the one before.
    o0 = i16x8.min_s(o0, values);
    o1 = i16x8.min_s(o1, (values = i16x8.add(values, i16x8.shl(x, 2))));
    o3 = i16x8.min_s(o3, (values = i16x8.add(values, i16x8.shl(y, 2))));
    o2 = i16x8.min_s(o2, (values = i16x8.sub(values, i16x8.shl(x, 2))));
    o6 = i16x8.min_s(o6, (values = i16x8.add(values, i16x8.shl(z, 2))));
    o7 = i16x8.min_s(o7, (values = i16x8.add(values, i16x8.shl(x, 2))));
    o5 = i16x8.min_s(o5, (values = i16x8.sub(values, i16x8.shl(y, 2))));
    o4 = i16x8.min_s(o4, i16x8.sub(values, i16x8.shl(x, 2)));
  }
  const steps = f32x4.splat(step);
  addOctant(0, o0, steps);
  addOctant(1, o1, steps);
  addOctant(2, o2, steps);
  addOctant(3, o3, steps);
  addOctant(4, o4, steps);
  addOctant(5, o5, steps);
  addOctant(6, o6, steps);
  addOctant(7, o7, steps);
}
