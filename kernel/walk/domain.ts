// Where the loaded turn and its positions stand against the search domain.
// The sample arrives levelled, and turned to the middle of its yaw limits, so both limits are cones about the identity.
import {
  DOMAIN_FIXED_Z,
  DOMAIN_HAS_REGION,
  DOMAIN_REGION_MAX,
  DOMAIN_REGION_MIN,
  DOMAIN_SENSOR,
  DOMAIN_TILT,
  DOMAIN_YAW,
} from "../../src/core/wasm/layout";
import { get, job, scratch, TURN } from "../memory";
import { chord, cornerComponent, moveMiddle, TURN_MATRIX, TURN_MAX, TURN_MIN, TURN_QUATERNION } from "../bounds/turn";

export const OUTSIDE = 0;
export const ON_EDGE = 1;
export const INSIDE = 2;

/** Far above float64's rounding of an angle or a length, and far below anything that matters. */
const EDGE_SLACK = 1e-9;
/** A corner within this share of the tilt limit from the vertical has no direction that matters. */
const POLE_SHARE = 1e-6;

function leastSquare(component: i32): f64 {
  const gap = max(0.0, max(get(scratch + TURN, TURN_MIN + component), -get(scratch + TURN, TURN_MAX + component)));
  return gap * gap;
}

function greatestSquare(component: i32): f64 {
  const far = max(-get(scratch + TURN, TURN_MIN + component), get(scratch + TURN, TURN_MAX + component));
  return far * far;
}

/** The cone holds the quaternions with across / (across + along) <= `sineSquared`. */
function placeInCone(sineSquared: f64, leastAcross: f64, mostAcross: f64, leastAlong: f64, mostAlong: f64): i32 {
  if (leastAcross * (1 - sineSquared) > mostAlong * sineSquared * (1 + EDGE_SLACK)) return OUTSIDE;
  return mostAcross * (1 - sineSquared) * (1 + EDGE_SLACK) < leastAlong * sineSquared ? INSIDE : ON_EDGE;
}

function placeInYaw(): i32 {
  if (job(DOMAIN_YAW) < 0) return INSIDE;
  return placeInCone(job(DOMAIN_YAW), leastSquare(3), greatestSquare(3), leastSquare(0), greatestSquare(0));
}

export function placeOfTurn(): i32 {
  if (job(DOMAIN_TILT) < 0) return placeInYaw();
  const leastAcross = leastSquare(1) + leastSquare(2);
  const mostAcross = greatestSquare(1) + greatestSquare(2);
  return min(
    placeInYaw(),
    placeInCone(
      job(DOMAIN_TILT),
      leastAcross,
      mostAcross,
      leastSquare(0) + leastSquare(3),
      greatestSquare(0) + greatestSquare(3),
    ),
  );
}

/** For a box on some limit: whether it is that of a tilt under a quarter turn, and no other. */
export function isOnTiltLimitOnly(): bool {
  return job(DOMAIN_TILT) > 0 && job(DOMAIN_TILT) <= 0.5 && placeInYaw() === INSIDE;
}

/**
 * For a box on the tilt limit and on no other: moves its middle out until it lies beyond the limit's tangent at every
 * turn of the box. A minimum that is pressed against the limit then slopes down toward the middle, which serves the
 * second-order bound as well as no slope. Returns false where the limit curves by more than `minCosine` allows.
 */
export function leanMiddleOutward(minCosine: f64): bool {
  if (!isOnTiltLimitOnly()) return false;
  const tilt = job(DOMAIN_TILT);
  const pole = POLE_SHARE * sqrt((leastSquare(0) + leastSquare(3)) * tilt);
  const x = get(scratch + TURN, TURN_QUATERNION + 1);
  const y = get(scratch + TURN, TURN_QUATERNION + 2);
  const across = sqrt(x * x + y * y);
  let leastCosine = 1.0;
  for (let corner = 0; corner < 8; corner += 2) {
    const cornerX = cornerComponent(corner, 1);
    const cornerY = cornerComponent(corner, 2);
    const cornerAcross = sqrt(cornerX * cornerX + cornerY * cornerY);
    if (cornerAcross < pole) continue;
    const cosine = (x * cornerX + y * cornerY) / (across * cornerAcross) - 2 * POLE_SHARE;
    if (!(cosine >= minCosine)) return false;
    leastCosine = min(leastCosine, cosine);
  }

  const lean =
    (sqrt(((middleSquare(0) + middleSquare(3)) * tilt) / (1 - tilt)) * (1 + EDGE_SLACK)) / (across * leastCosine);
  if (lean > 1)
    moveMiddle(get(scratch + TURN, TURN_QUATERNION), lean * x, lean * y, get(scratch + TURN, TURN_QUATERNION + 3));
  return true;
}

function middleSquare(component: i32): f64 {
  const value = get(scratch + TURN, TURN_QUATERNION + component);
  return value * value;
}

export function isMiddleTurnAllowed(): bool {
  if (job(DOMAIN_TILT) >= 0 && middleSquare(1) + middleSquare(2) > job(DOMAIN_TILT)) return false;
  return job(DOMAIN_YAW) < 0 || middleSquare(3) <= job(DOMAIN_YAW) * (middleSquare(0) + middleSquare(3));
}

export function hasRegion(): bool {
  return job(DOMAIN_HAS_REGION) !== 0;
}

export function isFixed(axis: i32): bool {
  return axis === 2 && !isNaN(job(DOMAIN_FIXED_Z));
}

export function arePositionsLimited(): bool {
  return hasRegion() || isFixed(2);
}

/** The middle of a table cell's positions. A planar search has only those at its height. */
export function cellMiddle(cell: usize, axis: i32, sideM: f64): f64 {
  return isFixed(axis) ? job(DOMAIN_FIXED_Z) : (<f64>load<i32>(cell + 4 * axis) + 0.5) * sideM;
}

/** From the pivot to the sensor, at the middle turn. */
function sensorOffset(axis: i32): f64 {
  let sum = 0.0;
  for (let i = 0; i < 3; i++) sum += get(scratch + TURN, TURN_MATRIX + 3 * axis + i) * job(DOMAIN_SENSOR + i);
  return sum;
}

/** How far the other turns of the box can swing the sensor from there. */
export function sensorSwing(): f64 {
  let squared = 0.0;
  for (let i = 0; i < 3; i++) squared += job(DOMAIN_SENSOR + i) * job(DOMAIN_SENSOR + i);
  return chord * sqrt(squared) + EDGE_SLACK;
}

/** The least coordinate of the pivot in the domain. A positive `swing` allows for any turn, a negative one for all. */
export function lowestPivot(axis: i32, swing: f64): f64 {
  if (isFixed(axis)) return job(DOMAIN_FIXED_Z);
  return hasRegion() ? job(DOMAIN_REGION_MIN + axis) - sensorOffset(axis) - swing : -Infinity;
}

export function highestPivot(axis: i32, swing: f64): f64 {
  if (isFixed(axis)) return job(DOMAIN_FIXED_Z);
  return hasRegion() ? job(DOMAIN_REGION_MAX + axis) - sensorOffset(axis) + swing : Infinity;
}
