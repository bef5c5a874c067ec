// Starting points for ICP: of each item's cells, the one that survived deepest with the lowest bound. They prove nothing.
import {
  CELL_BYTES,
  GUESS_SIZE,
  LEVEL_SIDE,
  MAX_GUESSES,
  POSE_SIZE,
  REPORT_GUESSES,
  WALK_THRESHOLD,
} from "../../src/core/wasm/layout";
import { BEST_CELL, get, job, levelRecord, scratch, set, TURN } from "../memory";
import { TURN_QUATERNION } from "../bounds/turn";

let bestRank: f64 = Infinity;

export function noteSurvivors(level: i32, cells: usize, count: i32): void {
  if (count === 0 || <f64>level >= bestRank) return;
  let lowest = cells;
  for (let cell = cells; cell < cells + count * CELL_BYTES; cell += CELL_BYTES) {
    if (load<f32>(cell, 12) < load<f32>(lowest, 12)) lowest = cell;
  }
  const rank = <f64>level + load<f32>(lowest, 12) / job(WALK_THRESHOLD);
  if (rank >= bestRank) return;
  bestRank = rank;
  const guess = scratch + BEST_CELL;
  const sideM = get(levelRecord(level), LEVEL_SIDE);
  for (let i = 0; i < 4; i++) set(guess, i, get(scratch + TURN, TURN_QUATERNION + i));
  for (let axis = 0; axis < 3; axis++) set(guess, 4 + axis, (<f64>load<i32>(lowest + 4 * axis) + 0.5) * sideM);
  set(guess, POSE_SIZE, rank);
}

/** Puts the finished item's guess in the report, in place of the worst there. */
export function reportGuess(): void {
  const guesses = scratch + 8 * REPORT_GUESSES;
  let worst = guesses;
  for (let i = 1; i < MAX_GUESSES; i++) {
    const guess = guesses + 8 * GUESS_SIZE * i;
    if (get(guess, POSE_SIZE) > get(worst, POSE_SIZE)) worst = guess;
  }
  if (bestRank < get(worst, POSE_SIZE)) memory.copy(worst, scratch + BEST_CELL, 8 * GUESS_SIZE);
  bestRank = Infinity;
}
