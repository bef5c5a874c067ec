import { readdir, stat } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { InputError } from "../../../core/errors/input-error.js";
import { boundsOf } from "../../../core/geometry/statistics.js";
import { textOf } from "../bytes/byte-source.js";
import { withSingleByteText } from "../bytes/encoding.js";
import { withFile } from "../bytes/file-source.js";
import { LAS } from "../las/las.js";
import { IMAGE_NAME } from "../occupancy/image-path.js";
import { NAV2_MAP } from "../occupancy/nav2-map.js";
import { PCD } from "../pcd/pcd.js";
import { PLY } from "../ply/ply.js";
import { decodeAnyCloud, formatBySignature, HEAD_BYTES } from "../read-cloud.js";
import { isMapping, readYaml, withLowerCaseKeys } from "../yaml/yaml.js";
import { findCopies, holdsPoses, keyframeAdvice } from "./slam-files.js";

/** In order of preference: a folder's tiles are all of one kind. */
const TILE_KINDS = ["cloud", "table", "grid", "model"] as const;
type Kind = (typeof TILE_KINDS)[number] | "poses" | "companion" | "other";

const AUTOWARE_TILES = /^pointcloud_map(\.pcd)?$/;
const AUTOWARE_METADATA = "pointcloud_map_metadata.yaml";
/** More than thinning takes from the rim of a map. */
const RIM_M = 5;

export function listed(names: readonly string[]): string {
  return names.slice(0, 5).join(", ") + (names.length > 5 ? ` and ${names.length - 5} more` : "");
}

const headOf = (path: string): Promise<string> =>
  withFile(path, async (file) => textOf(await (await withSingleByteText(file)).read(0, HEAD_BYTES)));

/** Any table of numbers reads as a cloud, a list of poses too, so text counts only under a name that says so. */
async function kindOf(path: string): Promise<Kind> {
  const stats = await stat(path).catch(() => undefined);
  const unlessPoses = (kind: Kind, head = ""): Kind => (holdsPoses(basename(path), head) ? "poses" : kind);
  // By name as well as by content, so that a damaged tile is an error and not a hole in the map.
  if (/\.(pcd|ply|las|laz)$/i.test(path) && !stats?.isDirectory())
    return unlessPoses("cloud", stats?.isFile() ? await headOf(path) : "");
  if (!stats?.isFile()) return "other";
  if (/\.(xyz|pts)$/i.test(path)) return unlessPoses("table");
  if (/(~|\.(bak|orig|old))$/i.test(path)) return "other";
  const head = await headOf(path);
  const format = formatBySignature(head, "");
  if (format === NAV2_MAP) return "grid";
  if (format) return unlessPoses([PCD, PLY, LAS].includes(format) ? "cloud" : "model", head);
  return /\.(ya?ml|json|osm|md)$/i.test(path) || IMAGE_NAME.test(path) ? "companion" : "other";
}

async function reachesBeyond(partPath: string, wholePath: string): Promise<boolean> {
  const boxOf = async (path: string): Promise<ReturnType<typeof boundsOf>> =>
    boundsOf((await withFile(path, (source) => decodeAnyCloud(source, path))).points);
  const [part, whole] = [await boxOf(partPath), await boxOf(wholePath)];
  return [0, 1, 2].some((axis) => part.min[axis] < whole.min[axis] - RIM_M || part.max[axis] > whole.max[axis] + RIM_M);
}

/** The tiles that Autoware's metadata names. It lies among the tiles, or beside their folder. */
async function promisedTiles(folder: string, names: readonly string[]): Promise<string[]> {
  const own = names.find((name) => /metadata\.ya?ml$/i.test(name));
  if (!own && !AUTOWARE_TILES.test(basename(resolve(folder)))) return [];
  const path = own ? join(folder, own) : join(folder, "..", AUTOWARE_METADATA);
  if (!(await stat(path).catch(() => undefined))) return [];
  const tree = await withFile(path, readYaml);
  if (!isMapping(tree) || !("x_resolution" in withLowerCaseKeys(tree))) return [];
  return Object.keys(tree).filter((key) => Array.isArray(tree[key]));
}

/** The paths of a folder's tiles, in the order of their names, with a warning for what is left out or missing. */
export async function findTiles(folder: string): Promise<{ paths: string[]; warnings: string[] }> {
  const names = (await readdir(folder)).filter((name) => !name.startsWith(".")).sort();
  const kinds: Kind[] = [];
  for (const name of names) kinds.push(await kindOf(join(folder, name)));
  const inner = names.find((name, i) => AUTOWARE_TILES.test(name) && kinds[i] === "other");
  if (inner && !kinds.includes("cloud")) return findTiles(join(folder, inner));

  const kind = TILE_KINDS.find((candidate) => kinds.includes(candidate));
  const poses = names.filter((_, i) => kinds[i] === "poses");
  const ofPoses =
    poses.length > 0 ? [`Left out as the sensor's path, which is no part of the map: ${listed(poses)}.`] : [];
  if (!kind) {
    const others =
      names.length > 0 ? [` It holds ${listed(names)}.${keyframeAdvice(names)}`, ...ofPoses].join(" ") : "";
    throw new InputError(`it is a folder without tiles: PCD, PLY, LAS, LAZ, .xyz, .pts or Nav2 maps.${others}`);
  }
  const candidates = names.filter((_, i) => kinds[i] === kind);
  const promised = await promisedTiles(folder, names);
  const isLarger = (part: string, whole: string): Promise<boolean> =>
    reachesBeyond(join(folder, part), join(folder, whole));
  // A list of the tiles outweighs their names.
  const copies = promised.length > 0 || kind === "grid" ? new Set<string>() : await findCopies(candidates, isLarger);
  const tiles = candidates.filter((name) => !copies.has(name));
  const strays = names.filter((_, i) => ![kind, "poses", "companion"].includes(kinds[i]));
  const present = new Set(tiles);
  const missing = promised.filter((tile) => !present.has(basename(tile)));
  const warnings = [
    ...ofPoses,
    ...(copies.size > 0 ? [`Left out as parts or copies of ${listed(tiles)}: ${listed([...copies].sort())}.`] : []),
    ...(strays.length > 0 ? [`Not read as tiles: ${listed(strays)}.`] : []),
    ...(missing.length > 0 ? [`Its metadata lists tiles that are not there: ${listed(missing)}.`] : []),
  ];
  return { paths: tiles.map((name) => join(folder, name)), warnings };
}
