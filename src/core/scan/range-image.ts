// What a depth camera or a LiDAR saw to be empty: in each direction, everything nearer than the nearest return.
import { quantile, spreadIndices } from "../geometry/statistics.js";
import { BinnedReturns } from "./binned-returns.js";
import { AROUND, binOf, writeDirection } from "./cube-bins.js";
import { Shadows, type Sight } from "./sight.js";

/** Bins along the edge of the cube. A cloud that needs finer ones is too narrow to be a sensor's view. */
const RESOLUTION = { most: 96, least: 8, surveyed: 12, step: 0.7 };
const MIN_SURROUNDED_SHARE = 0.55;
const MIN_BINS = 30;
/** A sensor cannot see one surface behind another. A cloud with this share of such points is no single view. */
const MAX_HIDDEN_SHARE = 0.4;
const HIDDEN_RANGE_RATIO = 1.4;
/** The same for points whose neighbour in direction is far off in range. Ground and leaves give more, the deeper the scene. */
const MAX_STEEP_SHARE = { least: 0.03, perRangeRatio: 0.033, most: 0.3 };
/** With nearly every return this near, the origin is that of an object's model, or the sensor is covered. */
const MIN_VIEW_RANGE_M = 0.3;
const PROBES = 256;

/** The finest resolution at which the points fill about `binCount` bins. */
function resolutionFor(points: Float64Array, binCount: number): number {
  const isMet = new Uint8Array(6 * RESOLUTION.surveyed ** 2);
  let metCount = 0;
  for (const i of spreadIndices(points.length / 3, 768)) {
    const bin = binOf(points[3 * i], points[3 * i + 1], points[3 * i + 2], RESOLUTION.surveyed);
    metCount += 1 - isMet[bin];
    isMet[bin] = 1;
  }
  const resolution = Math.round(RESOLUTION.surveyed * Math.sqrt(binCount / metCount));
  return Math.min(RESOLUTION.most, Math.max(RESOLUTION.least, resolution));
}

export class RangeImage implements Sight {
  readonly isView: boolean;
  private readonly returns: BinnedReturns;
  /** For each filled bin, the least range in and around it. It is 0 at the edge of the view, so nothing hinges on one ray. */
  private readonly clearM: Float32Array;
  private shadows: Shadows | undefined;

  /** Takes the finest bins that the points fill without holes, and about `binCount` of them at most. */
  constructor(points: Float64Array, binCount: number) {
    let returns = new BinnedReturns(points, resolutionFor(points, binCount));
    while (returns.surroundedShare < MIN_SURROUNDED_SHARE && RESOLUTION.step * returns.resolution >= RESOLUTION.least)
      returns = new BinnedReturns(points, Math.round(RESOLUTION.step * returns.resolution));
    this.returns = returns;
    this.clearM = new Float32Array(returns.count + 1);
    for (let id = 1; id <= returns.count; id++)
      this.clearM[id] = returns.isSurrounded(id) ? returns.leastAround(id) : 0;
    this.isView = returns.count >= MIN_BINS && returns.surroundedShare >= MIN_SURROUNDED_SHARE && this.isOneLayer();
  }

  isSpeck(x: number, y: number, z: number): boolean {
    return this.isView && this.returns.isSpeck(x, y, z);
  }

  /** How far the sensor saw through, in and around the direction of a point. */
  clearRangeM(x: number, y: number, z: number): number {
    return this.clearM[this.returns.idToward(x, y, z)];
  }

  clearanceM(x: number, y: number, z: number, mostM: number): number {
    return (this.shadows ??= this.castShadows()).clearanceM(x, y, z, mostM);
  }

  private isOneLayer(): boolean {
    const { returns } = this;
    const probes = spreadIndices(returns.rangesM.length, PROBES).filter((i) => !returns.isSpeckAt(i));
    const shareOf = (holds: (i: number) => boolean): number => probes.filter(holds).length / probes.length;
    const rangesM = new Float64Array(probes).map((i) => returns.rangesM[i]);
    const [nearM, farM] = [quantile(rangesM, 0.05), quantile(rangesM, 0.9)];
    const { least, perRangeRatio, most } = MAX_STEEP_SHARE;
    const maxSteepShare = Math.min(most, least + (perRangeRatio * farM) / nearM);
    return (
      farM >= MIN_VIEW_RANGE_M &&
      shareOf((i) => returns.rangesM[i] > HIDDEN_RANGE_RATIO * returns.nearestM[returns.ids[i]]) <= MAX_HIDDEN_SHARE &&
      shareOf((i) => returns.isSteepAt(i)) <= maxSteepShare
    );
  }

  private castShadows(): Shadows {
    const { resolution, count, bins, around, idOfBin, nearestM } = this.returns;
    const unseen = new Set<number>();
    for (let at = AROUND; at < around.length; at++) if (idOfBin[around[at]] === 0) unseen.add(around[at]);
    const shadows = new Shadows(count + unseen.size, 1 / resolution);
    const direction = new Float64Array(3);
    const cast = (bin: number, rangeM: number): void => {
      writeDirection(direction, bin, resolution);
      shadows.add(direction[0], direction[1], direction[2], rangeM);
    };
    for (let id = 1; id <= count; id++) cast(bins[id], nearestM[id] < Infinity ? nearestM[id] : 0);
    for (const bin of unseen) cast(bin, 0);
    return shadows;
  }
}
