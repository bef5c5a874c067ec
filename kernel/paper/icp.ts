// One iteration of conventional ICP (section 5.2): the matching, the trimming, and the point-to-point normal equations.
import { SUMS_GRADIENT, SUMS_SIZE, SUMS_WEIGHT } from "../../src/core/wasm/layout";
import {
  COLUMNS_OFFSET,
  ICP_SUMS,
  SAMPLE_COUNT,
  SAMPLE_KEPT,
  SAMPLE_POINTS,
  SAMPLE_POSE,
  SAMPLE_REACH,
} from "../../src/core/solvers/paper/layout";
import { get, getAddress, set } from "../memory";
import { turnedAlong } from "./bounds";
import { keptLimit, trimmedSum } from "./trim";
import { nearest, nearestSquared, pointAddress } from "../map/tree-query";

function addTo(sums: usize, slot: i32, value: f64): void {
  set(sums, slot, get(sums, slot) + value);
}

/** Adds the pair of a point at q from the pivot, whose residual is r. The Hessian's rows start at 0, 6, 11, 15, 18 and 20. */
function addPair(sums: usize, qx: f64, qy: f64, qz: f64, rx: f64, ry: f64, rz: f64): void {
  addTo(sums, 0, 1);
  addTo(sums, 4, qz);
  addTo(sums, 5, -qy);
  addTo(sums, 6, 1);
  addTo(sums, 8, -qz);
  addTo(sums, 10, qx);
  addTo(sums, 11, 1);
  addTo(sums, 12, qy);
  addTo(sums, 13, -qx);
  addTo(sums, 15, qy * qy + qz * qz);
  addTo(sums, 16, -qx * qy);
  addTo(sums, 17, -qx * qz);
  addTo(sums, 18, qx * qx + qz * qz);
  addTo(sums, 19, -qy * qz);
  addTo(sums, 20, qx * qx + qy * qy);
  addTo(sums, SUMS_GRADIENT, rx);
  addTo(sums, SUMS_GRADIENT + 1, ry);
  addTo(sums, SUMS_GRADIENT + 2, rz);
  addTo(sums, SUMS_GRADIENT + 3, qy * rz - qz * ry);
  addTo(sums, SUMS_GRADIENT + 4, qz * rx - qx * rz);
  addTo(sums, SUMS_GRADIENT + 5, qx * ry - qy * rx);
  addTo(sums, SUMS_WEIGHT, 1);
}

/** Writes the sums of the pairs that count at the record's pose, and returns its cost, as float32 sees it. */
export function matchSample(task: usize): f64 {
  const points = getAddress(task, SAMPLE_POINTS);
  const count = <i32>get(task, SAMPLE_COUNT);
  const kept = <i32>get(task, SAMPLE_KEPT);
  const padded = (count + 3) & ~3;
  const squares = task + COLUMNS_OFFSET;
  const reachSquared = <f32>(get(task, SAMPLE_REACH) * get(task, SAMPLE_REACH));
  const tx = get(task, SAMPLE_POSE + 9);
  const ty = get(task, SAMPLE_POSE + 10);
  const tz = get(task, SAMPLE_POSE + 11);
  let sum = 0.0;
  for (let i = 0; i < count; i++) {
    const point = points + 16 * i;
    const x = <f32>(turnedAlong(task, point, 0) + tx);
    const y = <f32>(turnedAlong(task, point, 1) + ty);
    const z = <f32>(turnedAlong(task, point, 2) + tz);
    store<i32>(point, nearest(x, y, z, reachSquared, load<i32>(point, 12)), 12);
    store<f32>(squares + 4 * i, nearestSquared);
    sum += nearestSquared;
  }
  for (let i = count; i < padded; i++) store<f32>(squares + 4 * i, 0);
  if (kept < count) sum = trimmedSum(squares, padded, kept + padded - count);

  const sums = task + 8 * ICP_SUMS;
  for (let slot = 0; slot < SUMS_SIZE; slot++) set(sums, slot, 0);
  for (let i = 0; i < count; i++) {
    const point = points + 16 * i;
    const id = load<i32>(point, 12);
    if (id < 0 || (kept < count && load<f32>(squares + 4 * i) > keptLimit)) continue;
    const match = pointAddress(id);
    const qx = turnedAlong(task, point, 0);
    const qy = turnedAlong(task, point, 1);
    const qz = turnedAlong(task, point, 2);
    addPair(
      sums,
      qx,
      qy,
      qz,
      qx + tx - load<f32>(match),
      qy + ty - load<f32>(match, 64),
      qz + tz - load<f32>(match, 128),
    );
  }
  return sum / kept;
}
