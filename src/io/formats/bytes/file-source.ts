import { type FileHandle, open } from "node:fs/promises";
import { namingFile } from "../../../core/errors/file-error.js";
import { InputError } from "../../../core/errors/input-error.js";
import { type ByteSource, sourceOfBytes } from "./byte-source.js";

export async function sourceOfFile(file: FileHandle): Promise<ByteSource> {
  const stats = await file.stat();
  if (stats.isDirectory()) throw new InputError("it is a folder, not a file.");
  // A pipe has no size and cannot be read twice.
  if (stats.isFIFO()) return sourceOfBytes(await file.readFile());
  if (!stats.isFile()) throw new InputError("it is a device, not a file.");
  return {
    size: stats.size,
    async read(offset, length) {
      const bytes = new Uint8Array(Math.max(0, Math.min(length, stats.size - offset)));
      for (let filled = 0; filled < bytes.length;) {
        const { bytesRead } = await file.read(bytes, filled, bytes.length - filled, offset + filled);
        if (bytesRead === 0) throw new InputError(`it was cut at byte ${offset + filled} while it was being read.`);
        filled += bytesRead;
      }
      return bytes;
    },
  };
}

/** Keeps the file open while `use` runs. Errors name the file. */
export function withFile<T>(path: string, use: (source: ByteSource) => Promise<T>): Promise<T> {
  return namingFile(path, async () => {
    const file = await open(path);
    try {
      return await use(await sourceOfFile(file));
    } finally {
      await file.close();
    }
  });
}

/** As `withFile`, for a reader that yields as it goes. The file is closed when the loop over it ends. */
export async function* streamFile<T>(path: string, use: (source: ByteSource) => AsyncIterator<T>): AsyncGenerator<T> {
  const file = await namingFile(path, () => open(path));
  try {
    const items = await namingFile(path, async () => use(await sourceOfFile(file)));
    for (;;) {
      const next = await namingFile(path, () => items.next());
      if (next.done) return;
      yield next.value;
    }
  } finally {
    await file.close();
  }
}
