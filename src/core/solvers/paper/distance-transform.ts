// The paper's distance transform: for each voxel, the distance between its centre and the nearest occupied voxel's.
import { mapAxes, subtract, type Vec3 } from "../../geometry/vector.js";
import type { Heap } from "../../wasm/heap.js";
import type { MapQuery } from "../../map/map-query.js";
import type { Distances } from "./distances.js";
import { FAR, GRID_COUNTS, GRID_PITCH, GRID_START, GRID_VOXELS } from "./layout.js";

/** Of the map's longest side, on every side of it. */
const PADDING_SHARE = 0.25;
/** Just over √3: half a diagonal for the point asked about, and half for the map's. */
const DIAGONAL = 1.7321;
const POINTS_PER_STEP = 1024;

export class DistanceTransform implements Distances {
  readonly errorM: number;
  private readonly pitchM: number;
  /** The first voxel's centre. The centres span the map and its margin. */
  private readonly start: Vec3;
  private readonly counts: Vec3;
  /** `FAR` less the squared distance, so that zeros are an empty grid. */
  private readonly nearness: Uint16Array;
  private readonly steps: Generator<void>;

  /** `room` is a part of the kernel's memory. Where it is too small, the voxels are fewer, down to two a side. */
  constructor(query: MapQuery, room: Uint16Array, voxelsPerSide: number) {
    const { min, max, origin, spacingM } = query.map;
    const sizeM = subtract(max, min);
    const longestM = Math.max(...sizeM, spacingM);
    const paddingM = PADDING_SHARE * longestM;
    const pitchFor = (side: number): number => (longestM + 2 * paddingM) / (side - 1);
    const countsFor = (side: number): Vec3 =>
      mapAxes((axis) => Math.min(side, Math.ceil((sizeM[axis] + 2 * paddingM) / pitchFor(side)) + 1));
    const voxelsFor = (side: number): number => countsFor(side).reduce((product, count) => product * count);
    let side = voxelsPerSide;
    while (side > 2 && voxelsFor(side) > room.length) side--;
    this.pitchM = pitchFor(side);
    this.errorM = DIAGONAL * this.pitchM;
    this.start = mapAxes((axis) => min[axis] - origin[axis] - paddingM);
    this.counts = countsFor(side);
    this.nearness = room.subarray(0, voxelsFor(side));
    this.steps = this.buildSteps(query);
  }

  /** Goes on from where it last stopped. Returns whether the transform is complete, as the kernel needs it to be. */
  build(isOver: () => boolean): boolean {
    while (!this.steps.next().done) if (isOver()) return false;
    return true;
  }

  writeTo(heap: Heap, record: number): void {
    heap.set(record, GRID_VOXELS, this.nearness.byteOffset);
    heap.set(record, GRID_PITCH, this.pitchM);
    heap.setAll(record, GRID_START, this.start);
    heap.setAll(record, GRID_COUNTS, this.counts);
  }

  private *buildSteps({ points, map }: MapQuery): Generator<void> {
    const { nearness, counts, start, pitchM } = this;
    const strides = [1, counts[0], counts[0] * counts[1]];
    for (let at = 0; at < nearness.length; at += strides[2]) {
      nearness.fill(0, at, at + strides[2]);
      yield;
    }
    for (let i = 0; i < map.pointCount; i++) {
      let at = 0;
      for (let axis = 0; axis < 3; axis++) {
        at += strides[axis] * Math.round((points[3 * i + axis] - map.origin[axis] - start[axis]) / pitchM);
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
