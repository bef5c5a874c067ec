// What the map's intrusion into the scan's voids adds to the cost over a box; docs/bounds.md derives both bounds.
// Results are means, as the threshold is.
import {
  FIELD_PITCH,
  FIELD_UNITS_PER_PITCH,
  JOB,
  MAX_VOIDS,
  SATURATED,
  VOID_COLUMNS,
  VOID_COUNT,
  VOID_EXTENT,
} from "../../src/core/wasm/layout";
import { leastDistances, mostDistances, readField } from "../map/field";
import { get, getAddress, job, laneSum, rowTimes, scratch, TURN, TURNED_VOIDS } from "../memory";
import { spend } from "../walk/round";
import { solidDistance } from "../map/solid";
import { TURN_MATRIX } from "./turn";

/** Of every length that goes into an intrusion. It covers float32 in the voids, their placing, the field and the tree. */
const VOID_SLACK = 1.0 / 524288;
/** Covers float32 in the squares and their sums. */
const SUM_SLACK = 1.0 / 131072;
const VOIDS_PER_WORK = 4;
const TREE_WORK = 8;

// Columns at TURNED_VOIDS: as at VOID_COLUMNS, but turned, and with the rotation radius last. Then the matrix and four voids' workings.
const COLUMN = 4 * MAX_VOIDS;
const RADII = 3 * COLUMN;
const DEPTHS = 4 * COLUMN;
const WEIGHTS = 5 * COLUMN;
const SWINGS = 6 * COLUMN;
const MATRIX = 7 * COLUMN;
const LEAST = MATRIX + 48;
const MOST = LEAST + 16;

/** Set by `weighVoids`: the least that the voids add to any pose of the box. */
export let voidFloor: f64 = 0;
/** Also set: what they add to the second-order bound of a minimum in it. It may be negative, but only by a second order. */
export let voidGain: f64 = 0;

export function hasVoids(): bool {
  return job(VOID_COUNT) > 0;
}

function turnedEnd(): usize {
  return scratch + TURNED_VOIDS + 4 * <i32>job(VOID_COUNT);
}

/** Turns the voids by the loaded middle. The box's other turns move each by at most `chord` times its distance from the pivot. */
export function turnVoids(chord: f64): void {
  const turned = scratch + TURNED_VOIDS;
  const matrix = turned + MATRIX;
  const toColumns = getAddress(JOB, VOID_COLUMNS) - turned;
  for (let i = 0; i < 9; i++) store<f32>(matrix + 4 * i, <f32>get(scratch + TURN, TURN_MATRIX + i));
  const chords = f32x4.splat(<f32>chord);
  for (let at = turned, end = turnedEnd(); at < end; at += 16) {
    const x = v128.load(at + toColumns);
    const y = v128.load(at + toColumns, COLUMN);
    const z = v128.load(at + toColumns, 2 * COLUMN);
    v128.store(at, rowTimes(matrix, x, y, z));
    v128.store(at, rowTimes(matrix + 12, x, y, z), COLUMN);
    v128.store(at, rowTimes(matrix + 24, x, y, z), 2 * COLUMN);
    v128.store(at, v128.load(at + toColumns, RADII), RADII);
    v128.store(at, v128.load(at + toColumns, DEPTHS), DEPTHS);
    v128.store(at, v128.load(at + toColumns, WEIGHTS), WEIGHTS);
    v128.store(at, f32x4.mul(v128.load(at + toColumns, SWINGS), chords), SWINGS);
  }
}

function slackAt(x: f64, y: f64, z: f64, halfDiagonal: f64): f64 {
  const fieldReachM = (job(FIELD_PITCH) * SATURATED) / FIELD_UNITS_PER_PITCH;
  return VOID_SLACK * (abs(x) + abs(y) + abs(z) + halfDiagonal + 3 * job(VOID_EXTENT) + fieldReachM);
}

function clamped(values: v128, low: v128, high: v128): v128 {
  return f32x4.pmin(f32x4.pmax(low, values), high);
}

function weighed(at: usize, a: v128, b: v128): v128 {
  return f32x4.mul(v128.load(at, WEIGHTS), f32x4.mul(a, b));
}

function readFieldAt(at: usize, x: v128, y: v128, z: v128): void {
  readField(f32x4.add(v128.load(at), x), f32x4.add(v128.load(at, COLUMN), y), f32x4.add(v128.load(at, 2 * COLUMN), z));
}

/** At most what the turned voids add to any pose within `halfDiagonal` of a position. Leaves early when it has `enough`. */
export function quickVoidFloor(x: f64, y: f64, z: f64, halfDiagonal: f64, enough: f64): f64 {
  const travel = f32x4.splat(<f32>(halfDiagonal + slackAt(x, y, z, halfDiagonal)));
  const enoughSquares = <f32>(enough * (1 + 2 * SUM_SLACK));
  let squares = f32x4.splat(0);
  let read = 0;
  for (let at = scratch + TURNED_VOIDS, end = turnedEnd(); at < end; at += 16) {
    const shrunk = f32x4.sub(v128.load(at, RADII), f32x4.add(v128.load(at, SWINGS), travel));
    if (i32x4.bitmask(shrunk) === 15) continue;
    readFieldAt(at, f32x4.splat(<f32>x), f32x4.splat(<f32>y), f32x4.splat(<f32>z));
    const intrusions = clamped(f32x4.sub(shrunk, mostDistances), f32x4.splat(0), v128.load(at, DEPTHS));
    squares = f32x4.add(squares, weighed(at, intrusions, intrusions));
    if ((++read & 3) === 0 && laneSum(squares) >= enoughSquares) break;
  }
  spend(1 + read);
  return (1 - SUM_SLACK) * laneSum(squares);
}

