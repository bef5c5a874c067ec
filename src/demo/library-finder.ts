import { once } from "node:events";
import type { Localizer } from "../engine/localizer.js";
import { openMap } from "../engine/open-map.js";
import type { Finder, OpenFinder } from "./finder.js";

export function finderFrom(localizer: Localizer, signal?: AbortSignal): Finder {
  return {
    async locate({ points }) {
      const result = await localizer.locate(points, { signal, traceRays: true });
      signal?.throwIfAborted();
      return result;
    },
    close: () => localizer.close(),
  };
}

export const openLibraryFinder: OpenFinder = async (map, up, signal) => {
  // Opening cannot be cancelled. Its threads end with the process.
  const interrupted = once(signal, "abort").then(() => Promise.reject(new Error("The demo was interrupted.")));
  return finderFrom(await Promise.race([openMap(map, { up }), interrupted]), signal);
};
