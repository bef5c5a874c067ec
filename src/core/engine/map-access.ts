import type { PreparedMap } from "../map/prepared-map.js";
import type { Scenes } from "../map/scene.js";
import type { Settings } from "../settings/settings.js";

/** What a follower needs of a map, on the calling thread. */
export interface MapAccess {
  readonly scenes: Scenes;
  readonly lengths: Pick<PreparedMap, "spacingM" | "cutoffLimitM">;
  readonly module: WebAssembly.Module;
  /** Those that the map was opened with. */
  readonly settings: Settings;
}
