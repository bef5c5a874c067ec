// Two ways to the placed points' squared distances from the map. Each writes them at SQUARED_DISTANCES.
import {
  EXACT,
  findLists,
  lengthOf,
  lengthsOf,
  listOf,
  OUT_OF_REACH,
  reachM,
  ROUGH,
  ROUGH_LIST,
  TOO_MANY,
  voxelsPerMetre,
} from "../map/candidates";
import { BLOCK_BYTES, MAX_BLOCKS, squaredToBlock } from "../map/contenders";
import { lowestLane, POINTS, scratch } from "../memory";
import { ENTRIES, ROUGH_LANES, ROUGH_POINTS, SQUARED_DISTANCES } from "./placed-points";
import { ROUGH_SLACK_IN_VOXELS, roughLanes, roughSquares, writeRoughPoints } from "../map/rough-list";
import { spend } from "../walk/round";
import { nearest, nearestSquared } from "../map/tree-query";

const TREE_WORK = 10;
/** The same whether lists or the tree answer, since that depends on the searches before. */
const EXACT_BLOCK_WORK = 30;

/** The tree and a list give the same number. */
function measurePoint(at: usize): void {
  const length = lengthOf(load<i32>(at, ENTRIES));
  let squared = reachM * reachM;
  if (length <= MAX_BLOCKS) {
    const list = listOf(load<i32>(at, ENTRIES));
    const x = v128.load32_splat(at);
    const y = v128.load32_splat(at, 64);
    const z = v128.load32_splat(at, 128);
    let lowest = f32x4.splat(squared);
    for (let block = list; block < list + length * BLOCK_BYTES; block += BLOCK_BYTES)
      lowest = f32x4.pmin(lowest, squaredToBlock(block, x, y, z));
    squared = lowestLane(lowest);
  } else if (length !== OUT_OF_REACH) {
    nearest(load<f32>(at), load<f32>(at, 64), load<f32>(at, 128), squared, -1);
    squared = nearestSquared;
  }
  store<f32>(at, squared, SQUARED_DISTANCES);
}

export function measureExactly(): void {
  findLists(EXACT);
  for (let at = scratch + POINTS; at < scratch + POINTS + 64; at += 4) measurePoint(at);
  spend(EXACT_BLOCK_WORK);
}

/** A distance may be too high by `roughSlackM`, and is then to be shortened by that. */
export function measureRoughly(): void {
  findLists(ROUGH);
  const points = scratch + POINTS;
  const perM = voxelsPerMetre(ROUGH);
  for (let at = points; at < points + 64; at += 16) writeRoughPoints(at + ROUGH_POINTS, at, perM);
  // Each point's lanes are stored at once. Left to itself, V8 would load four lists first and spill them.
  for (let i = 0; i < 64; i += 8) {
    const at = points + i;
    v128.store(points + 4 * i, roughLanes(at + ROUGH_POINTS, listOf(load<i32>(at, ENTRIES))), ROUGH_LANES);
    v128.store(points + 4 * i, roughLanes(at + ROUGH_POINTS + 4, listOf(load<i32>(at, ENTRIES + 4))), ROUGH_LANES + 16);
  }
  let others = 0;
  for (let i = 0; i < 16; i += 4) {
    const at = points + 4 * i;
    v128.store(at, roughSquares(at + ROUGH_POINTS, points + ROUGH_LANES + 16 * i, perM), SQUARED_DISTANCES);
    const lengths = lengthsOf(v128.load(at, ENTRIES));
    others |= i32x4.bitmask(i32x4.ne(lengths, i32x4.splat(ROUGH_LIST))) << i;
  }
  for (; others !== 0; others &= others - 1) {
    const at = points + 4 * ctz(others);
    measurePoint(at);
    if (lengthOf(load<i32>(at, ENTRIES)) === TOO_MANY) spend(TREE_WORK);
  }
}

export function roughSlackM(): f64 {
  return ROUGH_SLACK_IN_VOXELS / voxelsPerMetre(ROUGH);
}
