// The paper's two ways to a closest-point distance (section 6): a k-d tree, or a distance transform.
import type { Heap } from "../../wasm/heap.js";
import { GRID_VOXELS } from "./layout.js";

export interface Distances {
  /** No answer exceeds the true distance by more, float32 aside. */
  readonly errorM: number;
  /** Tells the kernel to measure this way. */
  writeTo(heap: Heap, record: number): void;
}

export const TREE: Distances = { errorM: 0, writeTo: (heap, record) => heap.set(record, GRID_VOXELS, 0) };
