// Algorithm 2's priority queue: a binary heap of cubes, lowest floor first, then lowest cost at the centre.
import { CUBE_BYTES } from "../../src/core/solvers/paper/layout";
import { get } from "../memory";

// A cube's float64 slots.
export const FLOOR = 0;
export const PROMISE = 1;
export const CENTRE = 2;
export const HALF_SIDES = 5;

let heap: usize = 0;
let size = 0;
let capacity = 0;
let droppedFloor: f64 = Infinity;

export function openQueue(address: usize, maxCubes: i32): void {
  heap = address;
  size = 0;
  capacity = maxCubes;
  droppedFloor = Infinity;
}

function cubeAt(index: i32): usize {
  return heap + <usize>index * CUBE_BYTES;
}

function copy(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  v128.store(to, v128.load(from, 32), 32);
  v128.store(to, v128.load(from, 48), 48);
}

function isBefore(a: usize, b: usize): bool {
  if (get(a, FLOOR) !== get(b, FLOOR)) return get(a, FLOOR) < get(b, FLOOR);
  return get(a, PROMISE) < get(b, PROMISE);
}

export function headFloor(): f64 {
  return size > 0 ? get(heap, FLOOR) : Infinity;
}

/** Of every cube that was put or dropped, and not taken. */
export function queueFloor(): f64 {
  return min(droppedFloor, headFloor());
}

export function drop(floor: f64): void {
  if (floor < droppedFloor) droppedFloor = floor;
}

export function put(cube: usize): void {
  if (size >= capacity) return drop(get(cube, FLOOR));
  let hole = size++;
  for (; hole > 0 && isBefore(cube, cubeAt((hole - 1) >> 1)); hole = (hole - 1) >> 1) {
    copy(cubeAt(hole), cubeAt((hole - 1) >> 1));
  }
  copy(cubeAt(hole), cube);
}

/** Moves the head to `cube`. The caller must put or drop each of its parts. */
export function take(cube: usize): void {
  copy(cube, heap);
  const last = cubeAt(--size);
  let hole = 0;
  for (let child = 1; child < size; child = 2 * hole + 1) {
    if (child + 1 < size && isBefore(cubeAt(child + 1), cubeAt(child))) child++;
    if (!isBefore(cubeAt(child), last)) break;
    copy(cubeAt(hole), cubeAt(child));
    hole = child;
  }
  copy(cubeAt(hole), last);
}
