import { checkPoints } from "../../core/engine/inputs.js";
import type { Localizer, OpenOptions } from "../../core/engine/localizer.js";
import { isGrid, openMap as openWhole } from "../../core/engine/open-map.js";
import { openTiles, tilingThreshold } from "../../core/engine/tiled/open-tiles.js";
import type { Points } from "../../core/geometry/vector.js";
import type { Grid } from "../../core/map/grid.js";
import { selectPoints } from "../../core/map/selector.js";
import { resolveSettings } from "../../core/settings/resolve.js";
import { openSpill } from "./spill-file.js";

/** Opens a cloud whole, or in tiles if it does not fit even when thinned. Their points go to `spillFolder`. */
export async function openCloud(given: Points, options: OpenOptions, spillFolder: string | false): Promise<Localizer> {
  const settings = resolveSettings(options);
  checkPoints(given, "map");
  const { points, selection } = await selectPoints(given, settings);
  const rest = { ...options, selected: { selection } };
  if (points.length / 3 <= (await tilingThreshold(settings))) return openWhole(points, rest);
  return openTiles([points], await openSpill(spillFolder), rest);
}

/**
 * Indexes the points, or the faces of a grid's walls, and builds their tables, on worker threads. Points that are not
 * finite are left out. A cloud that does not fit in `maxMemoryMb` goes to a temporary file, and is searched in tiles.
 */
export function openMap(source: Points | Grid, options: OpenOptions = {}): Promise<Localizer> {
  return isGrid(source) ? openWhole(source, options) : openCloud(source, options, false);
}
