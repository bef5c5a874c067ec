// A ROS 1 bag is a run of records, each a header of named fields and then data: http://wiki.ros.org/Bags/Format/2.0
import { InputError, messageOf } from "../../../../core/errors/input-error.js";
import type { Cursor } from "../../bytes/cursor.js";
import { NS_PER_S } from "../stamp.js";
import { MAX_RECORD_BYTES } from "../storage.js";

export const OP = { message: 2, bagHeader: 3, chunk: 5, chunkInfo: 6, connection: 7 } as const;

const LENGTH_BYTES = 4;
const EQUALS_SIGN = 0x3d;

/** Bytes that break the format. A good bag that cannot be read gives an `InputError` instead. */
export class Damage extends Error {}

export function damageAt(offset: number, error: unknown): InputError {
  if (error instanceof InputError) return error;
  return new InputError(`it is damaged near byte ${offset}: ${messageOf(error).slice(0, 200)}.`, { cause: error });
}

/** The bytes that follow their own length at `at`. */
function sizedAt(bytes: Buffer, at: number): Buffer {
  const start = at + LENGTH_BYTES;
  const end = start > bytes.length ? Infinity : start + bytes.readUInt32LE(at);
  if (end > bytes.length) throw new Damage("a length points past the end of its record or chunk");
  return bytes.subarray(start, end);
}

export class Fields {
  private readonly values = new Map<string, Buffer>();

  constructor(bytes: Buffer) {
    for (let at = 0; at < bytes.length;) {
      const field = sizedAt(bytes, at);
      const split = field.indexOf(EQUALS_SIGN);
      if (split < 0) throw new Damage("a field has no name");
      this.values.set(field.toString("latin1", 0, split), field.subarray(split + 1));
      at += LENGTH_BYTES + field.length;
    }
  }

  /** Empty when there is no such field. */
  text(name: string): string {
    return this.values.get(name)?.toString() ?? "";
  }

  number(name: string, bytes: 1 | 4 | 8): number {
    const value = this.sized(name, bytes);
    return bytes === 8 ? Number(value.readBigUInt64LE()) : value.readUIntLE(0, bytes);
  }

  timeNs(name: string): bigint {
    const value = this.sized(name, 8);
    return BigInt(value.readUInt32LE(0)) * NS_PER_S + BigInt(value.readUInt32LE(4));
  }

  private sized(name: string, bytes: number): Buffer {
    const value = this.values.get(name);
    if (value?.length !== bytes) throw new Damage(`a record lacks its field ${name}`);
    return value;
  }
}

export interface BagRecord {
  readonly op: number;
  readonly fields: Fields;
  readonly data: Buffer;
}

export function* recordsIn(chunk: Uint8Array): Generator<BagRecord, undefined> {
  const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
  for (let at = 0; at < bytes.length;) {
    const header = sizedAt(bytes, at);
    const data = sizedAt(bytes, at + LENGTH_BYTES + header.length);
    const fields = new Fields(header);
    yield { op: fields.number("op", 1), fields, data };
    at += 2 * LENGTH_BYTES + header.length + data.length;
  }
}

export function checkLimit(bytes: number, offset: number): void {
  if (bytes <= MAX_RECORD_BYTES) return;
  throw new InputError(`its record at byte ${offset} takes ${bytes} bytes, and the limit is 1 GiB.`);
}

export async function nextRecord(cursor: Cursor): Promise<BagRecord> {
  const need = (bytes: number): Promise<void> => {
    if (bytes > cursor.remaining) throw new Damage("a record runs past the end of the file");
    checkLimit(bytes, cursor.offset);
    return cursor.need(bytes, "a record");
  };
  let length = 0;
  for (let part = 0; part < 2; part++) {
    await need(length + LENGTH_BYTES);
    length += LENGTH_BYTES + cursor.view.getUint32(cursor.at + length, true);
  }
  await need(length);
  const [record] = recordsIn(cursor.bytes.subarray(cursor.at, cursor.at + length));
  cursor.at += length;
  return record;
}
