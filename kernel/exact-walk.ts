// Below the finest table: halves a box along its widest side until exact distances decide it.
import {
  BOX_POSITION_MAX,
  BOX_POSITION_MIN,
  BOX_ROTATION_MAX,
  BOX_ROTATION_MIN,
  BOX_SIZE,
  EXACT_LEVEL,
  GUARD_IS_RIM,
  MAX_LEVELS,
  REPORT_DEFERRED,
  REPORT_FOUND_COST,
  REPORT_FOUND_POSE,
  REPORT_INSIDE,
  REPORT_MET_GUARD,
  REPORT_OPEN,
  REPORT_USED_MINIMA,
  WALK_DEFER_FROM,
  WALK_FIND_BELOW,
  WALK_INERTIA,
  WALK_MINIMA_ONLY,
  WALK_SAMPLE_COUNT,
  WALK_THRESHOLD,
} from "../src/kernel/layout";
import { ballsHoldingMiddle, ballsHoldingTurn, holdsPositions, isClearOfGuard } from "./balls";
import {
  hasRegion,
  highestPivot,
  INSIDE,
  isFixed,
  isMiddleTurnAllowed,
  leanMiddleOutward,
  lowestPivot,
  OUTSIDE,
  placeOfTurn,
  sensorSwing,
} from "./domain";
import {
  boxBound,
  halfAlong,
  mayReachThreshold,
  middleAlong,
  middleCost,
  reachesThreshold,
  secondOrderLoss,
} from "./exact-bound";
import { BOX_BYTES, BOXES, get, job, MAX_EXACT_DEPTH, scratch, set, TURN } from "./memory";
import { distanceSlack } from "./probe";
import { isMiddleInsideCap, leanMiddleIntoCap, widenedIntoBall } from "./rim";
import { abandon, hasRoomToDefer, isStopping, park, spend, stopRound } from "./round";
import { loadTurn, squaredTravelAlong, TURN_QUATERNION, turnMiddle, turnWidth } from "./turn";

/** A middle just outside the domain is worth reporting once its box can change the cost by no more than this share. */
const NEAR_DOMAIN_LOSS = 0.01;
const LEAST_LEVER_SHARE = 0.1;
const EXPECTATION_GROWTH = 1.02;
const BOX_WORK = 20;

/** A bit for each side of a box: whether the next box to be halved along it starts with its upper half. */
let lastHalves = 0;

export function beginExactRound(): void {
  lastHalves = 0;
}

export function exactBox(depth: i32): usize {
  return scratch + BOXES + (MAX_LEVELS + 2 + depth) * BOX_BYTES;
}

/** Shrinks the box's positions to those that the domain may allow, and says whether any are left. */
function clipToDomain(box: usize): bool {
  const swing = sensorSwing();
  for (let axis = 0; axis < 3; axis++) {
    // A fixed height can lie a rounding error outside its own cell, so it replaces the cell's limits.
    const low = max(isFixed(axis) ? -Infinity : get(box, BOX_POSITION_MIN + axis), lowestPivot(axis, swing));
    const high = min(isFixed(axis) ? Infinity : get(box, BOX_POSITION_MAX + axis), highestPivot(axis, swing));
    if (low > high) return false;
    set(box, BOX_POSITION_MIN + axis, low);
    set(box, BOX_POSITION_MAX + axis, high);
  }
  return true;
}

function isClearOfRegionEdges(box: usize): bool {
  if (!hasRegion()) return true;
  const swing = -sensorSwing();
  for (let axis = 0; axis < 3; axis++) {
    if (isFixed(axis)) continue;
    if (get(box, BOX_POSITION_MIN + axis) <= lowestPivot(axis, swing)) return false;
    if (get(box, BOX_POSITION_MAX + axis) >= highestPivot(axis, swing)) return false;
  }
  return true;
}

/** A cheap pose outside every ball is a better pose or a rival. Either changes the walk's task, so the round ends. */
function reportMiddle(box: usize): void {
  for (let i = 0; i < 4; i++) set(scratch, REPORT_FOUND_POSE + i, get(scratch + TURN, TURN_QUATERNION + i));
  for (let axis = 0; axis < 3; axis++) set(scratch, REPORT_FOUND_POSE + 4 + axis, middleAlong(box, axis));
  set(scratch, REPORT_FOUND_COST, middleCost);
  stopRound();
}

