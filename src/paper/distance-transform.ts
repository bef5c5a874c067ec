// The paper's distance transform: for each voxel, the distance between its centre and the nearest occupied voxel's.
import { mapAxes, subtract, type Vec3 } from "../geometry/vector.js";
import { MAX_SAMPLE } from "../kernel/layout.js";
import type { MapQuery } from "../map/map-query.js";
import type { Distances } from "./distances.js";

/** Of the map's longest side, on every side of it. */
const PADDING_SHARE = 0.25;
/** Just over √3: half a diagonal for the point asked about, and half for the map's. */
const DIAGONAL = 1.7321;
/** Squared distances in pitches stop here, which only lowers them. */
const FAR = 2 ** 16 - 1;
const POINTS_PER_STEP = 1024;

export class DistanceTransform implements Distances {
  readonly errorM: number;
  private readonly pitchM: number;
  private readonly corner: Vec3;
  private readonly counts: Vec3;
  /** `FAR` less the squared distance, so that fresh memory is an empty grid. */
  private readonly nearness: Uint16Array;
  private readonly indices = new Int32Array(MAX_SAMPLE);
  private readonly steps: Generator<void>;

  constructor(query: MapQuery, voxelsPerSide: number) {
    const { min, max, origin, spacingM } = query.map;
    const sizeM = subtract(max, min);
    const longestM = Math.max(...sizeM, spacingM);
    const paddingM = PADDING_SHARE * longestM;
    this.pitchM = (longestM + 2 * paddingM) / voxelsPerSide;
    this.errorM = DIAGONAL * this.pitchM;
    this.corner = mapAxes((axis) => min[axis] - origin[axis] - paddingM);
    this.counts = mapAxes((axis) => Math.ceil((sizeM[axis] + 2 * paddingM) / this.pitchM));
    this.nearness = new Uint16Array(this.counts[0] * this.counts[1] * this.counts[2]);
    this.steps = this.buildSteps(query);
  }

  /** Goes on from where it last stopped. Returns whether the transform is complete, as `measure` needs it to be. */
  build(isOver: () => boolean): boolean {
    while (!this.steps.next().done) if (isOver()) return false;
    return true;
  }

  measure(points: Float64Array, shift: Vec3, distancesM: Float64Array): void {
    const { pitchM, nearness, indices } = this;
    const [nx, ny, nz] = this.counts;
    const [dx, dy, dz] = subtract(shift, this.corner);
    const perM = 1 / pitchM;
    for (let i = 0; i < distancesM.length; i++) {
      const x = (points[3 * i] + dx) * perM;
      const y = (points[3 * i + 1] + dy) * perM;
      const z = (points[3 * i + 2] + dz) * perM;
      indices[i] = (voxelOf(z, nz) * ny + voxelOf(y, ny)) * nx + voxelOf(x, nx);
      // The grid holds the whole map, so the way to the grid and the way on to the map meet at a right angle or more.
      distancesM[i] = squaredBeyond(x, nx) + squaredBeyond(y, ny) + squaredBeyond(z, nz);
    }
    // Nearly every read misses the cache. In a loop of their own, the misses overlap.
    for (let i = 0; i < distancesM.length; i++) indices[i] = nearness[indices[i]];
    for (let i = 0; i < distancesM.length; i++) distancesM[i] = pitchM * Math.sqrt(distancesM[i] + FAR - indices[i]);
  }

  private *buildSteps({ points, map }: MapQuery): Generator<void> {
    const { nearness, counts, corner, pitchM } = this;
    const strides = [1, counts[0], counts[0] * counts[1]];
    for (let i = 0; i < map.pointCount; i++) {
      let at = 0;
      for (let axis = 0; axis < 3; axis++) {
        at += strides[axis] * Math.floor((points[3 * i + axis] - map.origin[axis] - corner[axis]) / pitchM);
      }
      nearness[at] = FAR;
      if (i % POINTS_PER_STEP === 0) yield;
    }
    const envelope = new Float64Array(3 * Math.max(...counts));
    for (const [along, inner, outer] of AXIS_ORDERS) {
      for (let j = 0; j < counts[outer]; j++) {
        for (let i = 0; i < counts[inner]; i++) {
          spreadAlong(nearness, i * strides[inner] + j * strides[outer], strides[along], counts[along], envelope);
        }
        yield;
      }
    }
  }
}

const AXIS_ORDERS = [
  [2, 0, 1],
  [1, 0, 2],
  [0, 1, 2],
];

const voxelOf = (at: number, count: number): number => (at < 0 ? 0 : at < count ? at | 0 : count - 1);
const squaredBeyond = (at: number, count: number): number =>
  at < 0 ? at * at : at > count ? (at - count) * (at - count) : 0;

/**
 * One line of an exact, separable transform. Voxel s gives voxel q the squared distance d(s) + (q - s)², which less q² is
 * a straight line in q. `envelope` holds the lines that are lowest somewhere, each as height, fall and where it starts to be.
 */
function spreadAlong(
  nearness: Uint16Array,
  first: number,
  stride: number,
  count: number,
  envelope: Float64Array,
): void {
  let last = -3;
  for (let s = 0; s < count; s++) {
    if (nearness[first + s * stride] === 0) continue;
    const height = FAR - nearness[first + s * stride] + s * s;
    let start = -Infinity;
    for (; last >= 0; last -= 3) {
      start = (height - envelope[last]) / (2 * s - envelope[last + 1]);
      if (start > envelope[last + 2]) break;
    }
    last += 3;
    envelope[last] = height;
    envelope[last + 1] = 2 * s;
    envelope[last + 2] = start;
  }
  for (let q = 0, line = 0; q < count && last >= 0; q++) {
    while (line < last && envelope[line + 5] < q) line += 3;
    nearness[first + q * stride] = Math.max(0, FAR - (envelope[line] - envelope[line + 1] * q + q * q));
  }
}
