import { stat } from "node:fs/promises";
import { namingFile } from "../errors/file-error.js";
import { type Cloud, readCloud } from "./read-cloud.js";

/** As `readCloud`, and also a folder of tiles. */
export async function readMap(path: string): Promise<Cloud> {
  if (!(await namingFile(path, () => stat(path))).isDirectory()) return readCloud(path);
  const { readTiles } = await import("./tiles/read-tiles.js");
  return readTiles(path);
}
