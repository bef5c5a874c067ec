import { appendFileSync } from "node:fs";
import { type FileHandle, mkdtemp, open, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Decompress } from "fzstd";
import { namingFile } from "../../../core/errors/file-error.js";
import { InputError, messageOf } from "../../../core/errors/input-error.js";
import type { ByteSource } from "../bytes/byte-source.js";
import { CHUNK_BYTES } from "../bytes/cursor.js";

/** A file without a name, so that the system frees it however the process ends. */
async function openScratch(): Promise<FileHandle> {
  const folder = await namingFile(tmpdir(), () => mkdtemp(join(tmpdir(), "goicp-")));
  return open(join(folder, "bag"), "a+", 0o600).finally(() => rm(folder, { recursive: true }));
}

/** rosbag2 can pack a whole file with zstd, which cannot be read out of order. The caller closes the unpacked file. */
export async function unpackFile(packed: ByteSource): Promise<FileHandle> {
  const scratch = await openScratch();
  const decoder = new Decompress((bytes) => appendFileSync(scratch.fd, bytes));
  let offset = 0;
  try {
    for (; offset < packed.size; offset += CHUNK_BYTES) {
      decoder.push(await packed.read(offset, CHUNK_BYTES), offset + CHUNK_BYTES >= packed.size);
    }
    return scratch;
  } catch (error) {
    await scratch.close();
    throw new InputError(`it cannot be unpacked into ${tmpdir()} from byte ${offset} on: ${messageOf(error)}.`, {
      cause: error,
    });
  }
}
