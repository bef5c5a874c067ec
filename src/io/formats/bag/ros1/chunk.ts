import { InputError } from "../../../../core/errors/input-error.js";
import { bz2Decompressor, chunkDecompressors } from "../decompress.js";
import { type BagRecord, checkLimit, Damage, OP } from "./records.js";

/** A few seconds of a LiDAR. */
const MAX_KEPT_BYTES = 32 << 20;

/** The bytes of the records within the chunk at `offset`. */
export async function unpackChunk({ op, fields, data }: BagRecord, offset: number): Promise<Uint8Array> {
  if (op !== OP.chunk) throw new Damage("its index points to something that is no chunk");
  const [compression, size] = [fields.text("compression"), fields.number("size", 4)];
  if (compression === "none") return data;
  if (!/^\w{1,20}$/.test(compression)) throw new Damage("a chunk does not say how it is packed");
  checkLimit(size, offset);
  const unpackers = await chunkDecompressors();
  if (Object.hasOwn(unpackers, compression)) return unpackers[compression](data, BigInt(size));
  if (compression === "bz2") return (await bz2Decompressor())(data, BigInt(size));
  throw new InputError(`its chunk at byte ${offset} is packed with ${compression}, and only lz4 and bz2 are read.`);
}

/** TF is read a little ahead of the scans, from the same chunks, and bz2 is too slow to unpack them twice. */
export class RecentChunks {
  private readonly kept = new Map<number, Uint8Array>();
  private keptBytes = 0;

  clear(): void {
    this.kept.clear();
    this.keptBytes = 0;
  }

  async unpack(record: BagRecord, offset: number): Promise<Uint8Array> {
    const bytes = this.kept.get(offset) ?? (await unpackChunk(record, offset));
    if (record.fields.text("compression") !== "bz2" || this.kept.has(offset)) return bytes;
    this.kept.set(offset, bytes);
    this.keptBytes += bytes.length;
    for (const [oldest, { length }] of this.kept) {
      if (this.keptBytes <= MAX_KEPT_BYTES) break;
      this.kept.delete(oldest);
      this.keptBytes -= length;
    }
    return bytes;
  }
}
