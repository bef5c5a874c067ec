import { once } from "node:events";
import { setImmediate } from "node:timers/promises";
import { openMap } from "../../core/engine/open-map.js";
import { Follower } from "../../robot/following/follower.js";
import type { OpenFinder, Proof } from "./finder.js";

export const openLibraryFinder: OpenFinder = async (map, signal) => {
  // Opening cannot be cancelled. Its threads end with the process.
  const interrupted = once(signal, "abort").then(() => Promise.reject(new Error("The demo was interrupted.")));
  const localizer = await Promise.race([openMap(map), interrupted]);
  let proof: Proof | undefined;
  const follower = new Follower(localizer, {
    onSearch: ({ result }) => (proof = result.verdict === "unique" ? result.certificate : proof),
  });
  signal.addEventListener("abort", () => follower.stop());
  return {
    async follow(reading) {
      // Tracking never waits, so Ctrl-C would not be heard.
      await setImmediate();
      signal.throwIfAborted();
      return follower.replay(reading);
    },
    proof: () => proof,
    close() {
      follower.stop();
      return localizer.close();
    },
  };
};
