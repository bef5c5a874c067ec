// A floor or a long wall fixes one direction however many points it gets. The sample should spend the rest elsewhere.
import type { Patches } from "./patches.js";

/** A symmetric 3 x 3 matrix: xx, yy, zz, xy, xz, yz. */
type Symmetric = readonly number[];

/** A patch thinner than this share of its variance counts as flat. */
const FLATNESS = 0.01;
/** A patch of fewer points than this tells little about its shape. */
const TELLING_SIZE = 4;
/** No direction counts as rarer than this, so noise cannot claim the sample. */
const RAREST_SHARE = 0.03;
/** Above 1, since a survey patch is large enough to blur a small feature into its surroundings. */
const LEVERAGE_POWER = 1.5;

/** The inverse, scaled to a trace of 1, after `ridge` is added to the diagonal. */
function inverseShape(matrix: Symmetric, ridge: number): Symmetric {
  const [xx, yy, zz] = [matrix[0] + ridge, matrix[1] + ridge, matrix[2] + ridge];
  const [xy, xz, yz] = [matrix[3], matrix[4], matrix[5]];
  const adjugate = [
    yy * zz - yz * yz,
    xx * zz - xz * xz,
    xx * yy - xy * xy,
    xz * yz - xy * zz,
    xy * yz - xz * yy,
    xy * xz - xx * yz,
  ];
  const trace = adjugate[0] + adjugate[1] + adjugate[2];
  return trace > 0 ? adjugate.map((value) => value / trace) : [1 / 3, 1 / 3, 1 / 3, 0, 0, 0];
}

function scatters(points: Float64Array, { count, patchOf, centres }: Patches): number[][] {
  const sums = Array.from({ length: count }, () => new Array<number>(6).fill(0));
  for (let i = 0; i < patchOf.length; i++) {
    const sum = sums[patchOf[i]];
    const x = points[3 * i] - centres[3 * patchOf[i]];
    const y = points[3 * i + 1] - centres[3 * patchOf[i] + 1];
    const z = points[3 * i + 2] - centres[3 * patchOf[i] + 2];
    sum[0] += x * x;
    sum[1] += y * y;
    sum[2] += z * z;
    sum[3] += x * y;
    sum[4] += x * z;
    sum[5] += y * z;
  }
  return sums;
}

/** Each point's weight is its patch's leverage: how much it holds directions that the other patches hold weakly. */
export function informationWeights(points: Float64Array, patches: Patches): Float32Array {
  const holds = scatters(points, patches).map((scatter, patch) => {
    const variance = scatter[0] + scatter[1] + scatter[2];
    return inverseShape(scatter, variance * (patches.sizes[patch] < TELLING_SIZE ? 1 : FLATNESS));
  });
  const mean = holds[0].map((_, i) => holds.reduce((sum, hold) => sum + hold[i], 0) / holds.length);
  const rarity = inverseShape(mean, RAREST_SHARE);
  const leverage = holds.map(
    (hold) => hold.reduce((sum, value, i) => sum + value * rarity[i] * (i < 3 ? 1 : 2), 0) ** LEVERAGE_POWER,
  );
  const weights = new Float32Array(patches.patchOf.length);
  for (let i = 0; i < weights.length; i++) weights[i] = leverage[patches.patchOf[i]];
  return weights;
}
