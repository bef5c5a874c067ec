import type { DecompressHandlers } from "@mcap/core";
import { decompress as unzstd } from "fzstd";
import { textOf } from "../bytes/byte-source.js";
import { withoutProcessHandlers } from "../without-handlers.js";
import { ZSTD_SIGNATURE } from "./bag-files.js";
import { loadLz4 } from "./lz4.js";
import { MAX_RECORD_BYTES } from "./storage.js";

type Decompressor = DecompressHandlers[string];

let lz4: Promise<Decompressor> | undefined;
let bz2: Promise<Decompressor> | undefined;

function checked(unpack: (packed: Uint8Array, size: number) => Uint8Array): Decompressor {
  return (packed, size) => {
    if (size > MAX_RECORD_BYTES) throw new Error(`a chunk says that it unpacks to ${size} bytes`);
    const bytes = unpack(packed, Number(size));
    if (bytes.length !== Number(size)) throw new Error(`a chunk unpacks to ${bytes.length} bytes, not ${size}`);
    return bytes;
  };
}

export async function chunkDecompressors(): Promise<DecompressHandlers> {
  return { zstd: checked((packed) => unzstd(packed)), lz4: await (lz4 ??= loadLz4().then(checked)) };
}

export function bz2Decompressor(): Promise<Decompressor> {
  return (bz2 ??= import("@foxglove/wasm-bz2").then(async ({ default: Bzip2 }) => {
    const bzip2 = await withoutProcessHandlers(() => Bzip2.init());
    return checked((packed, size) => bzip2.decompress(packed, size));
  }));
}

/** rosbag2 can pack each message on its own. A CDR message starts with a zero, so the two cannot be confused. */
export function unpackedCdr(data: Uint8Array): Uint8Array {
  return textOf(data.subarray(0, 4)) === ZSTD_SIGNATURE ? unzstd(data) : data;
}