/** The side along which the points travel most, or -1 when the box is as small as float32 can tell. */
function widestSide(box: usize): i32 {
  const slackM = distanceSlack(middleAlong(box, 0), middleAlong(box, 1), middleAlong(box, 2));
  let widest = -1;
  let most = slackM * slackM;
  for (let side = 0; side < 6; side++) {
    const widthM = side < 3 ? 0.0 : 2 * halfAlong(box, side - 3);
    const squared =
      side < 3
        ? squaredTravelAlong(box, side) / job(WALK_SAMPLE_COUNT) + LEAST_LEVER_SHARE * leverSquared(box, side)
        : widthM * widthM;
    if (squared > most) {
      widest = side;
      most = squared;
    }
  }
  return widest;
}

/** The first-order bound knows only the box's greatest angle, so even a turn that moves no point must be narrowed. */
function leverSquared(box: usize, axis: i32): f64 {
  const widthRad = turnWidth(box, axis);
  return (widthRad * widthRad * job(WALK_INERTIA)) / job(WALK_SAMPLE_COUNT);
}

/** Walks the box at `exactBox(depth)`, in which no pose that the walk is after costs less than `floor`. */
export function walkExact(depth: i32, floor: f64, expectedCost: f64): void {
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
  if (isOnRim) leanMiddleIntoCap();
  const isTurnFree = place === INSIDE || (mayUseMinima && (isOnRim || !isGuarded) && leanMiddleOutward());
  const isAfterMinima = isGuarded ? isOnRim && isTurnFree && isMiddleInsideCap() : mayUseMinima;
  const probed = isOnRim && isAfterMinima ? widenedIntoBall(box) : box;
  if (isOnRim && !isAfterMinima) loadTurn(box);
  if (isAfterMinima) set(scratch, REPORT_USED_MINIMA, 1);
  if (isGuarded) set(scratch, REPORT_MET_GUARD, 1);

  let bound = floor;
  // A probe that the parent's cost says will fail is skipped. The children then expect more, so they are soon probed.
  let childrenExpect = expectedCost * EXPECTATION_GROWTH;
  if (!isAfterMinima || !isTurnFree || mayReachThreshold(probed, expectedCost)) {
    if (reachesThreshold(probed, isTurnFree, isAfterMinima)) return;
    bound = max(floor, boxBound);
    childrenExpect = middleCost;
    const isCheap =
      middleCost < job(WALK_FIND_BELOW) &&
      !(isOnRim && isAfterMinima) &&
      !holdsPositions(ballsHoldingMiddle(), x, y, z, 0, 0, 0);
    if (isCheap && (isAllowed || secondOrderLoss < NEAR_DOMAIN_LOSS * job(WALK_THRESHOLD))) reportMiddle(box);
    if (isCheap || middleCost < job(WALK_THRESHOLD)) childrenExpect = Infinity;
  }

  const widest = widestSide(box);
  if (depth === MAX_EXACT_DEPTH || widest < 0) return abandon(bound);
  const middle = widest < 3 ? turnMiddle(box, widest) : middleAlong(box, widest - 3);
  const child = exactBox(depth + 1);
  // Starting with the half that the walk was last in keeps the points near the lists that are in the cache.
  const firstHalf = (lastHalves >> widest) & 1;
  for (let turn = 0; turn < 2; turn++) {
    const half = firstHalf ^ turn;
    const limits =
      widest < 3 ? (half ? BOX_ROTATION_MIN : BOX_ROTATION_MAX) : (half ? BOX_POSITION_MIN : BOX_POSITION_MAX) - 3;
    memory.copy(child, box, 8 * BOX_SIZE);
    set(child, limits + widest, middle);
    if (turn === 1) lastHalves = (lastHalves & ~(1 << widest)) | (firstHalf << widest);
    walkExact(depth + 1, bound, childrenExpect);
  }
  lastHalves = (lastHalves & ~(1 << widest)) | ((firstHalf ^ 1) << widest);
}
