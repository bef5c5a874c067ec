// Moves a box's middle into the ball, for a box on its rim.
// The cheapest rival may be pressed against the ball from outside. Stepping straight away from any pose inside the ball
// keeps it a rival, so its cost does not rise toward such a pose, and that pose serves the second-order bound as a middle.
import {
  BALL_COS_HALF_ANGLE,
  BALL_RADIUS,
  BOX_POSITION_MAX,
  BOX_POSITION_MIN,
  BOX_SIZE,
} from "../../src/core/wasm/layout";
import { centre, middleCosine } from "./balls";
import { middleAlong } from "../bounds/positions";
import { get, job, RIM_BOX, scratch, set, TURN } from "../memory";
import { chord, moveMiddle, TURN_QUATERNION } from "../bounds/turn";

const STRICTLY_INSIDE = 1 - 1e-6;
/** As a share of the box's angle, so that a lean past the tilt limit does not take the middle out again. */
const DEPTH_IN_CAP = 0.15;

/** An angle of nearly half a turn almost meets itself, and a box must not reach across that gap. */
export function isMiddleInsideCap(): bool {
  const limit = job(BALL_COS_HALF_ANGLE);
  return abs(middleCosine(0)) > limit + 1e-12 && (limit <= 0 || chord / 2 < limit);
}

function towardMiddle(component: i32, cosine: f64, sine: f64, along: f64, across: f64): f64 {
  const middle = get(scratch + TURN, TURN_QUATERNION + component) * (cosine < 0 ? -1 : 1);
  const point = along * centre(0, component) + (across / sine) * (middle - abs(cosine) * centre(0, component));
  return cosine < 0 ? -point : point;
}

/** Moves the loaded turn's middle into the first ball's angle, unless it is there. */
export function leanMiddleIntoCap(): void {
  const cosine = middleCosine(0);
  const limit = job(BALL_COS_HALF_ANGLE);
  const sine = sqrt(max(0.0, 1 - cosine * cosine));
  const across = max(0.0, sqrt(1 - limit * limit) * STRICTLY_INSIDE - (DEPTH_IN_CAP * chord) / 2);
  if (sine <= across) return;
  const along = sqrt(1 - across * across);
  moveMiddle(
    towardMiddle(0, cosine, sine, along, across),
    towardMiddle(1, cosine, sine, along, across),
    towardMiddle(2, cosine, sine, along, across),
    towardMiddle(3, cosine, sine, along, across),
  );
}

/** A box that holds the given one and whose middle position is inside the first ball. */
export function widenedIntoBall(box: usize): usize {
  let squared = 0.0;
  for (let axis = 0; axis < 3; axis++) {
    const offset = middleAlong(box, axis) - centre(0, 4 + axis);
    squared += offset * offset;
  }
  const excess = 1 - (job(BALL_RADIUS) * STRICTLY_INSIDE) / sqrt(squared);
  if (excess <= 0) return box;
  const widened = scratch + RIM_BOX;
  memory.copy(widened, box, 8 * BOX_SIZE);
  for (let axis = 0; axis < 3; axis++) {
    const shift = excess * (centre(0, 4 + axis) - middleAlong(box, axis));
    const limit = (shift < 0 ? BOX_POSITION_MIN : BOX_POSITION_MAX) + axis;
    set(widened, limit, get(box, limit) + 2 * shift);
  }
  return widened;
}
