// Below the finest table: divides a box until exact distances decide it.
import {
  BOX_POSITION_MAX,
  BOX_POSITION_MIN,
  BOX_ROTATION_MAX,
  BOX_ROTATION_MIN,
  BOX_SIZE,
  EXACT_LEVEL,
  GUARD_IS_RIM,
  REPORT_DEFERRED,
  REPORT_FOUND_COST,
  REPORT_FOUND_POSE,
  REPORT_INSIDE,
  REPORT_MET_GUARD,
  REPORT_OPEN,
  REPORT_USED_MINIMA,
  WALK_DEFER_FROM,
  WALK_FIND_BELOW,
  WALK_MINIMA_ONLY,
  WALK_THRESHOLD,
  WALK_USES_LATTICES,
} from "../../src/core/wasm/layout";
import { ballsHoldingMiddle, ballsHoldingTurn, holdsPositions, isClearOfGuard } from "./balls";
import {
  hasRegion,
  INSIDE,
  isFixed,
  isMiddleTurnAllowed,
  isOnTiltLimitOnly,
  leanMiddleOutward,
  OUTSIDE,
  placeOfTurn,
} from "./domain";
import { boxBound, mayReachThreshold, middleCost, reachesThreshold, secondOrderLoss } from "../bounds/exact-bound";
import {
  ALL_SIDES,
  clipToDomain,
  exactBox,
  halfAlong,
  isClearOfRegionEdges,
  middleAlong,
  TURN_SIDES,
  weighBox,
  widerTiltSide,
  widestSide,
} from "./exact-box";
import { ALL_NODES, isLatticeWhole, nodeOffset, nodesWithin, suitsLattice } from "../bounds/lattice";
import {
  arePositionsDue,
  cheapestNode,
  mayDecideParts,
  nodeCost,
  nodeEstimate,
  partLoss,
  partsUnderThreshold,
} from "../bounds/lattice-bound";
import { get, job, MAX_EXACT_DEPTH, scratch, set, TURN } from "../memory";
import { isByCorners } from "../bounds/probe";
import { isMiddleInsideCap, leanMiddleIntoCap, widenedIntoBall } from "./rim";
import { abandon, hasRoomToDefer, isStopping, park, spend, stopRound } from "./round";
import { loadTurn, TURN_QUATERNION, turnMiddle } from "../bounds/turn";
import { hasVoids, voidEstimate, voidFloor, voidGain } from "../bounds/void-bound";

/** A middle just outside the domain is worth reporting once its box can change the cost by no more than this share. */
const NEAR_DOMAIN_LOSS = 0.01;
/** A probe that the parent's cost says will fail is skipped. The children then expect more, so they are soon probed. */
const EXPECTATION_GROWTH = 1.02;
const LATTICE_EXPECTATION_GROWTH = 1.05;
/** How far the tilt limit may curve within a box. A lattice has no corners to fall back on, and takes a whole quadrant. */
const LEAN_COSINE = 0.8;
const LATTICE_LEAN_COSINE = 0.7;
const BOX_WORK = 20;

/** A bit for each side of a box: whether the next box to be halved along it starts with its upper half. */
let lastHalves = 0;

export function beginExactRound(): void {
  lastHalves = 0;
}

/** A cheap pose outside every ball is a better pose or a rival. Either changes the walk's task, so the round ends. */
function reportIfCheap(x: f64, y: f64, z: f64, pointsCost: f64, isAllowed: bool, loss: f64): bool {
  if (!(pointsCost + voidFloor < job(WALK_FIND_BELOW)) || holdsPositions(ballsHoldingMiddle(), x, y, z, 0, 0, 0))
    return false;
  const cost = pointsCost + (hasVoids() ? voidEstimate(x, y, z) : 0);
  if (!(cost < job(WALK_FIND_BELOW))) return false;
  if (!isAllowed && loss >= NEAR_DOMAIN_LOSS * job(WALK_THRESHOLD)) return true;
  for (let i = 0; i < 4; i++) set(scratch, REPORT_FOUND_POSE + i, get(scratch + TURN, TURN_QUATERNION + i));
  set(scratch, REPORT_FOUND_POSE + 4, x);
  set(scratch, REPORT_FOUND_POSE + 5, y);
  set(scratch, REPORT_FOUND_POSE + 6, z);
  set(scratch, REPORT_FOUND_COST, cost);
  stopRound();
  return true;
}

/** Under the threshold a cost says nothing of when a box will be decided, so its children are all probed. */
function expectationFrom(cost: f64, isCheap: bool): f64 {
  return isCheap || cost < job(WALK_THRESHOLD) ? Infinity : cost;
}

