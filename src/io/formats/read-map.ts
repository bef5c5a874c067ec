import { stat } from "node:fs/promises";
import { namingFile } from "../../core/errors/file-error.js";
import type { CloudInParts } from "./cloud.js";
import { type Cloud, readCloud } from "./read-cloud.js";

/** As `readCloud`, and also a folder of tiles. A folder of more than `maxPoints` comes in parts. */
export async function readMap(path: string, maxPoints = Infinity): Promise<Cloud | CloudInParts> {
  if ((await namingFile(path, () => stat(path))).isDirectory()) {
    const { readTiles } = await import("./tiles/read-tiles.js");
    return readTiles(path, maxPoints);
  }
  return readCloud(path);
}
