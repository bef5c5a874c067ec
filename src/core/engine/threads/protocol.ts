// What passes between the thread that opened a map and the threads that search it.
import type { BoundsAt, LocateResult } from "../../certificate/result.js";
import type { Workspace } from "../../wasm/workspace.js";
import type { PrepareRequest } from "../../map/prepare.js";
import type { PreparedMap } from "../../map/prepared-map.js";
import type { Asking, Indexing, Likely, TilePlaces } from "../../tiles/tile-places.js";
import type { Cleared, Clearing, Solved, Solving } from "../../tiles/visit.js";
import type { LocateRequest } from "../locate.js";
import type { VisitRequest } from "../tiled/tile-visit.js";

export interface SharedEngine {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly workspace: Workspace;
}

export interface ThreadData extends SharedEngine {
  readonly threadIndex: number;
}

/** Each order's request, its progress and its answer. */
export interface Orders {
  prepare: { request: PrepareRequest; progress: number; answer: PreparedMap };
  warmUp: { request: PreparedMap; progress: never; answer: undefined };
  locate: { request: LocateRequest & { map: PreparedMap; startS: number }; progress: BoundsAt; answer: LocateResult };
  indexTile: { request: Indexing; progress: never; answer: TilePlaces };
  askTile: { request: Asking; progress: never; answer: Likely };
  solveTile: { request: VisitRequest<Solving>; progress: never; answer: Solved };
  clearTile: { request: VisitRequest<Clearing>; progress: never; answer: Cleared };
}

export type Order = { [Kind in keyof Orders]: { kind: Kind; request: Orders[Kind]["request"] } }[keyof Orders];

export type Reply =
  | { readonly kind: "progress" | "early" | "answer"; readonly value: unknown }
  | { readonly kind: "refusal"; readonly message: string };
