import type { Vec3 } from "../geometry/vector.js";
import type { KnownCells } from "./known-cells.js";
import type { PreparedMap } from "./prepared-map.js";
import type { Surface } from "./surface.js";

/** What rays are followed through. */
export interface Scene {
  readonly surface: Surface;
  readonly spacingM: number;
  readonly cells?: KnownCells;
  /** Of a whole 3D map. */
  readonly span?: Pick<PreparedMap, "up" | "heightsM">;
}

/** A map, which may be too large to be one scene. A scene holds until the next is asked for. */
export interface Scenes {
  at(position: Vec3): Scene;
}
