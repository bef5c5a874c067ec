// Below the finest table: halves a box along its widest side until exact distances decide it.
import {
  BOX_POSITION_MAX,
  BOX_POSITION_MIN,
  BOX_ROTATION_MAX,
  BOX_ROTATION_MIN,
  BOX_SIZE,
  EXACT_LEVEL,
  MAX_LEVELS,
  REPORT_FOUND_COST,
  REPORT_FOUND_POSE,
  REPORT_INSIDE,
  REPORT_OPEN,
  WALK_FIND_BELOW,
  WALK_INERTIA,
  WALK_SAMPLE_COUNT,
  WALK_THRESHOLD,
} from "../src/kernel/layout";
import { ballsHoldingMiddle, ballsHoldingTurn, holdsPositions } from "./balls";
import {
  hasRegion,
  highestPivot,
  INSIDE,
  isFixed,
  isMiddleTurnAllowed,
  lowestPivot,
  OUTSIDE,
  placeOfTurn,
  sensorSwing,
} from "./domain";
import { firstOrderBound, halfAlong, middleAlong, middleCost, reachesThreshold, secondOrderLoss } from "./exact-bound";
import { BOX_BYTES, BOXES, get, job, MAX_EXACT_DEPTH, scratch, set, TURN } from "./memory";
import { distanceSlack } from "./probe";
import { abandon, isStopping, park, stopRound } from "./round";
import { loadTurn, TURN_QUATERNION, turnMiddle, turnWidth } from "./turn";

/** A middle just outside the domain is worth reporting once its box can change the cost by no more than this share. */
const NEAR_DOMAIN_LOSS = 0.01;

export function exactBox(depth: i32): usize {
  return scratch + BOXES + (MAX_LEVELS + 2 + depth) * BOX_BYTES;
}

/** Shrinks the box's positions to those that the domain may allow, and says whether any are left. */
function clipToDomain(box: usize): bool {
  const swing = sensorSwing();
  for (let axis = 0; axis < 3; axis++) {
    const low = max(get(box, BOX_POSITION_MIN + axis), lowestPivot(axis, swing));
    const high = min(get(box, BOX_POSITION_MAX + axis), highestPivot(axis, swing));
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

/** Walks the box at `exactBox(depth)`, in which no pose costs less than `floor`. */
export function walkExact(depth: i32, floor: f64): void {
  const box = exactBox(depth);
  if (isStopping) return park(REPORT_OPEN, box, EXACT_LEVEL, 0, 0, floor);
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
  if (reachesThreshold(box, place === INSIDE, isPositionFree)) return;
  const bound = max(floor, firstOrderBound);
  if (middleCost < job(WALK_FIND_BELOW) && !holdsPositions(ballsHoldingMiddle(), x, y, z, 0, 0, 0)) {
    if ((isPositionFree && isMiddleTurnAllowed()) || secondOrderLoss < NEAR_DOMAIN_LOSS * job(WALK_THRESHOLD))
      reportMiddle(box);
  }

  const leverM = sqrt(job(WALK_INERTIA) / job(WALK_SAMPLE_COUNT));
  let widest = 0;
  let widestM = 0.0;
  for (let side = 0; side < 6; side++) {
    const widthM = side < 3 ? leverM * turnWidth(box, side) : 2 * halfAlong(box, side - 3);
    if (widthM > widestM) {
      widest = side;
      widestM = widthM;
    }
  }
  if (depth === MAX_EXACT_DEPTH || widestM <= distanceSlack(x, y, z)) return abandon(bound);
  const middle = widest < 3 ? turnMiddle(box, widest) : middleAlong(box, widest - 3);
  const child = exactBox(depth + 1);
  memory.copy(child, box, 8 * BOX_SIZE);
  set(child, widest < 3 ? BOX_ROTATION_MAX + widest : BOX_POSITION_MAX + widest - 3, middle);
  walkExact(depth + 1, bound);
  memory.copy(child, box, 8 * BOX_SIZE);
  set(child, widest < 3 ? BOX_ROTATION_MIN + widest : BOX_POSITION_MIN + widest - 3, middle);
  walkExact(depth + 1, bound);
}
