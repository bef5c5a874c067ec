// One pass of ICP over a sketch's sample: each return's nearest point, summed into normal equations.
import type { Pose } from "../../core/geometry/pose.js";
import { subtract } from "../../core/geometry/vector.js";
import { LEAF_POINTS } from "../../core/wasm/layout.js";
import type { Sketch } from "./sketch.js";
import { PLANE, SHAPE, type Surface } from "../../core/map/surface.js";

/** Motions are the base's x, y and z, then turns about it. */
export interface Pairing {
  readonly hessian: Float64Array;
  readonly gradient: Float64Array;
  /** Sums over the returns, each with its robust weight. */
  readonly weight: number;
  readonly squares: number;
  readonly normalVariance: number;
  readonly matchedShare: number;
  readonly cost: number;
}

/** A corner's nearest point is only roughly the return's partner. */
const CLUMP_WEIGHT = 0.25;

const row = new Float64Array(6);

/** Adds the residual along the direction n, for a return at q from the base. */
// prettier-ignore
function addRow(sums: Float64Array, nx: number, ny: number, nz: number, qx: number, qy: number, qz: number, residual: number, weight: number): void {
  row[0] = nx;
  row[1] = ny;
  row[2] = nz;
  row[3] = qy * nz - qz * ny;
  row[4] = qz * nx - qx * nz;
  row[5] = qx * ny - qy * nx;
  for (let a = 0; a < 6; a++) {
    const weighted = weight * row[a];
    if (weighted === 0) continue;
    sums[36 + a] += weighted * residual;
    for (let b = 0; b < 6; b++) sums[6 * a + b] += weighted * row[b];
  }
}

/** A residual of `scaleM` gets a quarter of the weight. `hints` holds each return's last partner, which speeds up the next. */
export function pairUp(surface: Surface, sketch: Sketch, pose: Pose, scaleM: number, hints: Int32Array): Pairing {
  const { sample, cutoffM } = sketch;
  const { planes, tree } = surface;
  const { kernel } = tree;
  const { f32 } = tree.heap;
  const r = pose.rotation;
  const [tx, ty, tz] = subtract(pose.translation, tree.origin);
  const reachSquared = Math.max(2 * scaleM, cutoffM) ** 2;
  const matchSquared = (cutoffM / 2) ** 2;
  const sums = new Float64Array(42);
  let [weights, squares, normalVariance, matched, cost] = [0, 0, 0, 0, 0];
  for (let i = 0; i < hints.length; i++) {
    const qx = r[0] * sample[3 * i] + r[1] * sample[3 * i + 1] + r[2] * sample[3 * i + 2];
    const qy = r[3] * sample[3 * i] + r[4] * sample[3 * i + 1] + r[5] * sample[3 * i + 2];
    const qz = r[6] * sample[3 * i] + r[7] * sample[3 * i + 1] + r[8] * sample[3 * i + 2];
    const id = (hints[i] = kernel.nearest(qx + tx, qy + ty, qz + tz, reachSquared, hints[i]));
    if (id < 0) {
      cost++;
      continue;
    }
    const at = surface.indexOf(id);
    const dx = qx + tx - f32[at];
    const dy = qy + ty - f32[at + LEAF_POINTS];
    const dz = qz + tz - f32[at + 2 * LEAF_POINTS];
    const shape = surface.shapeOf(id);
    let squared = dx * dx + dy * dy + dz * dz;
    if (shape === SHAPE.plane) {
      const plane = PLANE.size * id;
      const along = planes[plane] * dx + planes[plane + 1] * dy + planes[plane + 2] * dz - planes[plane + PLANE.offset];
      squared = along * along;
      // Geman and McClure's weight.
      const weight = 1 / (1 + squared / (scaleM * scaleM)) ** 2;
      addRow(sums, planes[plane], planes[plane + 1], planes[plane + 2], qx, qy, qz, along, weight);
      weights += weight;
      squares += weight * squared;
      normalVariance += weight * planes[plane + PLANE.variance];
    } else if (shape !== SHAPE.lone) {
      const weight = CLUMP_WEIGHT / (1 + squared / (scaleM * scaleM)) ** 2;
      addRow(sums, 1, 0, 0, qx, qy, qz, dx, weight);
      addRow(sums, 0, 1, 0, qx, qy, qz, dy, weight);
      addRow(sums, 0, 0, 1, qx, qy, qz, dz, weight);
      weights += weight;
      squares += weight * squared;
    }
    if (squared <= matchSquared) matched++;
    cost += Math.min(1, squared / matchSquared);
  }
  return {
    hessian: sums.subarray(0, 36),
    gradient: sums.subarray(36),
    weight: weights,
    squares,
    normalVariance,
    matchedShare: matched / hints.length,
    cost: cost / hints.length,
  };
}