/** Puts the tree's distance in place of the field's range, for the voids that `lanes` has a bit for. */
function measureLanes(at: usize, lanes: i32, x: f32, y: f32, z: f32, travel: v128): void {
  const turned = scratch + TURNED_VOIDS;
  v128.store(turned, f32x4.add(v128.load(at, RADII), travel), MATRIX);
  for (let rest = lanes; rest !== 0; rest &= rest - 1) {
    const lane = 4 * ctz(rest);
    const from = at + lane;
    // Beyond this reach the void is empty throughout the box, with room to spare.
    const reachM = load<f32>(turned + lane, MATRIX) * 2;
    const distanceM = solidDistance(
      load<f32>(from) + x,
      load<f32>(from, COLUMN) + y,
      load<f32>(from, 2 * COLUMN) + z,
      reachM,
    );
    store<f32>(turned + lane, distanceM, LEAST);
    store<f32>(turned + lane, distanceM, MOST);
    spend(TREE_WORK);
  }
}

/** Sets `voidFloor` and `voidGain` for the turned voids, within `halfDiagonal` of a position. */
export function weighVoids(x: f64, y: f64, z: f64, halfDiagonal: f64): void {
  const turned = scratch + TURNED_VOIDS;
  const shift = f32x4.splat(<f32>(halfDiagonal + slackAt(x, y, z, halfDiagonal)));
  const zero = f32x4.splat(0);
  let floors = zero;
  let squares = zero;
  let slopes = zero;
  for (let at = turned, end = turnedEnd(); at < end; at += 16) {
    readFieldAt(at, f32x4.splat(<f32>x), f32x4.splat(<f32>y), f32x4.splat(<f32>z));
    const travel = f32x4.add(v128.load(at, SWINGS), shift);
    const widened = f32x4.add(v128.load(at, RADII), travel);
    const isTouched = f32x4.lt(leastDistances, widened);
    if (!v128.any_true(isTouched)) continue;
    const shrunk = f32x4.sub(v128.load(at, RADII), travel);
    const depth = v128.load(at, DEPTHS);
    v128.store(turned, leastDistances, LEAST);
    v128.store(turned, mostDistances, MOST);
    // The field's own error would keep the bound from closing in on the cost, so a small box asks the tree.
    const isVague = f32x4.gt(f32x4.sub(mostDistances, leastDistances), f32x4.add(travel, travel));
    const isOpen = v128.and(isTouched, f32x4.le(f32x4.sub(shrunk, mostDistances), depth));
    const lanes = i32x4.bitmask(v128.and(isVague, isOpen));
    if (lanes !== 0) measureLanes(at, lanes, <f32>x, <f32>y, <f32>z, travel);
    const shallowest = f32x4.sub(shrunk, v128.load(turned, MOST));
    const low = clamped(shallowest, zero, depth);
    const high = clamped(f32x4.sub(widened, v128.load(turned, LEAST)), low, depth);
    // p² - 2 p travel is least at p = travel. A void that is full throughout the box has no slope.
    const worst = clamped(travel, low, high);
    floors = f32x4.add(floors, weighed(at, low, low));
    squares = f32x4.add(squares, weighed(at, worst, worst));
    slopes = f32x4.add(slopes, v128.andnot(weighed(at, worst, travel), f32x4.gt(shallowest, depth)));
  }
  spend(<i32>job(VOID_COUNT) / VOIDS_PER_WORK);
  voidFloor = (1 - SUM_SLACK) * laneSum(floors);
  voidGain = (1 - SUM_SLACK) * laneSum(squares) - 2 * (1 + SUM_SLACK) * laneSum(slopes);
}

export function forgetVoids(): void {
  voidFloor = voidGain = 0;
}

/** About what the turned voids add to the pose at one position. It only decides which poses are worth reporting. */
export function voidEstimate(x: f64, y: f64, z: f64): f64 {
  let squares = 0.0;
  for (let at = scratch + TURNED_VOIDS, end = turnedEnd(); at < end; at += 4) {
    const radiusM = load<f32>(at, RADII);
    const distanceM = solidDistance(
      load<f32>(at) + <f32>x,
      load<f32>(at, COLUMN) + <f32>y,
      load<f32>(at, 2 * COLUMN) + <f32>z,
      radiusM,
    );
    const intrusionM = min(load<f32>(at, DEPTHS), radiusM - distanceM);
    squares += load<f32>(at, WEIGHTS) * intrusionM * intrusionM;
  }
  spend(<i32>job(VOID_COUNT) * TREE_WORK);
  return squares;
}
