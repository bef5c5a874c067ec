// A ball is the poses within both radii of a known pose. A walk sets aside the cells that lie wholly in one.
import {
  BALL_CENTRES,
  BALL_COS_HALF_ANGLE,
  BALL_COUNT,
  BALL_RADIUS,
  GUARD_BALL,
  GUARD_HALF_ANGLE_COS,
  GUARD_RADIUS,
  POSE_SIZE,
} from "../../src/core/wasm/layout";
import { get, job, nextSubset, scratch, TURN } from "../memory";
import { halfAlong, middleAlong } from "../bounds/positions";
import { chord, cornerComponent, TURN_QUATERNION, wideComponents } from "../bounds/turn";

export function centre(ball: i32, slot: i32): f64 {
  return job(BALL_CENTRES + ball * POSE_SIZE + slot);
}

export function middleCosine(ball: i32): f64 {
  let cosine = 0.0;
  for (let i = 0; i < 4; i++) cosine += centre(ball, i) * get(scratch + TURN, TURN_QUATERNION + i);
  return cosine;
}

/** A bit for each ball whose angle holds the loaded box's middle turn. */
export function ballsHoldingMiddle(): i32 {
  let balls = 0;
  for (let ball = <i32>job(BALL_COUNT) - 1; ball >= 0; ball--) {
    if (abs(middleCosine(ball)) >= job(BALL_COS_HALF_ANGLE)) balls |= 1 << ball;
  }
  return balls;
}

/** A cap of the sphere is convex, so it holds a box when it holds the corners. */
function holdsCorners(ball: i32): bool {
  if (job(BALL_COS_HALF_ANGLE) <= 0) return true;
  const side = middleCosine(ball) < 0 ? -1.0 : 1.0;
  const wide = wideComponents();
  for (let corner = wide; corner >= 0; corner = nextSubset(corner, wide)) {
    let along = 0.0;
    let squared = 0.0;
    for (let i = 0; i < 4; i++) {
      const value = cornerComponent(corner, i);
      along += value * centre(ball, i);
      squared += value * value;
    }
    if (side * along < job(BALL_COS_HALF_ANGLE) * sqrt(squared)) return false;
  }
  return true;
}

/** A bit for each ball whose angle holds every turn of the loaded box. */
export function ballsHoldingTurn(): i32 {
  let balls = 0;
  for (let rest = ballsHoldingMiddle(); rest !== 0; rest &= rest - 1)
    if (holdsCorners(ctz(rest))) balls |= rest & -rest;
  return balls;
}

/** Whether one of `balls` holds every position within the half sides of a middle. */
export function holdsPositions(balls: i32, x: f64, y: f64, z: f64, halfX: f64, halfY: f64, halfZ: f64): bool {
  for (let rest = balls; rest !== 0; rest &= rest - 1) {
    const ball = ctz(rest);
    const dx = abs(x - centre(ball, 4)) + halfX;
    const dy = abs(y - centre(ball, 5)) + halfY;
    const dz = abs(z - centre(ball, 6)) + halfZ;
    if (dx * dx + dy * dy + dz * dz <= job(BALL_RADIUS) * job(BALL_RADIUS)) return true;
  }
  return false;
}

/** Whether one ball holds every pose of the box, whose turn is loaded. */
export function isInBall(box: usize): bool {
  const x = middleAlong(box, 0);
  const y = middleAlong(box, 1);
  const z = middleAlong(box, 2);
  return holdsPositions(ballsHoldingTurn(), x, y, z, halfAlong(box, 0), halfAlong(box, 1), halfAlong(box, 2));
}

function gapToGuard(box: usize, axis: i32): f64 {
  return max(0.0, abs(middleAlong(box, axis) - centre(GUARD_BALL, 4 + axis)) - halfAlong(box, axis));
}

/** Whether no pose of the box, whose turn is loaded, is within both of the guard's radii. */
export function isClearOfGuard(box: usize): bool {
  if (job(GUARD_RADIUS) < 0) return true;
  const dx = gapToGuard(box, 0);
  const dy = gapToGuard(box, 1);
  const dz = gapToGuard(box, 2);
  if (dx * dx + dy * dy + dz * dz > job(GUARD_RADIUS) * job(GUARD_RADIUS)) return true;
  // The cosine of the half angle to the middle, less the box's own half angle, whose sine is half the chord.
  const cosine = min(1.0, abs(middleCosine(GUARD_BALL)));
  const sine = sqrt(1 - cosine * cosine);
  return sine > chord / 2 && cosine * sqrt(1 - (chord * chord) / 4) + (sine * chord) / 2 < job(GUARD_HALF_ANGLE_COS);
}
