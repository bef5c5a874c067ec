// Branch and bound through the tables, depth first.
// Rotation and translation are split together: each child turn inherits the cells that survived under its parent.
// Every pose of an item ends up over the threshold, outside the domain, parked or abandoned.
import {
  BOX_POSITION_MAX,
  BOX_POSITION_MIN,
  BOX_ROTATION_MAX,
  BOX_ROTATION_MIN,
  BOX_SIZE,
  CELL_BYTES,
  CONTROL_TICKET,
  EXACT_LEVEL,
  GUARD_RADIUS,
  ITEM_CELL_COUNT,
  ITEM_CELLS,
  ITEM_FLOOR,
  ITEM_LEVEL,
  JOB,
  JOB_INPUT,
  JOB_INPUT_COUNT,
  LEVEL_SIDE,
  REPORT_INSIDE,
  REPORT_OPEN,
  SCALE_SPLIT_WIDTH,
  WALK_CUTOFF,
  WALK_FINEST_LEVEL,
  WALK_LAST_LEVEL,
  WALK_MINIMA_ONLY,
  WALK_THRESHOLD,
} from "../../src/core/wasm/layout";
import { ballsHoldingTurn, holdsPositions } from "./balls";
import { useReach } from "../map/candidates";
import { cellMiddle, isFixed, OUTSIDE, placeOfTurn } from "./domain";
import { exactBox } from "./exact-box";
import { beginExactRound, walkExact } from "./exact-walk";
import { prepareField } from "../map/field";
import { noteSurvivors, reportGuess } from "./guesses";
import { ALL_NODES } from "../bounds/lattice";
import {
  BOX_BYTES,
  BOXES,
  CELL_LISTS,
  CHUNK_CELLS,
  get,
  getAddress,
  INSIDE_CELLS,
  job,
  levelRecord,
  nextSubset,
  scratch,
  set,
  SIFTED_CELLS,
} from "../memory";
import { beginRound, isStopping, parkCells, poll, stopRound } from "./round";
import { boundChildren, prepareReadings, scaleRecord } from "../bounds/table-bound";
import { loadTurn, turnMiddle, turnWidth } from "../bounds/turn";

// Many cells under one turn share its turned points, but one cell under many turns keeps the exact stage in the cache.
const NEAR_LEVELS = 2;
let isExactStageNear = false;
let finestLevel = 0;

/** Parks the cells that lie wholly in a ball under the loaded turn, and returns how many others are left in the list. */
function parkInside(box: usize, level: i32, cells: usize, count: i32): i32 {
  const balls = ballsHoldingTurn();
  if (balls === 0) return count;
  const sideM = get(levelRecord(level), LEVEL_SIDE);
  const inside = scratch + INSIDE_CELLS;
  let insideCount = 0;
  let kept = 0;
  for (let cell = cells; cell < cells + count * CELL_BYTES; cell += CELL_BYTES) {
    const x = cellMiddle(cell, 0, sideM);
    const y = cellMiddle(cell, 1, sideM);
    const z = cellMiddle(cell, 2, sideM);
    const isInside = holdsPositions(balls, x, y, z, sideM / 2, sideM / 2, isFixed(2) ? 0 : sideM / 2);
    v128.store(isInside ? inside + CELL_BYTES * insideCount++ : cells + CELL_BYTES * kept++, v128.load(cell));
  }
  parkCells(REPORT_INSIDE, box, level, inside, insideCount);
  return kept;
}

/** Parks two items rather than one, so that an idle thread has something to take. */
function parkHalves(box: usize, level: i32, cells: usize, count: i32): void {
  const half = count >> 1;
  parkCells(REPORT_OPEN, box, level, cells, half);
  parkCells(REPORT_OPEN, box, level, cells + half * CELL_BYTES, count - half);
}

function walkFinestCells(box: usize, cells: usize, count: i32): void {
  const sideM = get(levelRecord(finestLevel), LEVEL_SIDE);
  const exact = exactBox(0);
  isExactStageNear = true;
  for (let i = 0; i < count; i++) {
    const cell = cells + i * CELL_BYTES;
    if (isStopping) return parkHalves(box, finestLevel, cell, count - i);
    if (load<f32>(cell, 12) >= job(WALK_THRESHOLD)) continue;
    memory.copy(exact, box, 8 * BOX_POSITION_MIN);
    for (let axis = 0; axis < 3; axis++) {
      set(exact, BOX_POSITION_MIN + axis, <f64>load<i32>(cell + 4 * axis) * sideM);
      set(exact, BOX_POSITION_MAX + axis, <f64>(load<i32>(cell + 4 * axis) + 1) * sideM);
    }
    walkExact(0, load<f32>(cell, 12), Infinity, ALL_NODES);
  }
}

