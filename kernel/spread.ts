// Farthest-point sampling: each point chosen is the farthest from all chosen before it.
import { squaredLengths } from "./memory";

/**
 * `columns` holds six of `count` each, a multiple of four: float32 x, y, z and a weight on the squared distance, then room
 * for each point's squared distance to its nearest chosen point and for that point's place in the order.
 * Returns how many it chose. Once it has `least`, it stops when no weighted square exceeds `closeSquared`.
 */
export function spreadPoints(columns: usize, count: i32, wanted: i32, least: i32, closeSquared: f32): i32 {
  const stride = <usize>(4 * count);
  for (let i = 0; i < count; i++) store<f32>(columns + 4 * stride + 4 * i, Infinity);
  let next = columns;
  for (let chosen = 0; chosen < wanted; chosen++) {
    const x = v128.load32_splat(next);
    const y = v128.load32_splat(next + stride);
    const z = v128.load32_splat(next + 2 * stride);
    const owner = i32x4.splat(chosen);
    let farthest: f32 = 0;
    let farthestLanes = f32x4.splat(0);
    for (let at = columns; at < columns + stride; at += 16) {
      const squared = squaredLengths(
        f32x4.sub(v128.load(at), x),
        f32x4.sub(v128.load(at + stride), y),
        f32x4.sub(v128.load(at + 2 * stride), z),
      );
      const held = v128.load(at + 4 * stride);
      const nearest = f32x4.pmin(held, squared);
      v128.store(at + 4 * stride, nearest);
      v128.store(at + 5 * stride, v128.bitselect(owner, v128.load(at + 5 * stride), f32x4.lt(squared, held)));
      if (!v128.any_true(f32x4.gt(f32x4.mul(nearest, v128.load(at + 3 * stride)), farthestLanes))) continue;
      for (let lane = at; lane < at + 16; lane += 4) {
        const weighted = load<f32>(lane + 4 * stride) * load<f32>(lane + 3 * stride);
        if (weighted <= farthest) continue;
        farthest = weighted;
        next = lane;
      }
      farthestLanes = f32x4.splat(farthest);
    }
    if (farthest <= (chosen + 1 < least ? 0 : closeSquared)) return chosen + 1;
  }
  return wanted;
}
