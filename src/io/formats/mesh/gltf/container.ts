import { dirname, join } from "node:path";
import { unescape } from "node:querystring";
import { InputError, messageOf } from "../../../../core/errors/input-error.js";
import { type ByteSource, textOf, viewOf } from "../../bytes/byte-source.js";
import { withFile } from "../../bytes/file-source.js";
import { excerpt } from "../../text/lines.js";
import type { Mapping } from "../../yaml/yaml.js";
import { readSceneText, remembering } from "../scene.js";
import { damaged, listOf, mappingOf, wholeNumberOf } from "./json.js";

const [GLB_HEADER_BYTES, CHUNK_HEADER_BYTES] = [12, 8];
const MAX_BUFFER_BYTES = 2 ** 30;
const UNREAD_EXTENSIONS = new Map([
  ["KHR_draco_mesh_compression", "Draco"],
  ["EXT_meshopt_compression", "meshopt"],
  ["KHR_meshopt_compression", "meshopt"],
]);
/** Those that are read, and those that change only how a surface looks. */
const HARMLESS_EXTENSION = /_(mesh_quantization|mesh_gpu_instancing)$|material|texture|light|technique/;

export interface Gltf {
  readonly format: "glTF" | "GLB";
  readonly json: Mapping;
  /** In place of a buffer that cannot be read is the reason, which matters only if it holds geometry. */
  readonly buffers: readonly (Uint8Array | InputError)[];
}

const oldVersion = (): InputError =>
  new InputError("it is not glTF 2.0, the only version that is read. Export it again.");

function parse(text: string): Mapping {
  let json: Mapping;
  try {
    json = mappingOf(JSON.parse(text.replace(/\0{1,3}$/, "")));
  } catch (error) {
    throw new InputError(`its JSON is cut short or damaged: ${messageOf(error).replace(/[^ -~]/g, "?")}.`);
  }
  const { version } = mappingOf(json.asset);
  if (version !== 2 && !(typeof version === "string" && version.startsWith("2"))) throw oldVersion();
  for (const name of listOf(json, "extensionsRequired").filter((item) => typeof item === "string")) {
    const packer = UNREAD_EXTENSIONS.get(name);
    if (packer)
      throw new InputError(`it is compressed with ${packer}, which is not read. Export it without compression.`);
    if (!HARMLESS_EXTENSION.test(name))
      throw new InputError(`it needs the extension ${excerpt(name)}, which is not read.`);
  }
  return json;
}

function readBuffer(source: ByteSource, offset = 0, lengthBytes = source.size): Promise<Uint8Array> {
  if (lengthBytes <= MAX_BUFFER_BYTES) return source.read(offset, lengthBytes);
  throw new InputError("its binary data are over the limit of 1 GiB. Export it without textures.");
}

async function readUri(uri: string, path: string): Promise<Uint8Array> {
  if (/^data:[^,]*;base64,/i.test(uri)) return Buffer.from(uri.slice(uri.indexOf(",") + 1), "base64");
  const name = unescape(uri).replaceAll("\\", "/");
  if (/^([a-z][\w+.-]*:|\/)|\0/i.test(name)) {
    throw new InputError(`its data are at ${excerpt(uri)}. Put them beside it, and give that file's name as the uri.`);
  }
  return withFile(join(dirname(path), name), readBuffer);
}

async function readBuffers(json: Mapping, path: string, embedded?: Uint8Array): Promise<Gltf["buffers"]> {
  const load = remembering((uri: string) =>
    readUri(uri, path).catch((error: unknown) => new InputError(`its geometry cannot be read: ${messageOf(error)}`)),
  );
  const buffers: (Uint8Array | InputError)[] = [];
  for (const buffer of listOf(json, "buffers").map(mappingOf)) {
    const bytes =
      typeof buffer.uri === "string" ? await load(buffer.uri) : (embedded ?? damaged("a buffer has no data"));
    const promised = wholeNumberOf(buffer, "byteLength", 0);
    if (bytes instanceof InputError || bytes.length >= promised) buffers.push(bytes);
    else
      buffers.push(
        new InputError(`its buffer ${buffers.length} is cut short: it has ${bytes.length} of ${promised} bytes.`),
      );
  }
  return buffers;
}

async function openGlb(source: ByteSource, path: string): Promise<Gltf> {
  const within = (endOffset: number): void => {
    if (endOffset > source.size)
      throw new InputError(`it is cut short: it ends at byte ${source.size} of ${endOffset}.`);
  };
  const wordAt = async (offset: number): Promise<number> => {
    within(offset + 4);
    return viewOf(await source.read(offset, 4)).getUint32(0, true);
  };
  const chunkAt = async (offset: number): Promise<[offset: number, lengthBytes: number]> => {
    const lengthBytes = await wordAt(offset);
    within(offset + CHUNK_HEADER_BYTES + lengthBytes);
    return [offset + CHUNK_HEADER_BYTES, lengthBytes];
  };
  if ((await wordAt(4)) !== 2) throw oldVersion();
  const totalBytes = await wordAt(8);
  within(totalBytes);
  const [textOffset, textBytes] = await chunkAt(GLB_HEADER_BYTES);
  const json = parse(await readSceneText(source, textOffset, textBytes));
  const next = textOffset + textBytes;
  const embedded = next < totalBytes ? await readBuffer(source, ...(await chunkAt(next))) : undefined;
  return { format: "GLB", json, buffers: await readBuffers(json, path, embedded) };
}

/** The JSON and the buffers of a glTF or GLB file. Buffers are read from it or from files by it, never from a network. */
export async function openGltf(source: ByteSource, path: string): Promise<Gltf> {
  if (textOf(await source.read(0, 4)) === "glTF") return openGlb(source, path);
  const json = parse(await readSceneText(source));
  return { format: "glTF", json, buffers: await readBuffers(json, path) };
}
