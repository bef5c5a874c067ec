// Distances for the exact stage's larger boxes, read from a table in place of the tree; docs/bounds.md derives the bound.
// A brick holds the distances at the 5 x 5 x 5 corners of its 4 x 4 x 4 voxels, x fastest.
import {
  CORNER_LEVEL,
  LEVEL_DIRECTORY,
  LEVEL_SIDE,
  LEVEL_SLOTS,
  LEVEL_STRIDE_Y,
  LEVEL_STRIDE_Z,
  LEVEL_UNIT,
} from "../../src/core/wasm/layout";
import { get, getAddress, levelRecord, POINTS, scratch } from "../memory";
import { ENTRIES, INDICES, ROUGH_LANES, SQUARED_DISTANCES } from "./placed-points";

export const CORNER_ROW = 5;
export const CORNER_PLANE = 25;
/** In squared units. It covers float32 in the weights and in blending squares of up to 255². */
const BLEND_SLACK: f32 = 0.25;

/** 0 for a map that has no such table. */
export function cornerPitchM(): f64 {
  return get(levelRecord(CORNER_LEVEL), LEVEL_SIDE) / 2;
}

export function cornerUnitM(): f64 {
  return get(levelRecord(CORNER_LEVEL), LEVEL_UNIT);
}

/** Leaves the four points' shares of a voxel at INDICES, and returns the voxels' indices. */
function voxelsAlong(coordinates: usize, perM: v128): v128 {
  const pitches = f32x4.mul(v128.load(coordinates), perM);
  const whole = f32x4.floor(pitches);
  v128.store(coordinates, f32x4.sub(pitches, whole), INDICES);
  return i32x4.trunc_sat_f32x4_s(whole);
}

/** Puts the directory's slot for each placed point at ENTRIES, and its voxel's place in the brick at ROUGH_LANES. */
function findVoxels(): void {
  const table = levelRecord(CORNER_LEVEL);
  const perM = f32x4.splat(<f32>(1 / cornerPitchM()));
  const strideY = i32x4.splat(<i32>get(table, LEVEL_STRIDE_Y));
  const strideZ = i32x4.splat(<i32>get(table, LEVEL_STRIDE_Z));
  const slotMask = i32x4.splat(<i32>get(table, LEVEL_SLOTS) - 1);
  const directory = i32x4.splat(<i32>getAddress(table, LEVEL_DIRECTORY));
  const three = i32x4.splat(3);
  for (let at = scratch + POINTS; at < scratch + POINTS + 64; at += 16) {
    const x = voxelsAlong(at, perM);
    const y = voxelsAlong(at + 64, perM);
    const z = voxelsAlong(at + 128, perM);
    const rows = i32x4.add(i32x4.mul(i32x4.shr_s(y, 2), strideY), i32x4.mul(i32x4.shr_s(z, 2), strideZ));
    const slots = v128.and(i32x4.add(i32x4.shr_s(x, 2), rows), slotMask);
    v128.store(at, i32x4.add(directory, i32x4.shl(slots, 2)), ENTRIES);
    const within = i32x4.add(
      i16x8.mul(v128.and(y, three), i32x4.splat(CORNER_ROW)),
      i16x8.mul(v128.and(z, three), i32x4.splat(CORNER_PLANE)),
    );
    v128.store(at, i32x4.add(within, v128.and(x, three)), ROUGH_LANES);
  }
}

/** A voxel's four lower corners are bytes 0, 1, 5 and 6, and its upper ones the same of the second eight. */
function cornersOf(at: usize): v128 {
  const first = load<u32>(at, ENTRIES);
  return v128.load64_lane(first + CORNER_PLANE, v128.load64_zero(first), 1);
}

function pairedCorners(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 16, 1, 17, 5, 21, 6, 22, 8, 24, 9, 25, 13, 29, 14, 30);
}

function blend(from: v128, to: v128, shares: v128): v128 {
  return f32x4.add(from, f32x4.mul(shares, f32x4.sub(to, from)));
}

/** From two corners of each of four voxels, as 16 bits. */
function blendEdge(corners: v128, x: v128): v128 {
  const squares = i16x8.mul(corners, corners);
  return blend(
    f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(squares)),
    f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_u(squares)),
    x,
  );
}

function blendFace(corners: v128, x: v128, y: v128): v128 {
  return blend(blendEdge(i16x8.extend_low_i8x16_u(corners), x), blendEdge(i16x8.extend_high_i8x16_u(corners), x), y);
}

function variance(shares: v128): v128 {
  return f32x4.sub(shares, f32x4.mul(shares, shares));
}

/** Writes at most each placed point's squared distance at SQUARED_DISTANCES. */
export function measureByCorners(): void {
  findVoxels();
  const points = scratch + POINTS;
  // A loop of its own, so that all sixteen cache misses are under way at once.
  for (let at = points; at < points + 64; at += 4)
    store<u32>(at, load<u32>(load<u32>(at, ENTRIES)) + load<u32>(at, ROUGH_LANES), ENTRIES);
  const unitM = cornerUnitM();
  const unitsPerPitch = cornerPitchM() / unitM;
  const voxelSquared = f32x4.splat(<f32>(unitsPerPitch * unitsPerPitch));
  const unitSquared = f32x4.splat(<f32>(unitM * unitM));
  for (let at = points; at < points + 64; at += 16) {
    const ab = pairedCorners(cornersOf(at), cornersOf(at + 4));
    const cd = pairedCorners(cornersOf(at + 8), cornersOf(at + 12));
    const x = v128.load(at, INDICES);
    const y = v128.load(at, INDICES + 64);
    const z = v128.load(at, INDICES + 128);
    const lower = blendFace(v128.shuffle<i16>(ab, cd, 0, 8, 1, 9, 2, 10, 3, 11), x, y);
    const upper = blendFace(v128.shuffle<i16>(ab, cd, 4, 12, 5, 13, 6, 14, 7, 15), x, y);
    const spread = f32x4.mul(voxelSquared, f32x4.add(f32x4.add(variance(x), variance(y)), variance(z)));
    const squares = f32x4.sub(blend(lower, upper, z), f32x4.add(spread, f32x4.splat(BLEND_SLACK)));
    v128.store(at, f32x4.mul(f32x4.pmax(f32x4.splat(0), squares), unitSquared), SQUARED_DISTANCES);
  }
}
