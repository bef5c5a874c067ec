import { InputError } from "../../core/errors/input-error.js";
import { type ByteSource, textOf } from "./bytes/byte-source.js";
import { withSingleByteText } from "./bytes/encoding.js";
import { withFile } from "./bytes/file-source.js";
import type { Cloud, CloudFormat } from "./cloud.js";
import { E57 } from "./e57/e57.js";
import { KITTI } from "./bin/kitti.js";
import { LAS } from "./las/las.js";
import { MESH_FORMATS } from "./mesh/formats.js";
import { NPY, NPZ } from "./numpy/numpy.js";
import { NAV2_MAP } from "./occupancy/nav2-map.js";
import { OCTOMAP } from "./octomap/octomap.js";
import { describeOtherFile } from "./other-files.js";
import { PCD } from "./pcd/pcd.js";
import { PLY } from "./ply/ply.js";
import { PTX } from "./ptx/ptx.js";
import { PLAIN_TEXT } from "./text/plain-text.js";

export type { Cloud };

/** Tried in order. Plain text has no signature, so it is tried only when the file is nothing else. */
const FORMATS: readonly CloudFormat[] = [E57, NPY, NPZ, OCTOMAP, PLY, PCD, LAS, NAV2_MAP, PTX];
export const HEAD_BYTES = 8192;

export function formatBySignature(head: string, name: string): CloudFormat | undefined {
  return FORMATS.find((candidate) => candidate.recognises(head, name));
}

function recognise(head: string, name: string, sizeBytes: number): CloudFormat {
  // Meshes are kept apart from the others, so that one beside a folder's tiles is not taken for a tile.
  const format = formatBySignature(head, name) ?? MESH_FORMATS.find((mesh) => mesh.recognises(head, name, sizeBytes));
  if (format) return format;
  const other = describeOtherFile(head);
  if (other) throw new InputError(`it is ${other}`);
  if (PLAIN_TEXT.recognises(head, name)) return PLAIN_TEXT;
  const start = Buffer.from(head.slice(0, 8), "latin1").toString("hex");
  throw new InputError(`it is in no known point cloud format. Its first bytes are 0x${start}.`);
}

/** Reads a cloud in any known format, even one without points. */
export async function decodeAnyCloud(bytes: ByteSource, name: string): Promise<Cloud> {
  const source = await withSingleByteText(bytes);
  if (source.size === 0) throw new InputError("it is empty.");
  const head = textOf(await source.read(0, HEAD_BYTES));
  // A KITTI scan may start with any bytes, even those of a byte-order mark or of another kind of file.
  if (KITTI.recognises(head, name) && !formatBySignature(head, name)) return KITTI.read(bytes, name);
  const format = recognise(head, name, source.size);
  // Narrowing UTF-16 would spoil the name of the map's image.
  return format.read(format === NAV2_MAP ? bytes : source, name);
}

/** Reads a cloud in any known format. It has at least one point. */
export async function decodeCloud(bytes: ByteSource, name = ""): Promise<Cloud> {
  const cloud = await decodeAnyCloud(bytes, name);
  if (cloud.points.length > 0) return cloud;
  throw new InputError(cloud.dropped > 0 ? `none of its ${cloud.dropped} points is finite.` : "it holds no points.");
}

/** Reads a cloud file, recognised by its content. Rejects with an `InputError` that names the file and the cause. */
export function readCloud(path: string): Promise<Cloud> {
  return withFile(path, (source) => decodeCloud(source, path));
}
