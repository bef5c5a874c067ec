import { checkPoints } from "../engine/inputs.js";
import type { Localizer, OpenOptions } from "../engine/localizer.js";
import { isGrid, openMap as openWhole } from "../engine/open-map.js";
import { openTiles, tilingThreshold } from "../engine/open-tiles.js";
import type { Points } from "../geometry/vector.js";
import type { Grid } from "../map/grid.js";
import { resolveSettings } from "../settings/resolve.js";
import { openSpill } from "./spill-file.js";

/**
 * Indexes the points, or the faces of a grid's walls, and builds their tables, on worker threads. Points that are not
 * finite are left out. A cloud that does not fit in `maxMemoryMb` goes to a temporary file, and is searched in tiles.
 */
export async function openMap(source: Points | Grid, options: OpenOptions = {}): Promise<Localizer> {
  if (isGrid(source)) return openWhole(source, options);
  const settings = resolveSettings(options);
  checkPoints(source, "map");
  if (source.length / 3 <= (await tilingThreshold(settings))) return openWhole(source, options);
  return openTiles([source], await openSpill(false), options);
}
