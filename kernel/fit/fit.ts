// One ICP iteration's matching and normal equations, over translation and then rotation about the pivot.
import {
  CONTROL_TICKET,
  FIT_CHUNK_POINTS,
  FIT_POINT_WEIGHT,
  FIT_POSE,
  FIT_REACH,
  FIT_ROBUST_SCALE,
  JOB,
  JOB_INPUT,
  JOB_INPUT_COUNT,
  JOB_OUTPUT,
  MAP,
  MAP_NORMALS,
  SUMS_GRADIENT,
  SUMS_MATCHED,
  SUMS_SIZE,
  SUMS_SQUARED_DISTANCES,
  SUMS_WEIGHT,
  SUMS_WEIGHTED_SQUARES,
} from "../../src/core/wasm/layout";
import { COLUMNS, getAddress, job, laneSum, rowTimesPoint, scratch, set } from "../memory";
import { nearest, nearestSquared, pointAddress } from "../map/tree-query";

// Residuals are gathered as seven columns (the Jacobian's six, then the residual) and multiplied out four at a time.
const COLUMN_BYTES = 4 * (4 * FIT_CHUNK_POINTS + 4);

let rowCount = 0;

/** The residual along the direction n, which carries the root of its weight, for a point at q from the pivot. */
function addRow(nx: f32, ny: f32, nz: f32, qx: f32, qy: f32, qz: f32, residual: f32): void {
  const row = scratch + COLUMNS + 4 * rowCount++;
  store<f32>(row, nx);
  store<f32>(row, ny, COLUMN_BYTES);
  store<f32>(row, nz, 2 * COLUMN_BYTES);
  store<f32>(row, qy * nz - qz * ny, 3 * COLUMN_BYTES);
  store<f32>(row, qz * nx - qx * nz, 4 * COLUMN_BYTES);
  store<f32>(row, qx * ny - qy * nx, 5 * COLUMN_BYTES);
  store<f32>(row, residual, 6 * COLUMN_BYTES);
}

function columnProduct(a: i32, b: i32): f64 {
  const columns = scratch + COLUMNS;
  let sum = f32x4.splat(0);
  for (let at = columns; at < columns + 4 * rowCount; at += 16) {
    sum = f32x4.add(sum, f32x4.mul(v128.load(at + a * COLUMN_BYTES), v128.load(at + b * COLUMN_BYTES)));
  }
  return laneSum(sum);
}

function turned(point: usize, row: i32): f32 {
  return <f32>rowTimesPoint(JOB, FIT_POSE + 3 * row, point);
}

/** Points are float32 x, y, z and the id of their last match, which is the next search's hint. */
function fitChunk(points: usize, count: i32, sums: usize): void {
  const normals = getAddress(MAP, MAP_NORMALS);
  const reachSquared = <f32>(job(FIT_REACH) * job(FIT_REACH));
  const robustness = <f32>(1 / (job(FIT_ROBUST_SCALE) * job(FIT_ROBUST_SCALE)));
  const pointRoot = <f32>sqrt(job(FIT_POINT_WEIGHT));
  const planeRoot = <f32>sqrt(1 - job(FIT_POINT_WEIGHT));
  let matched = 0;
  let weights = 0.0;
  let squaredDistances = 0.0;
  let previous = -1;
  rowCount = 0;
  for (let point = points; point < points + 16 * count; point += 16) {
    const qx = turned(point, 0);
    const qy = turned(point, 1);
    const qz = turned(point, 2);
    const x = qx + <f32>job(FIT_POSE + 9);
    const y = qy + <f32>job(FIT_POSE + 10);
    const z = qz + <f32>job(FIT_POSE + 11);
    const hint = load<i32>(point, 12);
    const id = nearest(x, y, z, reachSquared, hint < 0 ? previous : hint);
    store<i32>(point, id, 12);
    if (id < 0) continue;
    previous = id;
    matched++;
    squaredDistances += nearestSquared;
    const rx = x - load<f32>(pointAddress(id));
    const ry = y - load<f32>(pointAddress(id), 64);
    const rz = z - load<f32>(pointAddress(id), 128);
    const normal = normals + 4 * <usize>id;
    const nx = <f32>load<i8>(normal) * (<f32>1 / 127);
    const ny = <f32>load<i8>(normal, 1) * (<f32>1 / 127);
    const nz = <f32>load<i8>(normal, 2) * (<f32>1 / 127);
    const hasNormal = load<i32>(normal) !== 0;
    const along = nx * rx + ny * ry + nz * rz;
    // Geman and McClure's weight is the square of this.
    const root: f32 = 1 / (1 + robustness * (hasNormal ? along * along : nearestSquared));
    weights += root * root;
    if (hasNormal && planeRoot > 0) {
      const scale = root * planeRoot;
      addRow(scale * nx, scale * ny, scale * nz, qx, qy, qz, scale * along);
    }
    if (!hasNormal || pointRoot > 0) {
      const scale = hasNormal ? root * pointRoot : root * max<f32>(pointRoot, 0.5);
      addRow(scale, 0, 0, qx, qy, qz, scale * rx);
      addRow(0, scale, 0, qx, qy, qz, scale * ry);
      addRow(0, 0, scale, qx, qy, qz, scale * rz);
    }
  }
  while ((rowCount & 3) !== 0) addRow(0, 0, 0, 0, 0, 0, 0);
  let slot = 0;
  for (let a = 0; a < 6; a++) {
    for (let b = a; b < 6; b++) set(sums, slot++, columnProduct(a, b));
    set(sums, SUMS_GRADIENT + a, columnProduct(a, 6));
  }
  set(sums, SUMS_WEIGHT, weights);
  set(sums, SUMS_WEIGHTED_SQUARES, columnProduct(6, 6));
  set(sums, SUMS_MATCHED, matched);
  set(sums, SUMS_SQUARED_DISTANCES, squaredDistances);
}

/** Each chunk has its own sums, so their total does not depend on which thread took which. */
export function fitPoints(): void {
  const count = <i32>job(JOB_INPUT_COUNT);
  while (true) {
    const chunk = atomic.add<i32>(CONTROL_TICKET, 1);
    const first = chunk * FIT_CHUNK_POINTS;
    if (first >= count) return;
    const sums = getAddress(JOB, JOB_OUTPUT) + 8 * SUMS_SIZE * chunk;
    fitChunk(getAddress(JOB, JOB_INPUT) + 16 * first, min(FIT_CHUNK_POINTS, count - first), sums);
  }
}