function chooseHalf(child: usize, parent: usize, axis: i32, split: i32, which: i32, middle: f64): void {
  const isUpper = ((which >> axis) & 1) !== 0;
  const isLower = (((split & ~which) >> axis) & 1) !== 0;
  set(child, BOX_ROTATION_MIN + axis, isUpper ? middle : get(parent, BOX_ROTATION_MIN + axis));
  set(child, BOX_ROTATION_MAX + axis, isLower ? middle : get(parent, BOX_ROTATION_MAX + axis));
}

function walkCells(box: usize, level: i32, cells: usize, count: i32): void {
  if (<f64>level <= job(WALK_LAST_LEVEL)) return;
  if (level === finestLevel) return walkFinestCells(box, cells, count);
  if (level > finestLevel + NEAR_LEVELS) isExactStageNear = false;
  const child = scratch + BOXES + level * BOX_BYTES;
  const survivors = scratch + CELL_LISTS + level * 8 * CHUNK_CELLS * CELL_BYTES;
  const splitWidth = get(scaleRecord(level), SCALE_SPLIT_WIDTH);
  let split = 0;
  for (let axis = 0; axis < 3; axis++) split |= (<i32>(turnWidth(box, axis) > splitWidth)) << axis;
  const middleA = turnMiddle(box, 0);
  const middleB = turnMiddle(box, 1);
  const middleC = turnMiddle(box, 2);
  // A cell that the finer table rules out under the whole turn need not be tried under each of its parts.
  const isSifting = popcnt(split) > 1 && job(WALK_LAST_LEVEL) < 0;
  const sifted = scratch + SIFTED_CELLS + level * CHUNK_CELLS * CELL_BYTES;
  set(child, 0, get(box, 0));
  for (let first = 0; first < count;) {
    let chunk = cells + first * CELL_BYTES;
    let chunkCount = isExactStageNear && level <= finestLevel + NEAR_LEVELS ? 1 : min(CHUNK_CELLS, count - first);
    if (isStopping) return parkHalves(box, level, chunk, count - first);
    first += chunkCount;
    if (isSifting) {
      loadTurn(box);
      chunkCount = boundChildren(level - 1, chunk, chunkCount, sifted, true);
      chunk = sifted;
      if (chunkCount === 0) continue;
    }
    for (let which = split; which >= 0; which = nextSubset(which, split)) {
      chooseHalf(child, box, 0, split, which, middleA);
      chooseHalf(child, box, 1, split, which, middleB);
      chooseHalf(child, box, 2, split, which, middleC);
      loadTurn(child);
      if (placeOfTurn() !== OUTSIDE) {
        if (isStopping) parkCells(REPORT_OPEN, child, level, chunk, chunkCount);
        else {
          let left = boundChildren(level - 1, chunk, chunkCount, survivors, false);
          if (left > 0) left = parkInside(child, level - 1, survivors, left);
          noteSurvivors(level - 1, survivors, left);
          if (left > 0) walkCells(child, level - 1, survivors, left);
        }
      }
    }
  }
}

export function walkItems(): void {
  beginRound();
  beginExactRound();
  // Closing the gap walks no guard, and mostly ends in the exact stage.
  isExactStageNear = job(GUARD_RADIUS) < 0 && job(WALK_MINIMA_ONLY) !== 0;
  finestLevel = <i32>job(WALK_FINEST_LEVEL);
  prepareReadings();
  prepareField();
  // Far enough that a point beyond the cutoff is still known to be so after the radius of a finest cell is taken off.
  useReach(<f32>(job(WALK_CUTOFF) + 3 * get(levelRecord(finestLevel), LEVEL_SIDE)));
  while (!isStopping) {
    const ticket = atomic.add<i32>(CONTROL_TICKET, 1);
    if (ticket >= <i32>job(JOB_INPUT_COUNT)) break;
    const item = <usize>load<u32>(getAddress(JOB, JOB_INPUT) + 4 * ticket);
    const level = <i32>get(item, ITEM_LEVEL);
    if (get(item, ITEM_FLOOR) >= job(WALK_THRESHOLD)) continue;
    if (level === EXACT_LEVEL) {
      memory.copy(exactBox(0), item, 8 * BOX_SIZE);
      walkExact(0, get(item, ITEM_FLOOR), Infinity, ALL_NODES);
    } else {
      walkCells(item, level, getAddress(item, ITEM_CELLS), <i32>get(item, ITEM_CELL_COUNT));
      reportGuess();
    }
  }
  // With the queue empty, the others park what they hold, and the next round shares it out.
  stopRound();
  poll();
}
