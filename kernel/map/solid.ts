// The distance to the map as a solid: to its points but for strays, or to the middle of a filled cell of its grid.
import {
  FILL,
  FILL_BITS,
  FILL_CELLS_FROM_LOCAL,
  FILL_HEIGHT,
  FILL_SIDE,
  FILL_WIDTH,
  JOB,
  VOID_LEAVES,
} from "../../src/core/wasm/layout";
import { get, getAddress } from "../memory";
import { leaves, nearest, nearestSquared, useLeaves } from "./tree-query";

function inCells(axis: i32, x: f64, y: f64, z: f64): f64 {
  const row = FILL_CELLS_FROM_LOCAL + 3 * axis;
  return (
    get(FILL, row) * x + get(FILL, row + 1) * y + get(FILL, row + 2) * z + get(FILL, FILL_CELLS_FROM_LOCAL + 9 + axis)
  );
}

/** Infinite outside the filled cells. There a face is nearer than any of them, and the tree has the faces. */
export function filledDistance(x: f64, y: f64, z: f64): f64 {
  const width = get(FILL, FILL_WIDTH);
  if (width === 0) return Infinity;
  const along = inCells(0, x, y, z);
  const across = inCells(1, x, y, z);
  if (!(along >= 0 && along < width && across >= 0 && across < get(FILL, FILL_HEIGHT))) return Infinity;
  const cell = <u32>(floor(across) * width + floor(along));
  if (((load<u8>(getAddress(FILL, FILL_BITS) + (cell >> 3)) >> (<u8>(cell & 7))) & 1) === 0) return Infinity;
  const a = along - floor(along) - 0.5;
  const b = across - floor(across) - 0.5;
  const c = inCells(2, x, y, z);
  return get(FILL, FILL_SIDE) * sqrt(a * a + b * b + c * c);
}

/** Capped at `reachM`. */
export function solidDistance(x: f32, y: f32, z: f32, reachM: f32): f32 {
  const filledM = filledDistance(x, y, z);
  if (filledM < Infinity) return min(reachM, <f32>filledM);
  const whole = leaves;
  useLeaves(getAddress(JOB, VOID_LEAVES));
  const isNear = nearest(x, y, z, reachM * reachM, -1) >= 0;
  useLeaves(whole);
  return isNear ? sqrt(nearestSquared) : reachM;
}
