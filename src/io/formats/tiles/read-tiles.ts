import { basename } from "node:path";
import { namingFile } from "../../../core/errors/file-error.js";
import { InputError } from "../../../core/errors/input-error.js";
import { boundsOf } from "../../../core/geometry/statistics.js";
import { norm } from "../../../core/geometry/vector.js";
import { withFile } from "../bytes/file-source.js";
import type { Cloud, CloudInParts } from "../cloud.js";
import { PointCollector } from "../point-collector.js";
import { decodeAnyCloud } from "../read-cloud.js";
import { findStackedPair, mergeTiles } from "./merge-tiles.js";
import { findTiles, listed } from "./tile-files.js";

const MOVED_SENSOR = "Its VIEWPOINT is not applied: a tile's points must already be in the map's frame.";

/** What is kept of a tile once its points have been handed on. */
interface Note extends Pick<Cloud, "format" | "dropped"> {
  readonly name: string;
  readonly doubts: readonly string[];
  readonly box?: ReturnType<typeof boundsOf>;
}

async function readTile(path: string, notes: Note[]): Promise<Float64Array> {
  const { points, format, dropped, warnings, cloudFromSensor } = await withFile(path, (source) =>
    decodeAnyCloud(source, path),
  );
  const isMoved = cloudFromSensor && norm(cloudFromSensor.translation) > 0;
  const doubts = [...warnings, ...(isMoved ? [MOVED_SENSOR] : [])];
  notes.push({ name: basename(path), format, dropped, doubts, box: points.length > 0 ? boundsOf(points) : undefined });
  return points;
}

function summaryOf(notes: readonly Note[], folderWarnings: readonly string[]): Omit<Cloud, "points"> {
  const warnings = [...folderWarnings];
  for (const doubt of new Set(notes.flatMap(({ doubts }) => doubts)))
    warnings.push(`${listed(notes.filter(({ doubts }) => doubts.includes(doubt)).map(({ name }) => name))}: ${doubt}`);
  const filled = notes.flatMap(({ name, box }) => (box ? [{ name, box }] : []));
  const stacked = findStackedPair(filled.map(({ box }) => box))?.map((tile) => filled[tile].name);
  if (stacked) warnings.push(`${stacked.join(" and ")} cover the same ground. Check that they are parts of one map.`);
  const formats = [...new Set(notes.map(({ format }) => format))].join(" and ");
  return {
    format: `${notes.length} ${notes.length === 1 ? "tile" : "tiles"} of ${formats}`,
    dropped: notes.reduce((sum, { dropped }) => sum + dropped, 0),
    warnings,
  };
}

/**
 * A folder of tiles, all in the map's frame: as one cloud, or a file at a time if it has more than `maxPoints`.
 * A tile may have no points, but may not be damaged.
 */
export async function readTiles(folder: string, maxPoints: number): Promise<Cloud | CloudInParts> {
  const { paths, warnings } = await namingFile(folder, () => findTiles(folder));
  const notes: Note[] = [];
  const clouds: Float64Array[] = [];
  async function* parts(): AsyncGenerator<Float64Array> {
    while (clouds.length > 0) yield clouds.shift()!;
    while (notes.length < paths.length) yield await readTile(paths[notes.length], notes);
  }
  let count = 0;
  for (const path of paths) {
    const points = await readTile(path, notes);
    if (points.length > 0) clouds.push(points);
    count += points.length / 3;
    if (count > maxPoints) return { parts: parts(), summary: () => summaryOf(notes, warnings) };
  }
  if (count === 0) throw new InputError(`${folder}: its tiles hold no points.`);
  const merged = new PointCollector();
  await namingFile(folder, () => mergeTiles(clouds, merged));
  const summary = summaryOf(notes, warnings);
  return { ...summary, points: merged.finish(summary.format).points };
}
