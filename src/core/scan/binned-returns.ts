// A cloud's returns, sorted by their direction from the origin. Filled bins have ids from 1, and 0 stands for any other.
import { AROUND, binOf, writeBinsAround } from "./cube-bins.js";

/** Ranges are counted in slices of an eighth of an octave. The count wraps after eight octaves, which only adds support. */
const SLICES = 64;
const SLICE_SHIFT = 20;
/** This many returns in one slice of one bin are a surface. */
const PLAIN_SUPPORT = 4;
/** A speck has at most this share of the returns around it at about its own range, and at least the other behind it. */
const SPECK_SHARES = { beside: 0.1, behind: 0.6 };
/** The sample can do without a thin pole, and the free space cannot, so the sample is stricter. */
const SAMPLED_BESIDE_SHARE = 0.22;
/** As the tangent of the angle of incidence, from which a surface is seen edge-on. */
const STEEP_SLOPE = 10;
const LEAST_STEEP_RAD = 0.005;

const range = new Float32Array(1);
const rangeBits = new Int32Array(range.buffer);

function sliceOf(rangeM: number): number {
  range[0] = rangeM;
  return rangeBits[0] >> SLICE_SHIFT;
}

export class BinnedReturns {
  readonly count: number;
  readonly idOfBin: Uint16Array;
  /** For each point. */
  readonly ids: Uint16Array;
  readonly rangesM: Float32Array;
  /** For each id: its bin, the AROUND bins at and around it, and its nearest return but for specks. */
  readonly bins: number[] = [-1];
  readonly around: Int32Array;
  readonly nearestM: Float32Array;
  readonly surroundedShare: number;
  private readonly inSlices: Uint16Array;
  private readonly sizes: Int32Array;
  /** The points of a bin as a chain: the last for each id, and for each point the one before, or -1. */
  private readonly last: Int32Array;
  private readonly before: Int32Array;

  constructor(
    private readonly points: Float64Array,
    readonly resolution: number,
  ) {
    const total = points.length / 3;
    const { bins } = this;
    const idOfBin = (this.idOfBin = new Uint16Array(6 * resolution * resolution));
    const ids = (this.ids = new Uint16Array(total));
    const rangesM = (this.rangesM = new Float32Array(total));
    for (let i = 0; i < total; i++) {
      const x = points[3 * i];
      const y = points[3 * i + 1];
      const z = points[3 * i + 2];
      const bin = binOf(x, y, z, resolution);
      if (idOfBin[bin] === 0) idOfBin[bin] = bins.push(bin) - 1;
      ids[i] = idOfBin[bin];
      rangesM[i] = Math.sqrt(x * x + y * y + z * z);
    }
    this.count = bins.length - 1;
    this.around = new Int32Array(AROUND * bins.length);
    let surrounded = 0;
    for (let id = 1; id < bins.length; id++) {
      writeBinsAround(this.around, AROUND * id, bins[id], resolution);
      if (this.isSurrounded(id)) surrounded++;
    }
    this.surroundedShare = surrounded / this.count;

    const inSlices = (this.inSlices = new Uint16Array(SLICES * bins.length));
    const sizes = (this.sizes = new Int32Array(bins.length));
    const last = (this.last = new Int32Array(bins.length).fill(-1));
    const before = (this.before = new Int32Array(total));
    for (let i = 0; i < total; i++) {
      inSlices[SLICES * ids[i] + (sliceOf(rangesM[i]) & (SLICES - 1))]++;
      sizes[ids[i]]++;
      before[i] = last[ids[i]];
      last[ids[i]] = i;
    }
    const nearestM = (this.nearestM = new Float32Array(bins.length).fill(Infinity));
    for (let i = 0; i < total; i++)
      if (rangesM[i] < nearestM[ids[i]] && !this.isSpeckAt(i)) nearestM[ids[i]] = rangesM[i];
  }

  idToward(x: number, y: number, z: number): number {
    return this.idOfBin[binOf(x, y, z, this.resolution)];
  }

  isSurrounded(id: number): boolean {
    let empty = 0;
    for (let at = AROUND * id; at < AROUND * (id + 1); at++) if (this.idOfBin[this.around[at]] === 0) empty++;
    return empty <= 1;
  }

  leastAround(id: number): number {
    let leastM = Infinity;
    for (let at = AROUND * id; at < AROUND * (id + 1); at++)
      leastM = Math.min(leastM, this.nearestM[this.idOfBin[this.around[at]]]);
    return leastM < Infinity ? leastM : 0;
  }

  /** For any point of the scan, whether it was binned or not. */
  isSpeck(x: number, y: number, z: number): boolean {
    const id = this.idToward(x, y, z);
    return id !== 0 && this.hangsAlone(id, Math.sqrt(x * x + y * y + z * z), SAMPLED_BESIDE_SHARE);
  }

  isSpeckAt(i: number): boolean {
    return this.hangsAlone(this.ids[i], this.rangesM[i], SPECK_SHARES.beside);
  }

  /** Whether the return that is nearest in direction is much farther off in range, as on another layer. */
  isSteepAt(i: number): boolean {
    const { points, rangesM } = this;
    let nearest = -1;
    let least = Infinity;
    for (let other = this.last[this.ids[i]]; other >= 0; other = this.before[other]) {
      let squared = 0;
      for (let axis = 0; axis < 3; axis++)
        squared += (points[3 * i + axis] / rangesM[i] - points[3 * other + axis] / rangesM[other]) ** 2;
      if (other === i || squared >= least || this.isSpeckAt(other)) continue;
      nearest = other;
      least = squared;
    }
    // Noise alone would look steep between two returns that nearly share a direction.
    const slopeRad = Math.max(Math.sqrt(least), LEAST_STEEP_RAD);
    return nearest >= 0 && Math.abs(Math.log(rangesM[i] / rangesM[nearest])) > STEEP_SLOPE * slopeRad;
  }

  private hangsAlone(id: number, rangeM: number, besideShare: number): boolean {
    const { inSlices, idOfBin, around, sizes } = this;
    const slice = sliceOf(rangeM);
    if (inSlices[SLICES * id + (slice & (SLICES - 1))] >= PLAIN_SUPPORT) return false;
    let all = 0;
    let beside = 0;
    for (let at = AROUND * id; at < AROUND * (id + 1); at++) {
      const other = idOfBin[around[at]];
      all += sizes[other];
      for (let near = slice - 1; near <= slice + 1; near++) beside += inSlices[SLICES * other + (near & (SLICES - 1))];
    }
    if (beside > besideShare * all) return false;
    let behind = 0;
    for (let other = this.last[id]; other >= 0; other = this.before[other]) if (this.rangesM[other] > rangeM) behind++;
    return behind >= SPECK_SHARES.behind * (sizes[id] - 1) && behind > 0;
  }
}
