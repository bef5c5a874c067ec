// The trimmed selection (section 5.3), by bisection on the value. Counting takes four values at once and never branches.
import { laneSum } from "../memory";

const MAX_HALVINGS = 48;
/** Float32 sums go on in float64 after this many bytes of terms, which bounds their rounding. */
export const BLOCK_BYTES = 256;

/** Set by `trimmedSum`: the values that it kept are no greater. */
export let keptLimit: f32 = 0;

function countUnder(values: usize, end: usize, limit: f32): i32 {
  const limits = f32x4.splat(limit);
  let counts = i32x4.splat(0);
  for (let at = values; at < end; at += 16) counts = i32x4.sub(counts, f32x4.lt(v128.load(at), limits));
  return <i32>laneSum(f32x4.convert_i32x4_s(counts));
}

/**
 * The sum of the `kept` smallest of `count` float32, none negative, whose count is a multiple of four. Wherever the
 * bisection stops, at most `kept` values are under `low` and the others count as `low`, so the sum is never too high.
 */
export function trimmedSum(values: usize, count: i32, kept: i32): f64 {
  const end = values + 4 * count;
  keptLimit = 0;
  if (countUnder(values, end, f32.MIN_NORMAL_VALUE) >= kept) return 0;
  let totals = f32x4.splat(0);
  for (let at = values; at < end; at += 16) totals = f32x4.add(totals, v128.load(at));
  let low: f32 = 0;
  // The greatest value that is kept is no more than the mean of itself and those that are not.
  let high: f32 = (<f32>1.001 * laneSum(totals)) / <f32>(count - kept + 1);
  let under = 0;
  for (let i = 0; i < MAX_HALVINGS && under < kept; i++) {
    const middle: f32 = 0.5 * (low + high);
    if (middle <= low || middle >= high) break;
    const counted = countUnder(values, end, middle);
    if (counted > kept) high = middle;
    else {
      low = middle;
      under = counted;
    }
  }
  keptLimit = low;
  const lows = f32x4.splat(low);
  let sum = <f64>(kept - under) * low;
  for (let block = values; block < end; block += BLOCK_BYTES) {
    let sums = f32x4.splat(0);
    for (let at = block, last = min(end, block + BLOCK_BYTES); at < last; at += 16) {
      sums = f32x4.add(sums, v128.and(v128.load(at), f32x4.lt(v128.load(at), lows)));
    }
    sum += laneSum(sums);
  }
  return sum;
}
