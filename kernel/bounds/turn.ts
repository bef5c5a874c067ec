// The rotations of a box: a rotation at its middle, and how far any other in the box is from it.
// On face f of the quaternion cube, component f of (w, x, y, z) is 1 and the next three, cyclically, are the box's axes.
import { BOX_FACE, BOX_ROTATION_MAX, BOX_ROTATION_MIN, WALK_TENSOR } from "../../src/core/wasm/layout";
import { get, job, nextSubset, scratch, set, TURN } from "../memory";

// Slots at TURN: the middle as a unit quaternion and as a matrix, and the box's limits by quaternion component.
export const TURN_QUATERNION = 0;
export const TURN_MATRIX = 4;
export const TURN_MIN = 13;
export const TURN_MAX = 17;

/** No rotation in the box moves a unit vector farther than this from where the middle puts it (Theorem 1). */
export let chord: f64 = 0;

export function writeMatrix(to: usize, w: f64, x: f64, y: f64, z: f64): void {
  const s = 2 / (w * w + x * x + y * y + z * z);
  set(to, 0, 1 - s * (y * y + z * z));
  set(to, 1, s * (x * y - z * w));
  set(to, 2, s * (x * z + y * w));
  set(to, 3, s * (x * y + z * w));
  set(to, 4, 1 - s * (x * x + z * z));
  set(to, 5, s * (y * z - x * w));
  set(to, 6, s * (x * z - y * w));
  set(to, 7, s * (y * z + x * w));
  set(to, 8, 1 - s * (x * x + y * y));
}

/** sin² of half the angle to a corner whose offset from the middle has the dot product -`along` with the middle. */
function halfAngleSineSquared(middleSquared: f64, offsetSquared: f64, along: f64): f64 {
  return (
    (middleSquared * offsetSquared - along * along) / (middleSquared * (middleSquared + offsetSquared - 2 * along))
  );
}

function setMiddle(w: f64, x: f64, y: f64, z: f64): void {
  const turn = scratch + TURN;
  const shrink = 1 / sqrt(w * w + x * x + y * y + z * z);
  set(turn, TURN_QUATERNION, w * shrink);
  set(turn, TURN_QUATERNION + 1, x * shrink);
  set(turn, TURN_QUATERNION + 2, y * shrink);
  set(turn, TURN_QUATERNION + 3, z * shrink);
  writeMatrix(turn + 8 * TURN_MATRIX, w, x, y, z);
}

export function loadTurn(box: usize): void {
  const turn = scratch + TURN;
  const face = <i32>get(box, BOX_FACE);
  set(turn, TURN_MIN + face, 1);
  set(turn, TURN_MAX + face, 1);
  for (let axis = 0; axis < 3; axis++) {
    set(turn, TURN_MIN + ((face + 1 + axis) & 3), get(box, BOX_ROTATION_MIN + axis));
    set(turn, TURN_MAX + ((face + 1 + axis) & 3), get(box, BOX_ROTATION_MAX + axis));
  }
  const w = 0.5 * (get(turn, TURN_MIN) + get(turn, TURN_MAX));
  const x = 0.5 * (get(turn, TURN_MIN + 1) + get(turn, TURN_MAX + 1));
  const y = 0.5 * (get(turn, TURN_MIN + 2) + get(turn, TURN_MAX + 2));
  const z = 0.5 * (get(turn, TURN_MIN + 3) + get(turn, TURN_MAX + 3));
  const middleSquared = w * w + x * x + y * y + z * z;
  setMiddle(w, x, y, z);

  // The box is convex on the sphere, so a corner is farthest; of two opposite corners, the one nearer the face's centre.
  const halfA = 0.5 * (get(box, BOX_ROTATION_MAX) - get(box, BOX_ROTATION_MIN));
  const halfB = 0.5 * (get(box, BOX_ROTATION_MAX + 1) - get(box, BOX_ROTATION_MIN + 1));
  const halfC = 0.5 * (get(box, BOX_ROTATION_MAX + 2) - get(box, BOX_ROTATION_MIN + 2));
  const a = halfA * (get(box, BOX_ROTATION_MIN) + halfA);
  const b = halfB * (get(box, BOX_ROTATION_MIN + 1) + halfB);
  const c = halfC * (get(box, BOX_ROTATION_MIN + 2) + halfC);
  const offsetSquared = halfA * halfA + halfB * halfB + halfC * halfC;
  const farthest = max(
    max(
      halfAngleSineSquared(middleSquared, offsetSquared, abs(a + b + c)),
      halfAngleSineSquared(middleSquared, offsetSquared, abs(a + b - c)),
    ),
    max(
      halfAngleSineSquared(middleSquared, offsetSquared, abs(a - b + c)),
      halfAngleSineSquared(middleSquared, offsetSquared, abs(a - b - c)),
    ),
  );
  chord = offsetSquared < middleSquared ? 2 * sqrt(farthest) + 1e-12 : 2;
}

