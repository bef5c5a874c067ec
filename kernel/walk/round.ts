// One thread's share of a round of the walk: when to stop, and what it hands back.
import {
  BOX_SIZE,
  CELL_BYTES,
  CONTROL_STOP,
  CONTROL_USED,
  CONTROL_WORK,
  ITEM_CELL_COUNT,
  ITEM_CELLS,
  ITEM_FLOOR,
  ITEM_LEVEL,
  ITEM_NEXT,
  ITEM_SIZE,
  JOB,
  REPORT_ABANDONED_FLOOR,
  WALK_ARENA,
  WALK_ARENA_BYTES,
  WALK_BUDGET,
} from "../../src/core/wasm/layout";
import { isOver } from "../host";
import { get, getAddress, job, scratch, set } from "../memory";

/** Work is counted, not timed, so that one thread repeats itself. A unit is about 16 table lookups. */
const WORK_BETWEEN_POLLS = 4096;

export let isStopping = false;
let work = 0;

export function beginRound(): void {
  isStopping = false;
  work = 0;
}

export function stopRound(): void {
  isStopping = true;
  atomic.store<i32>(CONTROL_STOP, 1);
}

export function poll(): void {
  const total = atomic.add<i32>(CONTROL_WORK, work) + work;
  work = 0;
  if (<f64>total >= job(WALK_BUDGET) || atomic.load<i32>(CONTROL_STOP) !== 0 || isOver()) stopRound();
}

export function spend(units: i32): void {
  work += units;
  if (work >= WORK_BETWEEN_POLLS) poll();
}

/** Gives up on some poses. Their bound then limits what the walk can claim. */
export function abandon(floor: f64): void {
  set(scratch, REPORT_ABANDONED_FLOOR, min(floor, get(scratch, REPORT_ABANDONED_FLOOR)));
}

/** Deferring is a choice, so it leaves most of the arena to what must be parked. */
export function hasRoomToDefer(): bool {
  return <f64>atomic.load<i32>(CONTROL_USED) < job(WALK_ARENA_BYTES) / 3;
}

/** Returns 0 when the arena is full. */
function allocate(bytes: i32): usize {
  const room = <i32>job(WALK_ARENA_BYTES) - bytes;
  if (atomic.load<i32>(CONTROL_USED) > room) return 0;
  const offset = atomic.add<i32>(CONTROL_USED, bytes);
  return offset > room ? 0 : getAddress(JOB, WALK_ARENA) + offset;
}

/** Saves poses for a later round, on the report's list of open or of inside items. */
export function park(list: i32, box: usize, level: i32, cells: usize, cellCount: i32, floor: f64): void {
  const item = allocate(8 * ITEM_SIZE + cellCount * CELL_BYTES);
  if (item === 0) {
    abandon(floor);
    return;
  }
  memory.copy(item, box, 8 * BOX_SIZE);
  memory.copy(item + 8 * ITEM_SIZE, cells, cellCount * CELL_BYTES);
  set(item, ITEM_LEVEL, level);
  set(item, ITEM_CELLS, <f64>(item + 8 * ITEM_SIZE));
  set(item, ITEM_CELL_COUNT, cellCount);
  set(item, ITEM_FLOOR, floor);
  set(item, ITEM_NEXT, get(scratch, list));
  set(scratch, list, <f64>item);
}

export function parkCells(list: i32, box: usize, level: i32, cells: usize, cellCount: i32): void {
  if (cellCount === 0) return;
  let floor: f32 = Infinity;
  for (let i = 0; i < cellCount; i++) floor = min(floor, load<f32>(cells + i * CELL_BYTES, 12));
  park(list, box, level, cells, cellCount, floor);
}
