import type { Localizer, OpenOptions } from "../../core/engine/localizer.js";
import { noticesOf } from "../../core/engine/map-notices.js";
import { openMap } from "../../core/engine/open-map.js";
import { openTiles, tilingThreshold } from "../../core/engine/tiled/open-tiles.js";
import { namingFile } from "../../core/errors/file-error.js";
import { readMap } from "../formats/read-map.js";
import { turnedOriginWarning } from "../../core/map/grid.js";
import { resolveSettings } from "../../core/settings/resolve.js";
import { defaultCacheFolder, MapCache } from "./map-cache.js";
import { openCloud } from "./open-any-map.js";
import { openSpill } from "./spill-file.js";

/** A smaller map is built about as fast as it is read back. */
const MIN_CACHED_POINTS = 20_000;

export interface LoadOptions extends OpenOptions {
  /** Where tables are kept between runs, or false for nowhere. The default is GOICP_CACHE, else the user's cache. */
  readonly cacheFolder?: string | false;
  /** Gets each doubt about the file as a sentence that names it. Without this they become process warnings. */
  readonly onWarning?: (sentence: string) => void;
}

/** Reads a map file or a folder of tiles, and builds its tables. Rejects with an `InputError` for a bad file or bad settings. */
export async function loadMap(path: string, options: LoadOptions = {}): Promise<Localizer> {
  const {
    onWarning = (sentence: string) => process.emitWarning(sentence),
    cacheFolder = defaultCacheFolder(),
    ...openOptions
  } = options;
  // A bad setting is refused before a large file is read, and is not blamed on the file.
  const settings = resolveSettings(openOptions);
  const cloud = await readMap(path, await tilingThreshold(settings));
  const isCached = cacheFolder !== false && ("parts" in cloud || cloud.points.length / 3 >= MIN_CACHED_POINTS);
  const stored = { ...openOptions, store: openOptions.store ?? (isCached ? new MapCache(cacheFolder) : undefined) };
  const warn = (sentence: string | undefined): void => void (sentence && onWarning(`${path}: ${sentence}`));
  if (!("parts" in cloud)) [...cloud.warnings, cloud.grid && turnedOriginWarning(cloud.grid)].forEach(warn);
  const localizer = await namingFile(path, async () => {
    if ("parts" in cloud) return openTiles(cloud.parts, await openSpill(cacheFolder), stored);
    return cloud.grid ? openMap(cloud.grid, stored) : openCloud(cloud.points, stored, cacheFolder);
  });
  [...("parts" in cloud ? cloud.summary().warnings : []), ...noticesOf(localizer.map, settings)].forEach(warn);
  return localizer;
}
