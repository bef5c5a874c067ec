// A voxel's candidates in 16-bit steps from its centre, for distances that are a third of the work and a hair too low.
// |x - y|² = |x|² + (y · -2x) + |y|², and with |y|² stored in units of SQUARE_UNIT both parts are one dot product.
import { BLOCK_BYTES } from "./contenders";

export const ROUGH_BLOCKS = 4;
/** Four times: x and y of four candidates, then their z and |y|². */
export const ROUGH_BYTES = 128;
const STEPS_PER_VOXEL: f32 = 2048;
const SQUARE_UNIT = 2048;
/** The point and the candidate are each rounded by up to half a step along each axis. */
export const ROUGH_SLACK_IN_VOXELS = 1.75 / 2048;

function steps(voxels: v128): v128 {
  return i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(voxels, f32x4.splat(STEPS_PER_VOXEL))));
}

function paired(low: v128, high: v128): v128 {
  return v128.or(v128.and(low, i32x4.splat(0xffff)), i32x4.shl(high, 16));
}

function squared(x: v128, y: v128, z: v128): v128 {
  return i32x4.add(i32x4.add(i32x4.mul(x, x), i32x4.mul(y, y)), i32x4.mul(z, z));
}

/** One axis of a block, from the centre. Lanes that only fill the block up repeat its first. */
function stepsFrom(row: usize, isPoint: v128, centre: f32, voxelsPerMetre: f32): v128 {
  const metres = v128.bitselect(v128.load(row), v128.load32_splat(row), isPoint);
  return steps(f32x4.mul(f32x4.sub(metres, f32x4.splat(centre)), f32x4.splat(voxelsPerMetre)));
}

/** Writes over a list of contenders, unless one is too far from the centre for 16 bits. Short lists repeat their last block. */
export function writeRoughList(list: usize, blocks: i32, x: f32, y: f32, z: f32, voxelsPerMetre: f32): bool {
  const to = list + ROUGH_BLOCKS * BLOCK_BYTES;
  for (let i = 0; i < ROUGH_BLOCKS; i++) {
    const block = list + min(i, blocks - 1) * BLOCK_BYTES;
    const isPoint = f32x4.eq(v128.load(block), v128.load(block));
    const sx = stepsFrom(block, isPoint, x, voxelsPerMetre);
    const sy = stepsFrom(block + 16, isPoint, y, voxelsPerMetre);
    const sz = stepsFrom(block + 32, isPoint, z, voxelsPerMetre);
    const longest = i32x4.max_u(i32x4.max_u(i32x4.abs(sx), i32x4.abs(sy)), i32x4.abs(sz));
    const units = i32x4.shr_u(squared(sx, sy, sz), ctz(SQUARE_UNIT));
    if (v128.any_true(v128.or(i32x4.gt_u(longest, i32x4.splat(8192)), i32x4.gt_u(units, i32x4.splat(32767)))))
      return false;
    v128.store(to + 32 * i, paired(sx, sy));
    v128.store(to + 32 * i, paired(sz, units), 16);
  }
  memory.copy(list, to, ROUGH_BYTES);
  return true;
}

function stepsToCentre(row: usize, voxelsPerMetre: f32): v128 {
  const voxels = f32x4.mul(v128.load(row), f32x4.splat(voxelsPerMetre));
  return steps(f32x4.sub(f32x4.splat(0.5), f32x4.sub(voxels, f32x4.floor(voxels))));
}

/** Writes three rows for four placed points: -2x and -2y, then -2z and SQUARE_UNIT, then |x|². */
export function writeRoughPoints(to: usize, points: usize, voxelsPerMetre: f32): void {
  const x = stepsToCentre(points, voxelsPerMetre);
  const y = stepsToCentre(points + 64, voxelsPerMetre);
  const z = stepsToCentre(points + 128, voxelsPerMetre);
  const xy = paired(x, y);
  const zOnly = v128.and(z, i32x4.splat(0xffff));
  v128.store(to, i16x8.add(xy, xy));
  v128.store(to, v128.or(i16x8.add(zOnly, zOnly), i32x4.splat(SQUARE_UNIT << 16)), 64);
  v128.store(to, i32x4.add(i32x4.dot_i16x8_s(xy, xy), i32x4.dot_i16x8_s(zOnly, zOnly)), 128);
}

function dots(block: usize, xy: v128, zUnit: v128): v128 {
  return i32x4.add(i32x4.dot_i16x8_s(v128.load(block), xy), i32x4.dot_i16x8_s(v128.load(block, 16), zUnit));
}

/** For the point at one lane of the rows: its least sums over a list, in four lanes. */
export function roughLanes(point: usize, list: usize): v128 {
  const xy = v128.load32_splat(point);
  const zUnit = v128.load32_splat(point, 64);
  return i32x4.min_s(
    i32x4.min_s(dots(list, xy, zUnit), dots(list + 32, xy, zUnit)),
    i32x4.min_s(dots(list + 64, xy, zUnit), dots(list + 96, xy, zUnit)),
  );
}

function leastOfPair(a: v128, b: v128): v128 {
  return i32x4.min_s(v128.shuffle<i32>(a, b, 0, 4, 1, 5), v128.shuffle<i32>(a, b, 2, 6, 3, 7));
}

/** The squared distances, in m², of the four points at the rows, from each one's `roughLanes`. */
export function roughSquares(points: usize, lanes: usize, voxelsPerMetre: f32): v128 {
  const first = leastOfPair(v128.load(lanes), v128.load(lanes, 16));
  const second = leastOfPair(v128.load(lanes, 32), v128.load(lanes, 48));
  const least = i32x4.min_s(v128.shuffle<i64>(first, second, 0, 2), v128.shuffle<i64>(first, second, 1, 3));
  const inSteps = i32x4.max_s(i32x4.add(least, v128.load(points, 128)), i32x4.splat(0));
  const stepsPerMetre = STEPS_PER_VOXEL * voxelsPerMetre;
  return f32x4.div(f32x4.convert_i32x4_s(inSteps), f32x4.splat(stepsPerMetre * stepsPerMetre));
}
