// Below the finest table: divides a box until exact distances decide it.
import {
  BOX_SIZE,
  EXACT_LEVEL,
  REPORT_DEFERRED,
  REPORT_INSIDE,
  REPORT_OPEN,
  WALK_DEFER_FROM,
  WALK_THRESHOLD,
} from "../../src/core/wasm/layout";
import { isInBall } from "./balls";
import { isMiddleTurnAllowed, OUTSIDE, placeOfTurn } from "./domain";
import { boxBound, mayReachThreshold, middleCost, reachesThreshold, secondOrderLoss } from "../bounds/exact-bound";
import {
  ALL_SIDES,
  clipToDomain,
  exactBox,
  isClearOfRegionEdges,
  keepHalf,
  TURN_SIDES,
  weighBox,
  widerTiltSide,
  widestSide,
} from "./exact-box";
import { reportIfCheap } from "./finds";
import { ALL_NODES, isLatticeWhole, nodeOffset, nodesWithin } from "../bounds/lattice";
import {
  arePositionsDue,
  cheapestNode,
  mayDecideParts,
  nodeCost,
  nodeEstimate,
  partLoss,
  partsUnderThreshold,
  weighLosses,
} from "../bounds/lattice-bound";
import { get, job, MAX_EXACT_DEPTH, set } from "../memory";
import { middleAlong } from "../bounds/positions";
import { isByCorners } from "../bounds/probe";
import {
  ALL_CORNERS,
  chooseProbes,
  MIDDLE_IN_BALL,
  NARROWER_TILT_FIRST,
  PART_MIDDLES,
  TURN_CORNERS,
} from "./probe-choice";
import { widenedIntoBall } from "./rim";
import { abandon, hasRoomToDefer, isStopping, park, spend } from "./round";
import { loadTurn } from "../bounds/turn";
import { voidFloor, voidGain } from "../bounds/void-bound";

/** A probe that the parent's cost says will fail is skipped. The children then expect more, so they are soon probed. */
const EXPECTATION_GROWTH = 1.02;
const LATTICE_EXPECTATION_GROWTH = 1.05;
const BOX_WORK = 20;

/** A bit for each side of a box: whether the next box to be halved along it starts with its upper half. */
let lastHalves = 0;

export function beginExactRound(): void {
  lastHalves = 0;
}

/** Under the threshold a cost says nothing of when a box will be decided, so its children are all probed. */
function expectationFrom(cost: f64, isCheap: bool): f64 {
  return isCheap || cost < job(WALK_THRESHOLD) ? Infinity : cost;
}

function walkHalves(depth: i32, side: i32, floor: f64, expectedCost: f64, nodes: u64): void {
  if (depth === MAX_EXACT_DEPTH || side < 0) return abandon(floor);
  const box = exactBox(depth);
  const child = exactBox(depth + 1);
  // Starting with the half that the walk was last in keeps the points near the lists that are in the cache.
  const firstHalf = (lastHalves >> side) & 1;
  for (let turn = 0; turn < 2; turn++) {
    memory.copy(child, box, 8 * BOX_SIZE);
    keepHalf(child, side, firstHalf !== turn);
    if (turn === 1) lastHalves = (lastHalves & ~(1 << side)) | (firstHalf << side);
    walkExact(depth + 1, floor, expectedCost, nodes);
  }
  lastHalves = (lastHalves & ~(1 << side)) | ((firstHalf ^ 1) << side);
}

/** Walks the octants of the box's positions in which its lattice, just probed, has nodes left. */
function walkOctants(depth: i32, floor: f64, nodes: u64): void {
  const box = exactBox(depth);
  const child = exactBox(depth + 1);
  const loss = partLoss;
  // The children's lattices write over this one, so each octant's cost is kept after the box's own slots.
  for (let octant = 0; octant < 8; octant++) {
    const own = nodes & ((<u64>255) << (8 * octant));
    if (own !== 0) set(box, BOX_SIZE + octant, nodeCost(cheapestNode(own)));
  }
  for (let octant = 0; octant < 8; octant++) {
    if (nodesWithin(nodes, octant) === 0) continue;
    memory.copy(child, box, 8 * BOX_SIZE);
    for (let axis = 0; axis < 3; axis++) keepHalf(child, 3 + axis, ((octant >> axis) & 1) !== 0);
    const cost = get(box, BOX_SIZE + octant);
    walkExact(depth + 1, max(floor, cost - loss), expectationFrom(cost, false), nodesWithin(nodes, octant));
  }
}

