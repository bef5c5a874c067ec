import { readdir, stat } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { InputError } from "../../errors/input-error.js";
import { textOf } from "../bytes/byte-source.js";
import { withSingleByteText } from "../bytes/encoding.js";
import { withFile } from "../bytes/file-source.js";
import { NAV2_MAP } from "../occupancy/nav2-map.js";
import { formatBySignature, HEAD_BYTES } from "../read-cloud.js";
import { isMapping, readYaml } from "../yaml.js";

/** In order of preference: a folder's tiles are all of one kind. */
const TILE_KINDS = ["cloud", "table", "grid"] as const;
type Kind = (typeof TILE_KINDS)[number] | "companion" | "other";

const AUTOWARE_TILES = /^pointcloud_map(\.pcd)?$/;
const AUTOWARE_METADATA = "pointcloud_map_metadata.yaml";

export function listed(names: readonly string[]): string {
  return names.slice(0, 5).join(", ") + (names.length > 5 ? ` and ${names.length - 5} more` : "");
}

/** Any table of numbers reads as a cloud, a list of poses too, so text counts only under a name that says so. */
async function kindOf(path: string): Promise<Kind> {
  const stats = await stat(path).catch(() => undefined);
  // By name as well as by content, so that a damaged tile is an error and not a hole in the map.
  if (/\.(pcd|ply|las|laz)$/i.test(path) && !stats?.isDirectory()) return "cloud";
  if (!stats?.isFile()) return "other";
  if (/\.(xyz|pts)$/i.test(path)) return "table";
  if (/(~|\.(bak|orig|old))$/i.test(path)) return "other";
  const head = await withFile(path, async (file) => textOf(await (await withSingleByteText(file)).read(0, HEAD_BYTES)));
  const format = formatBySignature(head, "");
  if (format) return format === NAV2_MAP ? "grid" : "cloud";
  return /\.(ya?ml|json|osm|md|pgm|png)$/i.test(path) ? "companion" : "other";
}

/** The tiles that Autoware's metadata names. It lies among the tiles, or beside their folder. */
async function promisedTiles(folder: string, names: readonly string[]): Promise<string[]> {
  const own = names.find((name) => /metadata\.ya?ml$/i.test(name));
  if (!own && !AUTOWARE_TILES.test(basename(resolve(folder)))) return [];
  const path = own ? join(folder, own) : join(folder, "..", AUTOWARE_METADATA);
  if (!(await stat(path).catch(() => undefined))) return [];
  const tree = await withFile(path, readYaml);
  return isMapping(tree) && "x_resolution" in tree ? Object.keys(tree).filter((key) => Array.isArray(tree[key])) : [];
}

/** The paths of a folder's tiles, in the order of their names, with a warning for what is left out or missing. */
export async function findTiles(folder: string): Promise<{ paths: string[]; warnings: string[] }> {
  const names = (await readdir(folder)).filter((name) => !name.startsWith(".")).sort();
  const kinds: Kind[] = [];
  for (const name of names) kinds.push(await kindOf(join(folder, name)));
  const inner = names.find((name, i) => AUTOWARE_TILES.test(name) && kinds[i] === "other");
  if (inner && !kinds.includes("cloud")) return findTiles(join(folder, inner));

  const kind = TILE_KINDS.find((candidate) => kinds.includes(candidate));
  if (!kind) {
    const others = names.length > 0 ? ` It holds ${listed(names)}.` : "";
    throw new InputError(`it is a folder without tiles: PCD, PLY, LAS, LAZ, .xyz, .pts or Nav2 maps.${others}`);
  }
  const tiles = names.filter((_, i) => kinds[i] === kind);
  const strays = names.filter((_, i) => kinds[i] !== kind && kinds[i] !== "companion");
  const present = new Set(tiles);
  const missing = (await promisedTiles(folder, names)).filter((tile) => !present.has(basename(tile)));
  const warnings = [
    ...(strays.length > 0 ? [`Not read as tiles: ${listed(strays)}.`] : []),
    ...(missing.length > 0 ? [`Its metadata lists tiles that are not there: ${listed(missing)}.`] : []),
  ];
  return { paths: tiles.map((name) => join(folder, name)), warnings };
}
