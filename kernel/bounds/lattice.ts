// The cost under one turn at 64 positions, the middles of a box's 4 x 4 x 4 parts, for about the price of eight probes.
// Node 8 a + b is in octant b of octant a. An octant's bits 0, 1 and 2 say whether it is the upper one in x, y and z.
import { MAP, MAP_SPACING, WALK_CUTOFF, WALK_KEPT_COUNT, WALK_SAMPLE_COUNT } from "../../src/core/wasm/layout";
import {
  COARSE_LATTICE,
  findLists,
  FINE_LATTICE,
  lengthOf,
  listForCube,
  listOf,
  OUT_OF_REACH,
  surroundingsM,
  TOO_MANY,
} from "../map/candidates";
import { isFixed } from "../walk/domain";
import { MAX_SECOND_ORDER_CHORD } from "./exact-bound";
import { halfAlong, middleAlong, widestHalfM } from "./positions";
import { addToSums, beginSums, measureCandidates, measuredSquare, POINT_BYTES, STEP_SUMS } from "./lattice-point";
import { get, job, LATTICE, POINTS, scratch, TURN } from "../memory";
import { BLOCK, distanceSlack, ENTRIES, placeBlock, usePose } from "./placed-points";
import { spend } from "../walk/round";
import { chord, TURN_MATRIX } from "./turn";

export const ALL_NODES: u64 = u64.MAX_VALUE;
/** The outermost nodes, as a share of the box's half side. */
const OUTERMOST = 0.75;
/** In a smaller box the steps would lose more than the box does. */
const LEAST_HALF_IN_SPACINGS = 1.0 / 64;
/** Beyond this many times the farthest offset, a cutoff just short of the point could overflow the steps. */
const FAR_IN_OFFSETS = 4096;
/** Of a point's greatest squared distance. It covers float32 in its terms, in leaving candidates out, and in the sums. */
const SQUARE_SLACK = 1.0 / 65536;
const BLOCK_WORK = 60;
const OWN_LIST_WORK = 100;

// At LATTICE, after what one point needs: each node's squared offset, each node's sum, and one point's own list.
const OFFSET_SQUARES = POINT_BYTES;
const NODE_SUMS = OFFSET_SQUARES + 256;
const OWN_LIST = NODE_SUMS + 256;

/** Set by `probeLattice`: whether it could measure every point, and about how much too low its sums are. */
export let isLatticeWhole = false;
export let latticeSlackSum: f64 = 0;

let farthestM: f64 = 0;
let slackM: f64 = 0;
let stepSlackM: f64 = 0;
/** The part of the sums that is the same at every node, and how many points add a node's squared offset. */
let commonSum: f64 = 0;
let nearCount = 0;

/** The box's turn is loaded. */
export function suitsLattice(box: usize): bool {
  if (chord > MAX_SECOND_ORDER_CHORD || isFixed(2) || job(WALK_KEPT_COUNT) < job(WALK_SAMPLE_COUNT)) return false;
  const halfM = widestHalfM(box);
  return halfM > LEAST_HALF_IN_SPACINGS * get(MAP, MAP_SPACING) && OUTERMOST * halfM <= surroundingsM(COARSE_LATTICE);
}

export function nodeOffset(box: usize, node: i32, axis: i32): f64 {
  return (<f64>((node >> (3 + axis)) & 1) + 0.5 * <f64>((node >> axis) & 1) - OUTERMOST) * halfAlong(box, axis);
}

/** The nodes of an octant's own lattice that lie in the parts of `nodes`. */
export function nodesWithin(nodes: u64, octant: i32): u64 {
  let within: u64 = 0;
  for (let part = 0; part < 8; part++) within |= (((nodes >> (8 * octant + part)) & 1) * 255) << (8 * part);
  return within;
}

/** At most the node's cost, as a sum. It is complete for the nodes that `probeLattice` returned. */
export function nodeSum(node: i32): f64 {
  return load<f32>(scratch + LATTICE + 4 * node, NODE_SUMS);
}

/** For a point that is at least this far from the map at every node. */
function addFarPoint(leastM: f64): void {
  const countedM = max(0.0, min(leastM, job(WALK_CUTOFF)) - slackM);
  commonSum += countedM * countedM * (1 - SQUARE_SLACK);
  if (leastM < job(WALK_CUTOFF)) latticeSlackSum += 4 * leastM * farthestM;
}

