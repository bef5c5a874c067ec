// Light enough to ask of every input. The readers are loaded only for a bag.
import { readdir, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { namingFile } from "../../errors/file-error.js";
import { InputError } from "../../errors/input-error.js";
import { textOf } from "../bytes/byte-source.js";
import { withFile } from "../bytes/file-source.js";
import { isMapping, readYaml } from "../yaml.js";

export const MCAP_SIGNATURE = "\x89MCAP";
export const SQLITE_SIGNATURE = "SQLite format 3\0";
export const ZSTD_SIGNATURE = "\x28\xb5\x2f\xfd";

const METADATA = "metadata.yaml";
const PART = /^[^.].*\.(mcap|db3)(\.zstd)?$/i;

export const headOf = (path: string): Promise<string> =>
  withFile(path, async (file) => textOf(await file.read(0, 512)));

/** A file by its content, a folder by its files. A pipe is never a bag, and is not touched. */
export async function isBag(path: string): Promise<boolean> {
  const stats = await namingFile(path, () => stat(path));
  if (stats.isDirectory()) {
    const names = await namingFile(path, () => readdir(path));
    return names.some((name) => PART.test(name)) && !names.some((name) => /\.(pcd|ply|las|laz)$/i.test(name));
  }
  if (!stats.isFile()) return false;
  const head = await headOf(path);
  if (head.startsWith(ZSTD_SIGNATURE)) return PART.test(basename(path));
  return [MCAP_SIGNATURE, SQLITE_SIGNATURE, "rosbag2_bagfile_information"].some((start) => head.startsWith(start));
}

/** A crash leaves no metadata, or some that is stale, so it serves only to tell of missing files. */
async function promisedParts(folder: string): Promise<string[]> {
  const tree = await withFile(join(folder, METADATA), readYaml).catch(() => undefined);
  const information = isMapping(tree) ? tree.rosbag2_bagfile_information : undefined;
  const paths = isMapping(information) ? information.relative_file_paths : undefined;
  return Array.isArray(paths) ? paths.map((path) => basename(String(path))) : [];
}

/** The files of a bag in the order of recording. */
export async function bagFiles(path: string, warn: (sentence: string) => void): Promise<string[]> {
  if (!(await namingFile(path, () => stat(path))).isDirectory()) {
    return (await headOf(path)).startsWith("rosbag2_") ? bagFiles(dirname(path), warn) : [path];
  }
  const names = (await namingFile(path, () => readdir(path))).filter((name) => PART.test(name));
  const unpacked = (name: string): string => name.replace(/\.zstd$/i, "");
  const parts = names.filter((name) => name === unpacked(name) || !names.includes(unpacked(name)));
  parts.sort(new Intl.Collator("en", { numeric: true }).compare);
  const promised = (await promisedParts(path)).map(unpacked);
  const stemOf = (name: string): string => unpacked(name).replace(/_\d+(?=\.\w+$)/, "");
  const isPromised = parts.every((name) => promised.includes(unpacked(name)));
  if (parts.length === 0) throw new InputError(`${path}: it holds no .mcap or .db3 file.`);
  const other = isPromised ? undefined : parts.find((name) => stemOf(name) !== stemOf(parts[0]));
  if (other) throw new InputError(`${path}: it holds more than one bag, such as ${parts[0]} and ${other}. Give one.`);
  const missing = promised.filter((name) => !parts.map(unpacked).includes(name));
  if (missing.length > 0) warn(`${path}: Its metadata lists files that are not there: ${missing.join(", ")}.`);
  if (isPromised) parts.sort((a, b) => promised.indexOf(unpacked(a)) - promised.indexOf(unpacked(b)));
  return parts.map((name) => join(path, name));
}
