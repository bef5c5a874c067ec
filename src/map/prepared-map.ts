import type { Vec3 } from "../geometry/vector.js";
import { LEVEL_SIZE, MAP, MAP_LEVELS } from "../kernel/layout.js";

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
  /** The first address that the map does not use. */
  readonly end: number;
}

export interface Level {
  readonly sideM: number;
  /** What one step of a table's byte stands for. */
  readonly unitM: number;
}

export interface PreparedMap extends IndexedMap {
  readonly hash: string;
  /** Finest first, each twice the side of the one before. */
  readonly levels: readonly Level[];
  /** The largest cutoff that every level can tell from a miss. */
  readonly cutoffLimitM: number;
}

export function levelRecord(level: number): number {
  return MAP + 8 * (MAP_LEVELS + level * LEVEL_SIZE);
}