function addPoint(at: usize, list: usize, blocks: i32): void {
  const closest = measureCandidates(at, list, blocks);
  const squared = measuredSquare(closest);
  const distanceM = <f64>sqrt(squared);
  const leastM = distanceM * (1 - SQUARE_SLACK) - farthestM;
  if (leastM > job(WALK_CUTOFF) || leastM > FAR_IN_OFFSETS * farthestM) return addFarPoint(leastM);
  const mostM = distanceM + farthestM;
  const slack = mostM * (2 * slackM + stepSlackM + SQUARE_SLACK * mostM);
  commonSum += <f64>squared - slack;
  latticeSlackSum += slack;
  nearCount++;
  addToSums(at, list, blocks, closest, <f32>mostM);
}

/** Returns false when the map is too dense around one of the placed points. */
function addPlacedPoints(count: i32, halfM: f64): bool {
  const points = scratch + POINTS;
  findLists(OUTERMOST * halfM <= surroundingsM(FINE_LATTICE) ? FINE_LATTICE : COARSE_LATTICE);
  // Reading all the lists now lets their loads from memory overlap.
  let read = 0;
  for (let at = points; at < points + 4 * count; at += 4) {
    const list = listOf(load<i32>(at, ENTRIES));
    read += load<i32>(list) + load<i32>(list, 64) + load<i32>(list, 128);
  }
  store<i32>(scratch + LATTICE, read, OWN_LIST);
  for (let at = points; at < points + 4 * count; at += 4) {
    let length = lengthOf(load<i32>(at, ENTRIES));
    let list = listOf(load<i32>(at, ENTRIES));
    if (length === TOO_MANY) {
      list = scratch + LATTICE + OWN_LIST;
      length = listForCube(load<f32>(at), load<f32>(at, 64), load<f32>(at, 128), <f32>(OUTERMOST * halfM), list);
      spend(OWN_LIST_WORK);
    }
    if (length === TOO_MANY) return false;
    if (length === OUT_OF_REACH) addFarPoint(Infinity);
    else addPoint(at, list, length);
  }
  return true;
}

function nodesUnder(neededSum: f64): u64 {
  const common = f32x4.splat(<f32>commonSum);
  const count = f32x4.splat(<f32>nearCount);
  let under: u64 = 0;
  for (let node = 0; node < 64; node += 4) {
    const at = scratch + LATTICE + 4 * node;
    const sums = f32x4.add(
      f32x4.add(v128.load(at, STEP_SUMS), common),
      f32x4.mul(count, v128.load(at, OFFSET_SQUARES)),
    );
    v128.store(at, sums, NODE_SUMS);
    under |= (<u64>(i32x4.bitmask(f32x4.ge(sums, f32x4.splat(<f32>neededSum))) ^ 15)) << node;
  }
  return under;
}

/** Those of `nodes`, a bit for each, at which the loaded middle turn may have a sum under `neededSum`. */
export function probeLattice(box: usize, nodes: u64, neededSum: f64): u64 {
  const count = <i32>job(WALK_SAMPLE_COUNT);
  const halfM = widestHalfM(box);
  for (let node = 0; node < 64; node++) {
    let squared = 0.0;
    for (let axis = 0; axis < 3; axis++) squared += nodeOffset(box, node, axis) * nodeOffset(box, node, axis);
    store<f32>(scratch + LATTICE + 4 * node, <f32>squared, OFFSET_SQUARES);
  }
  farthestM = OUTERMOST * sqrt(3.0) * halfM;
  slackM = distanceSlack(middleAlong(box, 0), middleAlong(box, 1), middleAlong(box, 2));
  stepSlackM = beginSums(halfAlong(box, 0), halfAlong(box, 1), halfAlong(box, 2), farthestM, job(WALK_CUTOFF));
  commonSum = latticeSlackSum = 0;
  nearCount = 0;
  usePose(scratch + TURN + 8 * TURN_MATRIX, middleAlong(box, 0), middleAlong(box, 1), middleAlong(box, 2));
  let left = nodes;
  isLatticeWhole = true;
  for (let first = 0; first < count && left !== 0 && isLatticeWhole; first += BLOCK) {
    placeBlock(first);
    isLatticeWhole = addPlacedPoints(min(BLOCK, count - first), halfM);
    left = nodes & nodesUnder(neededSum);
    spend(BLOCK_WORK);
  }
  return left;
}
