import { basename } from "node:path";
import { namingFile } from "../../errors/file-error.js";
import { InputError } from "../../errors/input-error.js";
import { norm } from "../../geometry/vector.js";
import { withFile } from "../bytes/file-source.js";
import type { Cloud } from "../cloud.js";
import { PointCollector } from "../point-collector.js";
import { decodeAnyCloud } from "../read-cloud.js";
import { findStackedPair, mergeTiles } from "./merge-tiles.js";
import { findTiles, listed } from "./tile-files.js";

const MOVED_SENSOR = "Its VIEWPOINT is not applied: a tile's points must already be in the map's frame.";

/** A folder of tiles, all in the map's frame, as one cloud. A tile may have no points, but may not be damaged. */
export async function readTiles(folder: string): Promise<Cloud> {
  const { paths, warnings } = await namingFile(folder, () => findTiles(folder));
  const tiles: (Cloud & { name: string })[] = [];
  const tilesByDoubt = new Map<string, string[]>();
  for (const path of paths) {
    const tile = { ...(await withFile(path, (source) => decodeAnyCloud(source, path))), name: basename(path) };
    const isMoved = tile.cloudFromSensor && norm(tile.cloudFromSensor.translation) > 0;
    for (const doubt of [...tile.warnings, ...(isMoved ? [MOVED_SENSOR] : [])]) {
      tilesByDoubt.set(doubt, [...(tilesByDoubt.get(doubt) ?? []), tile.name]);
    }
    tiles.push(tile);
  }
  for (const [doubt, names] of tilesByDoubt) warnings.push(`${listed(names)}: ${doubt}`);

  const filled = tiles.filter(({ points }) => points.length > 0);
  if (filled.length === 0) throw new InputError(`${folder}: its tiles hold no points.`);
  const clouds = filled.map(({ points }) => points);
  const stacked = findStackedPair(clouds)?.map((tile) => filled[tile].name);
  if (stacked) warnings.push(`${stacked.join(" and ")} cover the same ground. Check that they are parts of one map.`);
  const merged = new PointCollector();
  await namingFile(folder, () => mergeTiles(clouds, merged));
  const formats = [...new Set(tiles.map(({ format }) => format))].join(" and ");
  return {
    ...merged.finish(`${tiles.length} ${tiles.length === 1 ? "tile" : "tiles"} of ${formats}`),
    dropped: tiles.reduce((sum, { dropped }) => sum + dropped, 0),
    warnings,
  };
}
