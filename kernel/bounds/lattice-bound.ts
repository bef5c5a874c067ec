// The second-order bound for each of a box's 4 x 4 x 4 parts, from the lattice of their middles. Costs here are means.
import { WALK_SAMPLE_COUNT, WALK_THRESHOLD } from "../../src/core/wasm/layout";
import { turnLoss } from "./exact-bound";
import { halfDiagonalSquared } from "./positions";
import { latticeSlackSum, nodeSum, probeLattice } from "./lattice";
import { job } from "../memory";
import { voidGain } from "./void-bound";

/** A box is probed when its parent's cost leaves room for this share of its loss. */
const HOPEFUL_SHARE = 0.8;
/** Positions are divided once the turns' loss, times the octants that are left, is under this many times their own. */
const TURN_OVER_POSITION_LOSS = 4;

/** If a part holds a minimum under the threshold, the points' cost at its middle exceeds the threshold by less than this. */
export let partLoss: f64 = 0;
let positionLoss: f64 = 0;
let turningLoss: f64 = 0;

/** Comes before the functions below, for a box whose turn is loaded and whose voids are weighed. */
export function weighLosses(box: usize): void {
  const count = job(WALK_SAMPLE_COUNT);
  positionLoss = halfDiagonalSquared(box) / 16;
  turningLoss = turnLoss(job(WALK_THRESHOLD) * count) / count;
  // A part's poses are the box's, and nearer to the part's middle, so the box's gain holds for each part.
  partLoss = positionLoss + turningLoss - voidGain;
}

/** Whether halving the positions would now gain more than halving the turns. */
export function arePositionsDue(nodes: u64): bool {
  const octants = popcnt(i8x16.bitmask(i8x16.ne(i64x2(<i64>nodes, 0), i64x2.splat(0))));
  return turningLoss * <f64>octants < TURN_OVER_POSITION_LOSS * positionLoss;
}

/** It only saves probes. */
export function mayDecideParts(nodes: u64, expectedCost: f64): bool {
  return expectedCost >= job(WALK_THRESHOLD) + HOPEFUL_SHARE * partLoss || arePositionsDue(nodes);
}

/** Those of `nodes` whose part may hold a minimum under the threshold, where minima are stationary. */
export function partsUnderThreshold(box: usize, nodes: u64): u64 {
  return probeLattice(box, nodes, (job(WALK_THRESHOLD) + partLoss) * job(WALK_SAMPLE_COUNT));
}

export function cheapestNode(nodes: u64): i32 {
  let cheapest = <i32>ctz(nodes);
  for (let rest = nodes; rest !== 0; rest &= rest - 1)
    if (nodeSum(<i32>ctz(rest)) < nodeSum(cheapest)) cheapest = <i32>ctz(rest);
  return cheapest;
}

/** At most the node's cost. */
export function nodeCost(node: i32): f64 {
  return nodeSum(node) / job(WALK_SAMPLE_COUNT);
}

/** With the margins put back, so that a pose is seldom reported as cheaper than it is. */
export function nodeEstimate(node: i32): f64 {
  return (nodeSum(node) + latticeSlackSum) / job(WALK_SAMPLE_COUNT);
}
