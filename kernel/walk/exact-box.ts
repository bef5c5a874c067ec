// A box of the exact stage: its positions against the domain, and which of its sides to halve.
import {
  BOX_FACE,
  BOX_POSITION_MAX,
  BOX_POSITION_MIN,
  BOX_ROTATION_MAX,
  BOX_ROTATION_MIN,
  MAX_LEVELS,
  WALK_INERTIA,
  WALK_SAMPLE_COUNT,
} from "../../src/core/wasm/layout";
import { arePositionsLimited, hasRegion, highestPivot, isFixed, lowestPivot, sensorSwing } from "./domain";
import { BOX_BYTES, BOXES, get, job, scratch, set } from "../memory";
import { distanceSlack } from "../bounds/placed-points";
import { halfAlong, halfDiagonalSquared, middleAlong } from "../bounds/positions";
import { chord, squaredTravelAlong, turnMiddle, turnWidth } from "../bounds/turn";
import { forgetVoids, hasVoids, turnVoids, weighVoids } from "../bounds/void-bound";

// Sets of sides, a bit for each: three of rotation, then three of position.
export const TURN_SIDES = 0b000111;
export const ALL_SIDES = 0b111111;
const LEAST_LEVER_SHARE = 0.1;

export function exactBox(depth: i32): usize {
  return scratch + BOXES + (MAX_LEVELS + 2 + depth) * BOX_BYTES;
}

/** Sets `voidFloor` and `voidGain` for a box whose turn is loaded, with its middle where the probe will be. */
export function weighBox(box: usize): void {
  if (!hasVoids()) return forgetVoids();
  turnVoids(chord);
  weighVoids(middleAlong(box, 0), middleAlong(box, 1), middleAlong(box, 2), sqrt(halfDiagonalSquared(box)));
}

/** Shrinks the box's positions to those that the domain may allow, and says whether any are left. */
export function clipToDomain(box: usize): bool {
  if (!arePositionsLimited()) return true;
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

export function isClearOfRegionEdges(box: usize): bool {
  if (!hasRegion()) return true;
  const swing = -sensorSwing();
  for (let axis = 0; axis < 3; axis++) {
    if (isFixed(axis)) continue;
    if (get(box, BOX_POSITION_MIN + axis) <= lowestPivot(axis, swing)) return false;
    if (get(box, BOX_POSITION_MAX + axis) >= highestPivot(axis, swing)) return false;
  }
  return true;
}

/** Shrinks the box to its upper or lower half along one side. */
export function keepHalf(box: usize, side: i32, isUpper: bool): void {
  if (side < 3) set(box, (isUpper ? BOX_ROTATION_MIN : BOX_ROTATION_MAX) + side, turnMiddle(box, side));
  else set(box, (isUpper ? BOX_POSITION_MIN : BOX_POSITION_MAX) + side - 3, middleAlong(box, side - 3));
}

/** The first-order bound knows only the box's greatest angle, so even a turn that moves no point must be narrowed. */
function leverSquared(box: usize, axis: i32): f64 {
  const widthRad = turnWidth(box, axis);
  return (widthRad * widthRad * job(WALK_INERTIA)) / job(WALK_SAMPLE_COUNT);
}

/** Of the sides along which the quaternion's x and y change, the wider. */
export function widerTiltSide(box: usize): i32 {
  let wider = -1;
  for (let side = 0; side < 3; side++) {
    const isTilt = ((<i32>get(box, BOX_FACE) + side) & 3) < 2;
    if (isTilt && (wider < 0 || turnWidth(box, side) > turnWidth(box, wider))) wider = side;
  }
  return wider;
}

/** Of `sides`, that along which the points travel most. -1 when they are as small as float32 can tell. */
export function widestSide(box: usize, sides: i32): i32 {
  const slackM = distanceSlack(middleAlong(box, 0), middleAlong(box, 1), middleAlong(box, 2));
  let widest = -1;
  let most = slackM * slackM;
  for (let rest = sides; rest !== 0; rest &= rest - 1) {
    const side = ctz(rest);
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