/** Component `component` of the corner that takes the box's maximum wherever `corner` has a bit set. */
export function cornerComponent(corner: i32, component: i32): f64 {
  return get(scratch + TURN, ((corner >> component) & 1 ? TURN_MAX : TURN_MIN) + component);
}

/** A bit for each quaternion component along which the loaded box has any width. */
export function wideComponents(): i32 {
  let bits = 0;
  for (let i = 0; i < 4; i++) bits |= (<i32>(cornerComponent(0, i) < cornerComponent(15, i))) << i;
  return bits;
}

/** About the angle, in radians, that the box spans along one axis. */
export function turnWidth(box: usize, axis: i32): f64 {
  const low = get(box, BOX_ROTATION_MIN + axis);
  const high = get(box, BOX_ROTATION_MAX + axis);
  return (2 * (high - low)) / sqrt((1 + low * low) * (1 + high * high));
}

/** Halves the angle rather than the coordinate, which keeps cells alike across a face. */
export function turnMiddle(box: usize, axis: i32): f64 {
  const low = get(box, BOX_ROTATION_MIN + axis);
  const high = get(box, BOX_ROTATION_MAX + axis);
  const lowLength = sqrt(1 + low * low);
  const highLength = sqrt(1 + high * high);
  return (low * highLength + high * lowLength) / (lowLength + highLength);
}

/** The sum of squared distances of the sample from an axis, times the square of the axis's length. */
function inertiaAbout(x: f64, y: f64, z: f64): f64 {
  const diagonal = job(WALK_TENSOR) * x * x + job(WALK_TENSOR + 1) * y * y + job(WALK_TENSOR + 2) * z * z;
  return diagonal + 2 * (job(WALK_TENSOR + 3) * x * y + job(WALK_TENSOR + 4) * x * z + job(WALK_TENSOR + 5) * y * z);
}

/** The inertia about the axis that takes the middle toward a quaternion, times the square of its distance from the middle's line. */
function inertiaToward(cw: f64, cx: f64, cy: f64, cz: f64): f64 {
  const w = get(scratch + TURN, TURN_QUATERNION);
  const x = get(scratch + TURN, TURN_QUATERNION + 1);
  const y = get(scratch + TURN, TURN_QUATERNION + 2);
  const z = get(scratch + TURN, TURN_QUATERNION + 3);
  // The vector part of the middle's conjugate times the quaternion.
  return inertiaAbout(
    w * cx - x * cw - y * cz + z * cy,
    w * cy - y * cw - z * cx + x * cz,
    w * cz - z * cw - x * cy + y * cx,
  );
}

function cornerAlongMiddle(corner: i32): f64 {
  let along = 0.0;
  for (let i = 0; i < 4; i++) along += cornerComponent(corner, i) * get(scratch + TURN, TURN_QUATERNION + i);
  return along;
}

/** At least the sum of the points' squared travel from the middle turn to any other of the loaded box. */
export function squaredTravel(): f64 {
  const wide = wideComponents();
  let most = 0.0;
  for (let corner = wide; corner >= 0; corner = nextSubset(corner, wide)) {
    const along = cornerAlongMiddle(corner);
    const inertia = inertiaToward(
      cornerComponent(corner, 0),
      cornerComponent(corner, 1),
      cornerComponent(corner, 2),
      cornerComponent(corner, 3),
    );
    most = max(most, inertia / (along * along));
  }
  return 4 * most;
}

/** About the sum of the points' squared travel across the loaded box along one of its axes. */
export function squaredTravelAlong(box: usize, axis: i32): f64 {
  const face = <i32>get(box, BOX_FACE);
  const component = (face + 1 + axis) & 3;
  const width =
    2 * get(scratch + TURN, TURN_QUATERNION + face) * (cornerComponent(15, component) - cornerComponent(0, component));
  return inertiaToward(
    component === 0 ? width : 0,
    component === 1 ? width : 0,
    component === 2 ? width : 0,
    component === 3 ? width : 0,
  );
}

/** Makes another rotation near the loaded box its middle, with the chord that goes with it. */
export function moveMiddle(w: f64, x: f64, y: f64, z: f64): void {
  setMiddle(w, x, y, z);
  const wide = wideComponents();
  let farthest = 0.0;
  for (let corner = wide; corner >= 0; corner = nextSubset(corner, wide)) {
    const along = cornerAlongMiddle(corner);
    let across = 0.0;
    for (let i = 0; i < 4; i++) {
      const part = cornerComponent(corner, i) - along * get(scratch + TURN, TURN_QUATERNION + i);
      across += part * part;
    }
    farthest = max(farthest, along > 0 ? across / (across + along * along) : 1.0);
  }
  chord = 2 * sqrt(farthest) + 1e-12;
}
