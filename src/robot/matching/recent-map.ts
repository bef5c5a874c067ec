// The last few scans, joined by their own matching. It is the map that carries a robot where the real one ends.
import { CircularBuffer } from "mnemonist";
import { type Pose, transformPoints } from "../../core/geometry/pose.js";
import { joinClouds } from "../../core/geometry/statistics.js";
import { alignUp, Heap } from "../../core/wasm/heap.js";
import { createMemory, instantiateKernel, type Kernel } from "../../core/wasm/kernel.js";
import * as L from "../../core/wasm/layout.js";
import type { Scene } from "../../core/map/scene.js";
import { onePerCube, type Sketch } from "./sketch.js";
import { Surface } from "../../core/map/surface.js";

const KEPT_SCANS = { flat: 12, solid: 4 };
const MAX_POINTS = 16_384;
const PATCH_IN_GRAINS = { flat: 3.5, solid: 2.5 };

const MAX_LEAVES = MAX_POINTS / L.LEAF_POINTS;
const NODES = L.HEAP;
const LEAVES = NODES + alignUp(MAX_LEAVES * L.NODE_BYTES);
const RECORDS = LEAVES + MAX_LEAVES * L.LEAF_BYTES;
const SCRATCH = RECORDS + 16 * MAX_POINTS;
const SCRATCH_BYTES = 1 << 16;

/** It has a kernel and a memory of its own, for the tree alone. */
export class RecentMap {
  /** Absent while it is empty. */
  scene?: Scene;
  private readonly clouds = new CircularBuffer<Float64Array>(Array, KEPT_SCANS.flat);
  private readonly heap: Heap;
  private readonly kernel: Kernel;

  constructor(module: WebAssembly.Module) {
    const memory = createMemory(SCRATCH + SCRATCH_BYTES);
    this.heap = new Heap(memory);
    this.kernel = instantiateKernel(module, memory, SCRATCH);
    this.heap.set(L.MAP, L.MAP_NODES, NODES);
    this.heap.set(L.MAP, L.MAP_LEAVES, LEAVES);
    this.kernel.useTree();
  }

  add({ dense, isFlat, grainM }: Sketch, trailFromBase: Pose): void {
    const { heap, kernel } = this;
    const kind = isFlat ? "flat" : "solid";
    this.clouds.push(transformPoints(trailFromBase, dense));
    // The oldest point of a cube stays, so that the errors of matching do not add up with every scan.
    const points = onePerCube(joinClouds([...this.clouds].slice(-KEPT_SCANS[kind])) as Float64Array, grainM);
    const pointCount = Math.min(points.length / 3, MAX_POINTS);
    const origin = trailFromBase.translation;
    for (let i = 0; i < pointCount; i++)
      for (let axis = 0; axis < 3; axis++) heap.f32[RECORDS / 4 + 4 * i + axis] = points[3 * i + axis] - origin[axis];
    kernel.buildTree(RECORDS, pointCount);
    const tree = { heap, kernel, leaves: LEAVES, origin, pointCount, isFlat };
    this.scene = { surface: new Surface(tree, PATCH_IN_GRAINS[kind] * grainM), spacingM: grainM };
  }

  clear(): void {
    this.clouds.clear();
    this.scene = undefined;
  }
}
