import { Readable } from "node:stream";
import { crc32 } from "node:zlib";
import yauzl from "yauzl";
import { InputError, messageOf } from "../../../core/errors/input-error.js";
import type { ByteSource } from "../bytes/byte-source.js";
import { CHUNK_BYTES } from "../bytes/cursor.js";
import { excerpt } from "../text/lines.js";

export interface Member {
  readonly name: string;
  readonly size: number;
  /** Its first `length` bytes. When those are all, their checksum is checked. */
  unpack(length: number): Promise<Uint8Array>;
}

const MAX_MEMBERS = 1000;
const DEFLATE_BEST_RATIO = 1032;

class SourceReader extends yauzl.RandomAccessReader {
  constructor(private readonly source: ByteSource) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.pieces(start, Math.min(end, this.source.size)), { objectMode: false });
  }

  private async *pieces(start: number, end: number): AsyncGenerator<Uint8Array> {
    for (let at = start; at < end; at += CHUNK_BYTES) yield await this.source.read(at, Math.min(CHUNK_BYTES, end - at));
  }
}

async function asInputError<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`its zip archive is cut short or damaged: ${excerpt(messageOf(error))}.`, { cause: error });
  }
}

async function unpack(zip: yauzl.ZipFile, entry: yauzl.Entry, length: number): Promise<Uint8Array> {
  const { compressedSize, uncompressedSize } = entry;
  if (uncompressedSize > DEFLATE_BEST_RATIO * compressedSize) throw new Error("a member's size is impossible");
  const bytes = new Uint8Array(Math.min(length, uncompressedSize));
  let filled = 0;
  for await (const piece of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Uint8Array>) {
    bytes.set(piece.subarray(0, bytes.length - filled), filled);
    filled += piece.length;
    if (filled >= bytes.length) break;
  }
  if (bytes.length === uncompressedSize && crc32(bytes) !== entry.crc32) throw new Error("a checksum is wrong");
  return bytes;
}

export function listMembers(source: ByteSource): Promise<Member[]> {
  return asInputError(async () => {
    const zip = await yauzl.fromRandomAccessReaderPromise(new SourceReader(source), source.size, { autoClose: false });
    if (zip.entryCount > MAX_MEMBERS) {
      throw new InputError(`it holds more than the limit of ${MAX_MEMBERS} arrays. Save the points alone.`);
    }
    const members: Member[] = [];
    for await (const entry of zip.eachEntry()) {
      const { fileName: name, uncompressedSize: size } = entry;
      members.push({ name, size, unpack: (length) => asInputError(() => unpack(zip, entry, length)) });
    }
    return members;
  });
}
