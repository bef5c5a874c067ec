import { createHash } from "node:crypto";
import { Heap } from "../wasm/heap.js";
import { kernelDigest } from "../wasm/kernel.js";
import { MAP } from "../wasm/layout.js";
import type { PrepareRequest } from "../map/prepare.js";
import type { PreparedMap } from "../map/prepared-map.js";
import type { SharedEngine } from "./threads/protocol.js";

/** Raise it when TypeScript changes what it writes to the map's memory. The kernel's own changes are in its digest. */
export const TABLES_VERSION = 4;

/** Keeps prepared maps between runs: a description, and an image of the memory that it describes. */
export interface MapStore {
  /** Beyond this, older maps make way for new ones. */
  readonly maxBytes?: number;
  /** Fills the start of `image` and returns the description, or undefined unless both are exactly as written. */
  read(key: string, image: Uint8Array): Promise<unknown>;
  write(key: string, description: unknown, image: Uint8Array): Promise<void>;
}

/** Takes the map from the store, or prepares it and leaves it there. The key covers all that the tables depend on. */
export async function recallOrPrepare(
  store: MapStore,
  { memory, workspace }: SharedEngine,
  { hash, cutoffM, singleUse = false }: Pick<PrepareRequest, "hash" | "cutoffM" | "singleUse">,
  prepare: () => Promise<PreparedMap>,
): Promise<PreparedMap> {
  const inputs = [TABLES_VERSION, await kernelDigest(), hash, cutoffM, singleUse, workspace.mapEnd];
  const key = createHash("sha256").update(JSON.stringify(inputs)).digest("hex");
  const { bytes } = new Heap(memory);
  const recalled = await store.read(key, bytes.subarray(MAP, workspace.mapEnd));
  if (recalled !== undefined) return recalled as PreparedMap;
  const map = await prepare();
  await store.write(key, map, bytes.subarray(MAP, map.end));
  return map;
}
