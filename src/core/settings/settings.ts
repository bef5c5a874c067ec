import type { Vec3 } from "../geometry/vector.js";

export type Search = "full" | "upright" | "planar";
export type Objective = "rays" | "truncated" | "trimmed" | "l2";

/** Every setting, under its library name. `table.ts` describes each. */
export interface Settings {
  readonly search: Search | "auto";
  readonly up: Vec3 | undefined;
  readonly maxTiltDeg: number;
  /** min x, min y, max x, max y, and optionally min z, max z. */
  readonly region: readonly number[] | undefined;
  readonly yawDeg: readonly [from: number, to: number] | undefined;
  readonly objective: Objective | "auto";
  readonly cutoffM: number | "auto";
  readonly trim: number | "auto";
  readonly sampleSize: number | "auto";
  readonly radiusM: number | "auto";
  readonly radiusDeg: number;
  readonly margin: number;
  readonly lead: number | "auto";
  /** m², or a share of the upper bound. */
  readonly tolerance: number | `${number}%` | "auto";
  readonly refine: boolean;
  readonly minInlierFraction: number | "auto";
  readonly minRangeM: number;
  readonly maxRangeM: number | "auto";
  readonly scanScale: number;
  readonly mapScale: number;
  readonly mapUp: Vec3 | undefined;
  readonly mapVoxelM: number | "auto";
  /** The lowest and the highest height kept, and optionally the z at which they are laid flat. */
  readonly mapSliceM: readonly number[] | undefined;
  readonly timeoutS: number;
  readonly threads: number | "auto";
  readonly maxMemoryMb: number;
  readonly seed: number;
  readonly solver: "fast" | "paper";
  readonly paperDistances: "transform" | "kdtree";
}
