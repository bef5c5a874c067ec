// Three ways to the placed points' squared distances from the map. Each writes them at SQUARED_DISTANCES.
import { EXACT, findLists, lengthOf, listOf, reachM, ROUGH, ROUGH_LIST, TOO_MANY, voxelsPerMetre } from "./candidates";
import { BLOCK_BYTES, MAX_BLOCKS, squaredToBlock } from "./contenders";
import { lowestLane, POINTS, scratch } from "./memory";
import { ENTRIES, ROUGH_LANES, ROUGH_POINTS, SQUARED_DISTANCES } from "./placed-points";
import { ROUGH_SLACK_IN_VOXELS, roughLanes, roughSquares, writeRoughPoints } from "./rough-list";
import { spend } from "./round";
import { nearest, nearestSquared } from "./tree-query";

const TREE_WORK = 10;

function askTheTree(at: usize): f32 {
  nearest(load<f32>(at), load<f32>(at, 64), load<f32>(at, 128), reachM * reachM, -1);
  spend(TREE_WORK);
  return nearestSquared;
}

function measurePoint(at: usize): void {
  const length = lengthOf(load<i32>(at, ENTRIES));
  let squared = reachM * reachM;
  if (length <= MAX_BLOCKS) {
    const list = listOf(load<i32>(at, ENTRIES));
    const x = v128.load32_splat(at);
    const y = v128.load32_splat(at, 64);
    const z = v128.load32_splat(at, 128);
    let lowest = f32x4.splat(Infinity);
    for (let block = list; block < list + length * BLOCK_BYTES; block += BLOCK_BYTES)
      lowest = f32x4.pmin(lowest, squaredToBlock(block, x, y, z));
    squared = lowestLane(lowest);
  } else if (length === TOO_MANY) squared = askTheTree(at);
  store<f32>(at, squared, SQUARED_DISTANCES);
}

/** For voxels that will hardly be met again, where a list costs more than it saves. */
export function measureByTree(): void {
  for (let at = scratch + POINTS; at < scratch + POINTS + 64; at += 4)
    store<f32>(at, askTheTree(at), SQUARED_DISTANCES);
}

export function measureExactly(): void {
  findLists(EXACT);
  for (let at = scratch + POINTS; at < scratch + POINTS + 64; at += 4) measurePoint(at);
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
    const lengths = i32x4.shr_u(i32x4.shl(v128.load(at, ENTRIES), 24), 26);
    others |= i32x4.bitmask(i32x4.ne(lengths, i32x4.splat(ROUGH_LIST))) << i;
  }
  for (; others !== 0; others &= others - 1) measurePoint(points + 4 * ctz(others));
}

export function roughSlackM(): f64 {
  return ROUGH_SLACK_IN_VOXELS / voxelsPerMetre(ROUGH);
}
