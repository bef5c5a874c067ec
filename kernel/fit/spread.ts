// Farthest-point sampling: each point chosen is the farthest from all chosen before it.
import { lowestLane, squaredLengths } from "../memory";

/** A new point changes only the runs whose box is nearer than their farthest point, so points in order are done sooner. */
const RUN: usize = 16;

// For each run, in columns after the points': its box, its greatest squared distance, and the greatest weighted one.
const LOWS: usize = 0;
const HIGHS: usize = 3;
const FARTHEST: usize = 6;
const WEIGHTED: usize = 7;

function highestLane(v: v128): f32 {
  return -lowestLane(f32x4.neg(v));
}

function measureRun(points: usize, stride: usize, run: usize, runStride: usize): void {
  for (let axis: usize = 0; axis < 3; axis++) {
    let low = v128.load(points + axis * stride);
    let high = low;
    for (let at = points + axis * stride; at < points + axis * stride + 4 * RUN; at += 16) {
      low = f32x4.pmin(low, v128.load(at));
      high = f32x4.pmax(high, v128.load(at));
    }
    store<f32>(run + (LOWS + axis) * runStride, lowestLane(low));
    store<f32>(run + (HIGHS + axis) * runStride, highestLane(high));
  }
  store<f32>(run + FARTHEST * runStride, Infinity);
}

function gapsTo(runs: usize, runStride: usize, at: v128): v128 {
  return f32x4.sub(f32x4.pmin(f32x4.pmax(at, v128.load(runs)), v128.load(runs + HIGHS * runStride)), at);
}

function updateRun(points: usize, stride: usize, run: usize, runStride: usize, seed: usize, owner: i32): void {
  const x = v128.load32_splat(seed);
  const y = v128.load32_splat(seed + stride);
  const z = v128.load32_splat(seed + 2 * stride);
  let farthest = f32x4.splat(0);
  let weighted = f32x4.splat(0);
  for (let at = points; at < points + 4 * RUN; at += 16) {
    const squared = squaredLengths(
      f32x4.sub(v128.load(at), x),
      f32x4.sub(v128.load(at + stride), y),
      f32x4.sub(v128.load(at + 2 * stride), z),
    );
    const held = v128.load(at + 4 * stride);
    const nearest = f32x4.pmin(held, squared);
    v128.store(at + 4 * stride, nearest);
    v128.store(
      at + 5 * stride,
      v128.bitselect(i32x4.splat(owner), v128.load(at + 5 * stride), f32x4.lt(squared, held)),
    );
    farthest = f32x4.pmax(farthest, nearest);
    weighted = f32x4.pmax(weighted, f32x4.mul(nearest, v128.load(at + 3 * stride)));
  }
  store<f32>(run + FARTHEST * runStride, highestLane(farthest));
  store<f32>(run + WEIGHTED * runStride, highestLane(weighted));
}

/**
 * `columns` holds seven of `count` each, a multiple of 64: float32 x, y, z and a weight on the squared distance, then room
 * for each point's squared distance to its nearest chosen point, for that point's place in the order, and for the runs.
 * Returns how many it chose. Once it has `least`, it stops when no weighted square exceeds `closeSquared`.
 */
export function spreadPoints(columns: usize, count: i32, wanted: i32, least: i32, closeSquared: f32): i32 {
  const stride = <usize>(4 * count);
  const runs = columns + 6 * stride;
  const runStride = stride / RUN;
  for (let i = 0; i < count; i++) store<f32>(columns + 4 * stride + 4 * i, Infinity);
  for (let run: usize = 0; run < runStride; run += 4) measureRun(columns + RUN * run, stride, runs + run, runStride);
  let seed = columns;
  for (let chosen = 0; chosen < wanted; chosen++) {
    let most = f32x4.splat(0);
    for (let four = runs; four < runs + runStride; four += 16) {
      const squared = squaredLengths(
        gapsTo(four, runStride, v128.load32_splat(seed)),
        gapsTo(four + runStride, runStride, v128.load32_splat(seed + stride)),
        gapsTo(four + 2 * runStride, runStride, v128.load32_splat(seed + 2 * stride)),
      );
      let near = i32x4.bitmask(f32x4.le(squared, v128.load(four + FARTHEST * runStride)));
      for (; near !== 0; near &= near - 1) {
        const run = four + 4 * ctz(near);
        updateRun(columns + RUN * (run - runs), stride, run, runStride, seed, chosen);
      }
      most = f32x4.pmax(most, v128.load(four + WEIGHTED * runStride));
    }
    const farthest = highestLane(most);
    if (!(farthest > (chosen + 1 < least ? 0 : closeSquared))) return chosen + 1;
    let run: usize = 0;
    while (run + 4 < runStride && load<f32>(runs + WEIGHTED * runStride + run) !== farthest) run += 4;
    seed = columns + RUN * run;
    const last = seed + 4 * (RUN - 1);
    while (seed < last && load<f32>(seed + 4 * stride) * load<f32>(seed + 3 * stride) !== farthest) seed += 4;
  }
  return wanted;
}
