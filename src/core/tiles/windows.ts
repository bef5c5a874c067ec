// The map around each place where a robot may be, for the follower's refits on the calling thread. They prove nothing.
import type { Vec3 } from "../geometry/vector.js";
import { alignUp, Heap } from "../wasm/heap.js";
import { createMemory, instantiateKernel, type Kernel } from "../wasm/kernel.js";
import * as L from "../wasm/layout.js";
import type { Scene } from "../map/scene.js";
import { mapSurfaceOf } from "../map/surface.js";
import { type Box, holds, overlapOf, widened } from "./box.js";
import type { PointStore } from "./point-store.js";

/** The follower holds up to nine places. */
const MAX_WINDOWS = 10;
/** How far a robot goes before its window is read again, in ranges. */
const SLACK_SHARE = 0.25;
const SCRATCH_BYTES = 1 << 16;
/** A tree needs a point, so an empty window gets one this far above it. */
const OUT_OF_SIGHT_M = 1e6;

/** A memory that is filled again and again, since the collector is slow to free one. */
interface Frame {
  readonly heap: Heap;
  readonly kernel: Kernel;
  /** The most that it has held. */
  pointCount: number;
}

interface Window {
  readonly frame: Frame;
  /** The positions that it serves. */
  readonly box: Box;
  readonly scene: Scene;
}

export class Windows {
  /** The least recently used first. */
  private readonly windows: Window[] = [];

  /** No window has more than `maxPoints`, and no further one is made beyond that many in all. */
  constructor(
    private readonly module: WebAssembly.Module,
    private readonly points: PointStore,
    private readonly map: { readonly spacingM: number; readonly isFlat: boolean; readonly rangeM: number },
    private readonly maxPoints: number,
  ) {}

  at(position: Vec3): Scene {
    const index = this.windows.findLastIndex(({ box }) => holds(box, position[0], position[1]));
    const window = index >= 0 ? this.windows.splice(index, 1)[0] : this.open(position);
    this.windows.push(window);
    return window.scene;
  }

  private open(origin: Vec3): Window {
    const { spacingM, isFlat, rangeM } = this.map;
    const box = widened([origin[0], origin[1], origin[0], origin[1]], SLACK_SHARE * rangeM);
    const seen = widened(box, rangeM);
    let count = 0;
    this.forEachIn(seen, () => count++);
    const stride = Math.ceil(count / this.maxPoints);
    const pointCount = count > 0 ? Math.ceil(count / stride) : 1;
    const frame = this.frameFor(pointCount);
    const { heap, kernel } = frame;
    const { leaves, records } = layoutFor(pointCount);
    heap.f32.set([0, 0, OUT_OF_SIGHT_M], records / 4);
    let met = 0;
    this.forEachIn(seen, (points, at) => {
      const id = met++ / stride;
      if (!Number.isInteger(id)) return;
      for (let axis = 0; axis < 3; axis++) heap.f32[records / 4 + 4 * id + axis] = points[at + axis] - origin[axis];
    });
    heap.set(L.MAP, L.MAP_NODES, NODES);
    heap.set(L.MAP, L.MAP_LEAVES, leaves);
    kernel.useTree();
    kernel.buildTree(records, pointCount);
    const surface = mapSurfaceOf({ heap, kernel, leaves, origin, pointCount, isFlat }, spacingM);
    return { frame, box, scene: { surface, spacingM } };
  }

  private forEachIn(box: Box, visit: (points: Float64Array, at: number) => unknown): void {
    for (const chunk of this.points.chunks.filter((other) => overlapOf(other.box, box))) {
      const points = this.points.read(chunk);
      for (let at = 0; at < points.length; at += 3) if (holds(box, points[at], points[at + 1])) visit(points, at);
    }
  }

  private frameFor(pointCount: number): Frame {
    const total = this.windows.reduce((sum, { frame }) => sum + frame.pointCount, pointCount);
    const frame =
      this.windows.length >= MAX_WINDOWS || total > this.maxPoints ? this.windows.shift()!.frame : this.newFrame();
    frame.pointCount = Math.max(frame.pointCount, pointCount);
    return frame;
  }

  private newFrame(): Frame {
    const memory = createMemory(layoutFor(this.maxPoints).end);
    return { heap: new Heap(memory), kernel: instantiateKernel(this.module, memory, L.HEAP), pointCount: 0 };
  }
}

const NODES = L.HEAP + SCRATCH_BYTES;

function layoutFor(pointCount: number): { leaves: number; records: number; end: number } {
  const leafCount = Math.ceil(pointCount / L.LEAF_POINTS);
  const leaves = NODES + alignUp((leafCount + L.MAX_LEVELS) * L.NODE_BYTES);
  const records = leaves + leafCount * L.LEAF_BYTES;
  return { leaves, records, end: records + 16 * L.LEAF_POINTS * leafCount };
}
