// A map's points outside memory, in chunks that each lie together, so that any box of them is read back quickly.
import { createHash } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import { InputError } from "../errors/input-error.js";
import { boundsOf, goldenShare, joinClouds, quantilePoint, thinPoints } from "../geometry/statistics.js";
import { mapAxes, type Points, type Vec3 } from "../geometry/vector.js";
import { type Box, holds, overlapOf } from "./box.js";

/** Numbers kept out of memory. Reading does not wait, since `fitAt` cannot. */
export interface Spill {
  /** Gives the place of the first. */
  append(values: Float64Array): Promise<number>;
  /** Fills `values` with those from the `first` on. */
  read(first: number, values: Float64Array): void;
  close(): Promise<void>;
}

export interface Chunk {
  readonly box: Box;
  /** In points. */
  readonly first: number;
  readonly count: number;
}

const CHUNK_POINTS = 1 << 15;
const SLICE_POINTS = 1 << 18;
const PIVOT_POINTS = 63;

/** Reorders the points into runs of at most CHUNK_POINTS, each on its own side of a median. */
function divide(points: Float64Array): Float64Array[] {
  if (points.length <= 3 * CHUNK_POINTS) return [points];
  const few = thinPoints(points, PIVOT_POINTS);
  const { min, max } = boundsOf(few);
  const axis = max[0] - min[0] >= max[1] - min[1] ? 0 : 1;
  const pivot = quantilePoint(few, 0.5)[axis];
  let [low, high] = [0, points.length - 3];
  // Both ends stop at a point on the pivot, so even a heap of equal ones is halved.
  for (; ; low += 3, high -= 3) {
    while (points[low + axis] < pivot) low += 3;
    while (points[high + axis] > pivot) high -= 3;
    if (low >= high) break;
    for (let k = 0; k < 3; k++) {
      const held = points[low + k];
      points[low + k] = points[high + k];
      points[high + k] = held;
    }
  }
  const cut = Math.min(Math.max(low, 3), points.length - 3);
  return [...divide(points.subarray(0, cut)), ...divide(points.subarray(cut))];
}

export class PointStore {
  readonly chunks: Chunk[] = [];
  pointCount = 0;
  min: Vec3 = [Infinity, Infinity, Infinity];
  max: Vec3 = [-Infinity, -Infinity, -Infinity];
  private readonly digest = createHash("sha256");
  private surveyed: Points[] = [];
  private surveyedCount = 0;
  private readonly chunkRoom = new Float64Array(3 * CHUNK_POINTS);
  private sliceRoom = new Float64Array(0);

  /** The spill must be empty, and get nothing else until all points are in. The survey gets one of every `stride` points. */
  constructor(
    private readonly spill: Spill,
    readonly stride: number,
  ) {}

  /** As `shareMapPoints` gives for the same points in the same order. */
  get hash(): string {
    return this.digest.copy().digest("hex");
  }

  /** An even sample of the whole map. */
  get survey(): Points {
    return (this.surveyed = [joinClouds(this.surveyed)])[0];
  }

  /** Takes the finite points. `scale` is the metres in one of their units. */
  async add(points: Points, scale: number): Promise<void> {
    for (let first = 0; first < points.length; first += 3 * SLICE_POINTS) {
      const slice = this.finiteOf(points.subarray(first, first + 3 * SLICE_POINTS), scale);
      if (slice.length === 0) continue;
      this.digest.update(slice);
      const runs = divide(slice);
      this.addToSurvey(slice);
      for (const run of runs) this.addChunk(run);
      await this.spill.append(slice);
    }
  }

  /** The next call writes over the result. */
  read({ first, count }: Chunk): Float64Array {
    const points = this.chunkRoom.subarray(0, 3 * count);
    this.spill.read(3 * first, points);
    return points;
  }

  /** Every point that lies in one of the boxes, at the start of `room`. */
  async gather(boxes: readonly Box[], room: Float64Array): Promise<Float64Array> {
    let end = 0;
    for (const chunk of this.chunks) {
      const near = boxes.filter((box) => overlapOf(box, chunk.box));
      if (near.length === 0) continue;
      const points = this.read(chunk);
      for (let at = 0; at < points.length; at += 3) {
        let box = 0;
        while (box < near.length && !holds(near[box], points[at], points[at + 1])) box++;
        if (box === near.length) continue;
        // A tile that lacked a point would give false costs.
        if (end === room.length)
          throw new InputError(`a tile has over ${end / 3} points: raise max_memory_mb, or lower max_range_m`);
        for (let axis = 0; axis < 3; axis++) room[end++] = points[at + axis];
      }
      await setImmediate();
    }
    return room.subarray(0, end);
  }

  /** At most `maxCount` points, evenly spread. */
  thinned(maxCount: number): Float64Array {
    if (maxCount <= this.surveyedCount) return thinPoints(this.survey, maxCount);
    const total = Math.min(Math.floor(maxCount), this.pointCount);
    const kept = new Float64Array(3 * total);
    const keptBefore = (index: number): number => Math.round((index / this.pointCount) * total);
    for (const chunk of this.chunks) {
      const start = keptBefore(chunk.first);
      kept.set(thinPoints(this.read(chunk), keptBefore(chunk.first + chunk.count) - start), 3 * start);
    }
    return kept;
  }

  private finiteOf(points: Points, scale: number): Float64Array {
    if (this.sliceRoom.length < points.length) this.sliceRoom = new Float64Array(points.length);
    const room = this.sliceRoom;
    let end = 0;
    for (let at = 0; at < points.length; at += 3) {
      if (!Number.isFinite((points[at] + points[at + 1] + points[at + 2]) * scale)) continue;
      for (let axis = 0; axis < 3; axis++) room[end++] = points[at + axis] * scale;
    }
    return room.subarray(0, end);
  }

  private addToSurvey(slice: Float64Array): void {
    const picked: number[] = [];
    for (; ; this.surveyedCount++) {
      const turn = this.surveyedCount;
      const at = 3 * (this.stride * turn + Math.floor(this.stride * goldenShare(turn)) - this.pointCount);
      if (at >= slice.length) break;
      picked.push(slice[at], slice[at + 1], slice[at + 2]);
    }
    this.surveyed.push(Float64Array.from(picked));
  }

  private addChunk(points: Float64Array): void {
    const { min, max } = boundsOf(points);
    this.chunks.push({ box: [min[0], min[1], max[0], max[1]], first: this.pointCount, count: points.length / 3 });
    this.pointCount += points.length / 3;
    this.min = mapAxes((axis) => Math.min(this.min[axis], min[axis]));
    this.max = mapAxes((axis) => Math.max(this.max[axis], max[axis]));
  }
}
