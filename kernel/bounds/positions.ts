// The positions of a box: their middle, and how far any other in the box is from it.
import { BOX_POSITION_MAX, BOX_POSITION_MIN } from "../../src/core/wasm/layout";
import { get } from "../memory";

export function middleAlong(box: usize, axis: i32): f64 {
  return 0.5 * (get(box, BOX_POSITION_MIN + axis) + get(box, BOX_POSITION_MAX + axis));
}

export function halfAlong(box: usize, axis: i32): f64 {
  return 0.5 * (get(box, BOX_POSITION_MAX + axis) - get(box, BOX_POSITION_MIN + axis));
}

export function widestHalfM(box: usize): f64 {
  return max(halfAlong(box, 0), max(halfAlong(box, 1), halfAlong(box, 2)));
}

export function halfDiagonalSquared(box: usize): f64 {
  let squared = 0.0;
  for (let axis = 0; axis < 3; axis++) squared += halfAlong(box, axis) * halfAlong(box, axis);
  return squared;
}
