// Light enough to ask of every input. The readers are loaded only for a bag.
import { readdir, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { namingFile } from "../../../core/errors/file-error.js";
import { InputError } from "../../../core/errors/input-error.js";
import { textOf } from "../bytes/byte-source.js";
import { withSingleByteText } from "../bytes/encoding.js";
import { withFile } from "../bytes/file-source.js";
import { isMapping, readYaml } from "../yaml/yaml.js";
import { isRos1Part, ros1Parts } from "./ros1/split-files.js";
import { severalBags } from "./storage.js";

export const MCAP_SIGNATURE = "\x89MCAP";
export const SQLITE_SIGNATURE = "SQLite format 3\0";
export const ZSTD_SIGNATURE = "\x28\xb5\x2f\xfd";
/** Of every version, so that an old one can be named. */
export const ROS1_SIGNATURE = /^#ROS(BAG|RECORD|LOG)( V|\s*$)/;

const METADATA = "metadata.yaml";
const METADATA_HEAD_BYTES = 1 << 16;
const PART = /^[^.].*\.(mcap|db3)(\.zstd)?$/i;

export const headOf = (path: string): Promise<string> =>
  withFile(path, async (file) => textOf(await file.read(0, 512)));

const isStorage = (head: string): boolean =>
  head.startsWith(MCAP_SIGNATURE) || head.startsWith(SQLITE_SIGNATURE) || ROS1_SIGNATURE.test(head);

/** By its key, whatever the encoding and whatever comes above it. One that a crash left empty is told by its place. */
async function isMetadata(path: string): Promise<boolean> {
  const text = await withFile(path, async (file) =>
    textOf(await (await withSingleByteText(file)).read(0, METADATA_HEAD_BYTES)),
  );
  if (text.trim() === "") return basename(path) === METADATA && isBag(dirname(path));
  // Bags and archives hold the key too, among zeros.
  return !text.includes("\0") && /^[^#\r\n]*rosbag2_bagfile_information/im.test(text);
}

/** A file by its content, a folder by its files. A pipe is never a bag, and is not touched. */
export async function isBag(path: string): Promise<boolean> {
  const stats = await namingFile(path, () => stat(path));
  if (stats.isDirectory()) {
    const names = await namingFile(path, () => readdir(path));
    const has = (pattern: RegExp): boolean => names.some((name) => pattern.test(name));
    return !has(/\.(pcd|ply|las|laz)$/i) && (has(PART) || (names.some(isRos1Part) && !has(/\.(xyz|pts)$/i)));
  }
  if (!stats.isFile()) return false;
  const head = await headOf(path);
  if (head.startsWith(ZSTD_SIGNATURE)) return PART.test(basename(path));
  return isStorage(head) || isMetadata(path);
}

/** A crash leaves no metadata, or some that is stale, so it serves only to tell of missing files. */
async function promisedParts(folder: string, warn: (sentence: string) => void): Promise<string[]> {
  const path = join(folder, METADATA);
  if (!(await stat(path).catch(() => undefined))?.size) return [];
  const tree = await withFile(path, readYaml).catch(() => undefined);
  const information = isMapping(tree) ? tree.rosbag2_bagfile_information : undefined;
  const paths = isMapping(information) ? information.relative_file_paths : undefined;
  if (Array.isArray(paths)) return paths.map((each) => basename(String(each)));
  warn(`Its ${METADATA} gives no list of files that can be read, so a missing file would not be noticed.`);
  return [];
}

async function rosbag2Parts(folder: string, names: string[], warn: (sentence: string) => void): Promise<string[]> {
  const unpacked = (name: string): string => name.replace(/\.zstd$/i, "");
  const parts = names.filter((name) => name === unpacked(name) || !names.includes(unpacked(name)));
  const promised = (await promisedParts(folder, warn)).map(unpacked);
  const stemOf = (name: string): string => unpacked(name).replace(/_\d+(?=\.\w+$)/, "");
  const isPromised = parts.every((name) => promised.includes(unpacked(name)));
  const other = isPromised ? undefined : parts.find((name) => stemOf(name) !== stemOf(parts[0]));
  if (other) throw severalBags(parts[0], other);
  const missing = promised.filter((name) => !parts.map(unpacked).includes(name));
  if (missing.length > 0) warn(`Its metadata lists files that are not there: ${missing.join(", ")}.`);
  if (isPromised) parts.sort((a, b) => promised.indexOf(unpacked(a)) - promised.indexOf(unpacked(b)));
  return parts;
}

/** The files of a bag in the order of recording. */
export async function bagFiles(path: string, warn: (sentence: string) => void): Promise<string[]> {
  if (!(await namingFile(path, () => stat(path))).isDirectory()) {
    return !isStorage(await headOf(path)) && (await isMetadata(path)) ? bagFiles(dirname(path), warn) : [path];
  }
  const warnOfFolder = (sentence: string): void => warn(`${path}: ${sentence}`);
  return namingFile(path, async () => {
    const names = (await readdir(path)).sort(new Intl.Collator("en", { numeric: true }).compare);
    const newer = names.filter((name) => PART.test(name));
    // A ROS 1 bag beside them is what they were converted from.
    const parts = newer.length > 0 ? await rosbag2Parts(path, newer, warnOfFolder) : ros1Parts(names, warnOfFolder);
    if (parts.length === 0) throw new InputError("it holds no .mcap, .db3 or .bag file.");
    return parts.map((name) => join(path, name));
  });
}
