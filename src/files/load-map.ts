import type { Localizer, OpenOptions } from "../engine/localizer.js";
import type { MapStore } from "../engine/map-store.js";
import { openMap } from "../engine/open-map.js";
import { openTiles, tilingThreshold } from "../engine/open-tiles.js";
import { namingFile } from "../errors/file-error.js";
import { readMap } from "../formats/read-map.js";
import { turnedOriginWarning } from "../map/grid.js";
import { resolveSettings } from "../settings/resolve.js";
import { defaultCacheFolder, MapCache } from "./map-cache.js";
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
  const cloud = await readMap(path, await tilingThreshold(resolveSettings(openOptions)));
  const storeFor = (pointCount: number): MapStore | undefined =>
    openOptions.store ??
    (cacheFolder !== false && pointCount >= MIN_CACHED_POINTS ? new MapCache(cacheFolder) : undefined);
  if ("parts" in cloud) {
    const [store, spill] = [storeFor(Infinity), await openSpill(cacheFolder)];
    const localizer = await namingFile(path, () => openTiles(cloud.parts, spill, { ...openOptions, store }));
    const { count, rangeM } = localizer.map.tiles!;
    const tiled = `It does not fit in max_memory_mb, so it is searched in ${count} tiles, without a scan's returns beyond ${rangeM} m.`;
    for (const warning of [...cloud.summary().warnings, tiled]) onWarning(`${path}: ${warning}`);
    return localizer;
  }
  const { points, grid, warnings } = cloud;
  for (const warning of warnings) onWarning(`${path}: ${warning}`);
  const turned = grid && turnedOriginWarning(grid);
  if (turned) onWarning(`${path}: ${turned}`);
  const store = storeFor(points.length / 3);
  return namingFile(path, () => openMap(grid ?? points, { ...openOptions, store }));
}
