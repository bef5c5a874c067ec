// One memory holds one tile after another. What a search has noted of one tile would be false of the next.
import type { Heap } from "../../wasm/heap.js";
import { CONTROL_MAP } from "../../wasm/layout.js";
import type { Workspace } from "../../wasm/workspace.js";

/** Call it between orders, before another map is written. */
export function forgetMap(heap: Heap, { field, fieldBytes }: Workspace): void {
  heap.bytes.fill(0, field, field + fieldBytes);
  heap.store(CONTROL_MAP, heap.load(CONTROL_MAP) + 1);
}

/** Gives what `make` made, which it makes anew for each map. A new kernel has no lists of candidates. */
export function oneForEachMap<T>(heap: Heap, make: () => T): () => T {
  let [map, made] = [heap.load(CONTROL_MAP), make()];
  return () => {
    if (map !== heap.load(CONTROL_MAP)) [map, made] = [heap.load(CONTROL_MAP), make()];
    return made;
  };
}
