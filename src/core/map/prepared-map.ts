import type { Vec3 } from "../geometry/vector.js";
import type { Heap } from "../wasm/heap.js";
import { LEVEL_SIZE, MAP, MAP_LEVELS } from "../wasm/layout.js";
import type { StoredPlaces } from "../places/place-index.js";
import type { KnownCells } from "./known-cells.js";
import type { MapSelection } from "./selection.js";

/** The map's points and their tree, in shared memory. The kernel works in the local frame: the map's, less `origin`. */
export interface IndexedMap {
  readonly pointCount: number;
  readonly min: Vec3;
  readonly max: Vec3;
  readonly origin: Vec3;
  /** The box of all but stray points, in the local frame. */
  readonly bulkMin: Vec3;
  readonly bulkMax: Vec3;
  readonly isFlat: boolean;
  readonly spacingM: number;
  /** The address of the points as loaded, float64, by id. */
  readonly exactPoints: number;
  /** The address of the tree's leaves, and for a flat map with a `strayRadiusM` above 0, of a copy without its strays. */
  readonly leaves: number;
  readonly wallLeaves: number;
  readonly strayRadiusM: number;
  /** The first address that the map does not use. */
  readonly end: number;
}

export interface Level {
  readonly sideM: number;
  /** What one step of a table's byte stands for. */
  readonly unitM: number;
  /** A flat map's finest levels hold distances in plan view. Those are true at any height, and tight only in its plane. */
  readonly isPlan: boolean;
}

export interface PreparedMap extends IndexedMap {
  readonly hash: string;
  /** Finest first, each twice the side of the one before. */
  readonly levels: readonly Level[];
  /** The largest cutoff that every level can tell from a miss. */
  readonly cutoffLimitM: number;
  /** The map's own vertical: exactly z unless it plainly leans. */
  readonly up: Vec3;
  /** Along `up` in the map's frame, strays aside. */
  readonly heightsM: readonly [low: number, high: number];
  /** Of a map that is wide enough to be outdoors. */
  readonly places?: StoredPlaces;
  /** Of a map that came as a grid. They are not cached with the tables. */
  readonly cells?: KnownCells;
  /** Not cached either. */
  readonly selection?: MapSelection;
}

export function exactPointsOf(heap: Heap, { exactPoints, pointCount }: IndexedMap): Float64Array {
  return heap.f64.subarray(exactPoints / 8, exactPoints / 8 + 3 * pointCount);
}

/** The points that enter voids. Mapping has cleared a grid of its strays already. */
export function solidOf(map: IndexedMap & Pick<PreparedMap, "cells">): { leaves: number; strayRadiusM: number } {
  const strayRadiusM = map.cells ? 0 : map.strayRadiusM;
  return { leaves: strayRadiusM > 0 ? map.wallLeaves : map.leaves, strayRadiusM };
}

export function levelRecord(level: number): number {
  return MAP + 8 * (MAP_LEVELS + level * LEVEL_SIZE);
}
