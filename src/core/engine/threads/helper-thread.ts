import { workerData } from "node:worker_threads";
import { serveCrew } from "../../wasm/crew.js";
import { Heap } from "../../wasm/heap.js";
import { instantiateKernel } from "../../wasm/kernel.js";
import { oneForEachMap } from "./map-change.js";
import type { ThreadData } from "./protocol.js";
import { yieldPriority } from "./yield-priority.js";

yieldPriority();
const { module, memory, workspace, threadIndex } = workerData as ThreadData;
const heap = new Heap(memory);
const kernel = oneForEachMap(heap, () => instantiateKernel(module, memory, workspace.scratches[threadIndex]));
serveCrew(heap, kernel, threadIndex);
