import { createRequire } from "node:module";
import type { DecompressHandlers } from "@mcap/core";
import { decompress as unzstd } from "fzstd";
import { textOf } from "../bytes/byte-source.js";
import { ZSTD_SIGNATURE } from "./bag-files.js";
import { MAX_RECORD_BYTES } from "./storage.js";

type Lz4 = ((packed: Uint8Array, size: number) => Uint8Array) & { isLoaded: Promise<void> };

function checked(unpack: (packed: Uint8Array, size: number) => Uint8Array): DecompressHandlers[string] {
  return (packed, size) => {
    if (size > MAX_RECORD_BYTES) throw new Error(`a chunk says that it unpacks to ${size} bytes`);
    const bytes = unpack(packed, Number(size));
    if (bytes.length !== Number(size)) throw new Error(`a chunk unpacks to ${bytes.length} bytes, not ${size}`);
    return bytes;
  };
}

export async function chunkDecompressors(): Promise<DecompressHandlers> {
  // The package has no types.
  const lz4 = createRequire(import.meta.url)("@foxglove/wasm-lz4") as Lz4;
  await lz4.isLoaded;
  return { zstd: checked((packed) => unzstd(packed)), lz4: checked(lz4) };
}

/** rosbag2 can pack each message on its own. A CDR message starts with a zero, so the two cannot be confused. */
export function unpackedCdr(data: Uint8Array): Uint8Array {
  return textOf(data.subarray(0, 4)) === ZSTD_SIGNATURE ? unzstd(data) : data;
}
