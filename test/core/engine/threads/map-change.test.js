import t from "tap";
import { forgetMap, oneForEachMap } from "../../../../dist/core/engine/threads/map-change.js";
import { Heap } from "../../../../dist/core/wasm/heap.js";
import { createMemory } from "../../../../dist/core/wasm/kernel.js";

t.test("a new map gets a new kernel on each thread, and an empty field", async (t) => {
  const heap = new Heap(createMemory(1));
  const threads = [oneForEachMap(heap, () => ({})), oneForEachMap(heap, () => ({}))];
  const before = threads.map((kernel) => kernel());
  t.equal(threads[0](), before[0]);
  heap.bytes.fill(7, 20_000, 20_005);
  forgetMap(heap, { field: 20_001, fieldBytes: 3 });
  threads.forEach((kernel, i) => t.not(kernel(), before[i]));
  t.same([...heap.bytes.subarray(20_000, 20_005)], [7, 0, 0, 0, 7]);
});
