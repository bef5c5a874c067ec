// The sample under one pose, 16 points at a time, in float32.
import { JOB, MAP, MAP_SPACING, WALK_MAX_NORM, WALK_SAMPLE } from "../../src/core/wasm/layout";
import { COLUMN_BYTES, get, getAddress, job, POINTS, PROBE, rowTimes, scratch } from "../memory";

export const BLOCK = 16;

// At POINTS are rows of 64 bytes: x, y and z, then these.
export const INDICES = 192;
export const ENTRIES = 384;
export const SQUARED_DISTANCES = 448;
export const ROUGH_POINTS = 512;
export const ROUGH_LANES = 704;

// Every distance is shortened by these shares of the pivot's position and the sample's size, which cover float32 in the
// map, the sample and placing it.
const POSITION_SLACK = 1.0 / 2097152;
export const SAMPLE_SLACK = 1.0 / 524288;
/** In spacings. Of two map points that nearly coincide, float32 may leave the nearer one off a voxel's list. */
const TIE_SLACK = 1.0 / 32768;

export function distanceSlack(x: f64, y: f64, z: f64): f64 {
  return (
    POSITION_SLACK * (abs(x) + abs(y) + abs(z)) + SAMPLE_SLACK * job(WALK_MAX_NORM) + TIE_SLACK * get(MAP, MAP_SPACING)
  );
}

/** The pose is the float64 matrix at `rotation` and the pivot's position. */
export function usePose(rotation: usize, x: f64, y: f64, z: f64): void {
  const pose = scratch + PROBE;
  for (let i = 0; i < 9; i++) store<f32>(pose + 4 * i, <f32>get(rotation, i));
  store<f32>(pose, <f32>x, 36);
  store<f32>(pose, <f32>y, 40);
  store<f32>(pose, <f32>z, 44);
}

export function placeBlock(first: i32): void {
  const pose = scratch + PROBE;
  const points = scratch + POINTS;
  const sample = getAddress(JOB, WALK_SAMPLE) + 4 * first;
  for (let i = 0; i < 4 * BLOCK; i += 16) {
    const x = v128.load(sample + i);
    const y = v128.load(sample + i, COLUMN_BYTES);
    const z = v128.load(sample + i, 2 * COLUMN_BYTES);
    v128.store(points + i, f32x4.add(rowTimes(pose, x, y, z), v128.load32_splat(pose, 36)));
    v128.store(points + i, f32x4.add(rowTimes(pose + 12, x, y, z), v128.load32_splat(pose, 40)), 64);
    v128.store(points + i, f32x4.add(rowTimes(pose + 24, x, y, z), v128.load32_splat(pose, 44)), 128);
  }
}