/** For a box in which minima are stationary. Returns false, having done nothing, where the map is too dense for it. */
function walkByLattice(depth: i32, floor: f64, expectedCost: f64, nodes: u64, isAllowed: bool): bool {
  const box = exactBox(depth);
  const side = widestSide(box, TURN_SIDES);
  weighLosses(box);
  if (side >= 0 && !mayDecideParts(nodes, expectedCost)) {
    walkHalves(depth, side, floor, expectedCost * LATTICE_EXPECTATION_GROWTH, nodes);
    return true;
  }
  const left = partsUnderThreshold(box, nodes);
  if (left === 0 || !isLatticeWhole) return left === 0;
  const node = cheapestNode(left);
  const x = middleAlong(box, 0) + nodeOffset(box, node, 0);
  const y = middleAlong(box, 1) + nodeOffset(box, node, 1);
  const z = middleAlong(box, 2) + nodeOffset(box, node, 2);
  const isCheap = reportIfCheap(x, y, z, nodeEstimate(node), isAllowed, partLoss + voidGain);
  if (side < 0 || arePositionsDue(left)) walkOctants(depth, floor, left);
  else walkHalves(depth, side, max(floor, nodeCost(node) - partLoss), expectationFrom(nodeCost(node), isCheap), left);
  return true;
}

/** Discards the box if the probes of `probed`, which holds it, reach the threshold. Otherwise walks its halves. */
function walkByProbes(depth: i32, floor: f64, expectedCost: f64, probed: usize, probes: i32, isAllowed: bool): void {
  const box = exactBox(depth);
  const isPositionFree = probes !== ALL_CORNERS;
  const isTurnFree = isPositionFree && probes !== TURN_CORNERS;
  if (isTurnFree && !mayReachThreshold(probed, expectedCost))
    return walkHalves(depth, widestSide(box, ALL_SIDES), floor, expectedCost * EXPECTATION_GROWTH, ALL_NODES);
  if (reachesThreshold(probed, isTurnFree, isPositionFree)) return;
  // The corner table's sums may be well under the cost, and a middle in the ball is not the box's own.
  const isCheap =
    !isByCorners &&
    probes !== MIDDLE_IN_BALL &&
    reportIfCheap(
      middleAlong(box, 0),
      middleAlong(box, 1),
      middleAlong(box, 2),
      middleCost,
      isAllowed,
      secondOrderLoss,
    );
  walkHalves(depth, widestSide(box, ALL_SIDES), max(floor, boxBound), expectationFrom(middleCost, isCheap), ALL_NODES);
}

/**
 * Walks the box at `exactBox(depth)`. No pose that the walk is after costs less than `floor` in it, or less than the
 * threshold in those of its 64 parts that have no bit in `nodes`.
 */
export function walkExact(depth: i32, floor: f64, expectedCost: f64, nodes: u64): void {
  const box = exactBox(depth);
  if (floor >= job(WALK_DEFER_FROM) && hasRoomToDefer()) return park(REPORT_DEFERRED, box, EXACT_LEVEL, 0, 0, floor);
  if (isStopping) return park(REPORT_OPEN, box, EXACT_LEVEL, 0, 0, floor);
  spend(BOX_WORK);
  loadTurn(box);
  const place = placeOfTurn();
  if (place === OUTSIDE || !clipToDomain(box)) return;
  if (isInBall(box)) return park(REPORT_INSIDE, box, EXACT_LEVEL, 0, 0, floor);

  // Choosing the probes may move the middle, so this is asked first.
  const isAllowed = isClearOfRegionEdges(box) && isMiddleTurnAllowed();
  const probes = chooseProbes(box, place, depth < MAX_EXACT_DEPTH);
  const probed = probes === MIDDLE_IN_BALL ? widenedIntoBall(box) : box;
  weighBox(probed);
  if (voidFloor >= job(WALK_THRESHOLD)) return;

  if (probes === NARROWER_TILT_FIRST) return walkHalves(depth, widerTiltSide(box), floor, expectedCost, nodes);
  if (probes === PART_MIDDLES && walkByLattice(depth, floor, expectedCost, nodes, isAllowed)) return;
  walkByProbes(depth, floor, expectedCost, probed, probes, isAllowed);
}