function walkHalves(depth: i32, side: i32, floor: f64, expectedCost: f64, nodes: u64): void {
  if (depth === MAX_EXACT_DEPTH || side < 0) return abandon(floor);
  const box = exactBox(depth);
  const child = exactBox(depth + 1);
  const middle = side < 3 ? turnMiddle(box, side) : middleAlong(box, side - 3);
  // Starting with the half that the walk was last in keeps the points near the lists that are in the cache.
  const firstHalf = (lastHalves >> side) & 1;
  for (let turn = 0; turn < 2; turn++) {
    const half = firstHalf ^ turn;
    const limits =
      side < 3 ? (half ? BOX_ROTATION_MIN : BOX_ROTATION_MAX) : (half ? BOX_POSITION_MIN : BOX_POSITION_MAX) - 3;
    memory.copy(child, box, 8 * BOX_SIZE);
    set(child, limits + side, middle);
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
    for (let axis = 0; axis < 3; axis++)
      set(child, ((octant >> axis) & 1 ? BOX_POSITION_MIN : BOX_POSITION_MAX) + axis, middleAlong(box, axis));
    const cost = get(box, BOX_SIZE + octant);
    walkExact(depth + 1, max(floor, cost - loss), expectationFrom(cost, false), nodesWithin(nodes, octant));
  }
}

/** For a box in which minima are stationary. Returns false, having done nothing, where the map is too dense for it. */
function walkByLattice(depth: i32, floor: f64, expectedCost: f64, nodes: u64, isAllowed: bool): bool {
  const box = exactBox(depth);
  const side = widestSide(box, TURN_SIDES);
  if (side >= 0 && !mayDecideParts(box, nodes, expectedCost)) {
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
  if (place === OUTSIDE || ((hasRegion() || isFixed(2)) && !clipToDomain(box))) return;
  const x = middleAlong(box, 0);
  const y = middleAlong(box, 1);
  const z = middleAlong(box, 2);
  if (holdsPositions(ballsHoldingTurn(), x, y, z, halfAlong(box, 0), halfAlong(box, 1), halfAlong(box, 2))) {
    return park(REPORT_INSIDE, box, EXACT_LEVEL, 0, 0, floor);
  }
  const isPositionFree = isClearOfRegionEdges(box);
  const isAllowed = isPositionFree && isMiddleTurnAllowed();
  const mayUseMinima = job(WALK_MINIMA_ONLY) !== 0 && isPositionFree;
  const isGuarded = mayUseMinima && !isClearOfGuard(x, y, z, halfAlong(box, 0), halfAlong(box, 1), halfAlong(box, 2));
  const isOnRim = isGuarded && job(GUARD_IS_RIM) !== 0;
  const usesLattice =
    job(WALK_USES_LATTICES) !== 0 && mayUseMinima && !isGuarded && depth < MAX_EXACT_DEPTH && suitsLattice(box);
  if (isOnRim) leanMiddleIntoCap();
  const isTurnFree =
    place === INSIDE ||
    (mayUseMinima && (isOnRim || !isGuarded) && leanMiddleOutward(usesLattice ? LATTICE_LEAN_COSINE : LEAN_COSINE));
  const isAfterMinima = isGuarded ? isOnRim && isTurnFree && isMiddleInsideCap() : mayUseMinima;
  const probed = isOnRim && isAfterMinima ? widenedIntoBall(box) : box;
  if (isOnRim && !isAfterMinima) loadTurn(box);
  if (isAfterMinima) set(scratch, REPORT_USED_MINIMA, 1);
  if (isGuarded) set(scratch, REPORT_MET_GUARD, 1);

  weighBox(probed);
  if (voidFloor >= job(WALK_THRESHOLD)) return;

  // Leaning widens the chord, which must still suit.
  if (usesLattice && isTurnFree && suitsLattice(box) && walkByLattice(depth, floor, expectedCost, nodes, isAllowed))
    return;
  // With a narrower tilt, the limit is straight enough for the middle to lean past it.
  if (usesLattice && !isTurnFree && isOnTiltLimitOnly())
    return walkHalves(depth, widerTiltSide(box), floor, expectedCost, nodes);
  if (isAfterMinima && isTurnFree && !mayReachThreshold(probed, expectedCost))
    return walkHalves(depth, widestSide(box, ALL_SIDES), floor, expectedCost * EXPECTATION_GROWTH, ALL_NODES);
  if (reachesThreshold(probed, isTurnFree, isAfterMinima)) return;
  const isCheap =
    !isByCorners && !(isOnRim && isAfterMinima) && reportIfCheap(x, y, z, middleCost, isAllowed, secondOrderLoss);
  walkHalves(depth, widestSide(box, ALL_SIDES), max(floor, boxBound), expectationFrom(middleCost, isCheap), ALL_NODES);
}
