import { alignUp } from "./heap.js";
import { createMemory, instantiateKernel } from "./kernel.js";
import { FIT_CHUNK_POINTS, MAX_SAMPLE, MAX_VOIDS, SUMS_SIZE } from "./layout.js";

export const MAX_CANDIDATES = 4 * MAX_SAMPLE;
export const FIT_BATCH_POINTS = 1 << 19;
export const MAX_QUEUE_ITEMS = 1 << 16;
const MAX_ARENA_BYTES = 96 << 20;
const MAX_LIST_BYTES = 24 << 20;
const MAX_FIELD_BYTES = 16 << 20;

/** Where searches work in the shared memory. The map lies below, so that its addresses do not depend on the threads. */
export interface Workspace {
  readonly mapEnd: number;
  readonly sampleColumns: number;
  readonly samplePoints: number;
  readonly voidColumns: number;
  /** What kernel/map/field.ts has measured. It holds for as long as the map does. */
  readonly field: number;
  readonly fieldBytes: number;
  readonly fillBits: number;
  readonly candidateColumns: number;
  readonly fitPoints: number;
  readonly fitSums: number;
  readonly queue: number;
  readonly arena: number;
  readonly arenaBytes: number;
  /** How much of its scratch a thread may fill with lists of candidates before it starts them afresh. */
  readonly listBytes: number;
  /** For the thread that opened the map, which only asks the tree. */
  readonly ownerScratch: number;
  readonly scratches: readonly number[];
  readonly end: number;
}

/** The arena, the field and the lists, which are what grows during a search, share `growthBytes`. */
export function planWorkspace(
  module: WebAssembly.Module,
  mapEnd: number,
  threads: number,
  growthBytes = Infinity,
  fillBytes = 0,
): Workspace {
  const fieldBytes = Math.min(MAX_FIELD_BYTES, alignUp(growthBytes / 10));
  const arenaBytes = Math.min(MAX_ARENA_BYTES, alignUp(0.45 * growthBytes));
  const kernel = instantiateKernel(module, createMemory(1), 0);
  let end = alignUp(mapEnd);
  const take = (bytes: number): number => (end += alignUp(bytes)) - alignUp(bytes);
  return {
    mapEnd,
    sampleColumns: take(16 * MAX_SAMPLE),
    samplePoints: take(16 * MAX_SAMPLE),
    voidColumns: take(28 * MAX_VOIDS),
    field: take(fieldBytes),
    fieldBytes,
    fillBits: take(fillBytes),
    candidateColumns: take(28 * MAX_CANDIDATES),
    fitPoints: take(16 * FIT_BATCH_POINTS),
    fitSums: take((8 * SUMS_SIZE * FIT_BATCH_POINTS) / FIT_CHUNK_POINTS),
    queue: take(4 * MAX_QUEUE_ITEMS),
    arena: take(arenaBytes),
    arenaBytes,
    listBytes: Math.min(MAX_LIST_BYTES, (0.45 * growthBytes) / threads),
    ownerScratch: take(kernel.QUERY_SCRATCH_BYTES.value),
    scratches: Array.from({ length: threads }, () => take(kernel.SCRATCH_BYTES.value)),
    end,
  };
}
