import { viewOf } from "../../bytes/byte-source.js";

/** Floats, which bags do not use, are null. So is a column that is the row's id. */
export type Value = bigint | string | Uint8Array | null;

/** By serial type, below those of text and blobs. */
const FIXED_BYTES = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0];

/** The value, and the place after it. */
export function varintAt(view: DataView, at: number): [number, number] {
  let value = 0;
  for (let i = 0; i < 8; i++) {
    const byte = view.getUint8(at + i);
    value = 128 * value + (byte & 127);
    if (byte < 128) return [value, at + i + 1];
  }
  return [256 * value + view.getUint8(at + 8), at + 9];
}

function valueOf(type: number, bytes: Uint8Array): Value {
  if (type >= 12) return type % 2 === 0 ? bytes : new TextDecoder().decode(bytes);
  if (type === 8 || type === 9) return BigInt(type - 8);
  if (type === 0 || type > 6) return null;
  return BigInt.asIntN(
    8 * bytes.length,
    bytes.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n),
  );
}

/** The first `count` columns of a record. Throws a `RangeError` when they do not lie within it. */
export function valuesOf(record: Uint8Array, count = Infinity): Value[] {
  const view = viewOf(record);
  const [headerBytes, firstType] = varintAt(view, 0);
  const values: Value[] = [];
  for (let typeAt = firstType, at = headerBytes; typeAt < headerBytes && values.length < count;) {
    const [type, next] = varintAt(view, typeAt);
    const end = at + (FIXED_BYTES.at(type) ?? Math.floor((type - 12) / 2));
    if (end > record.length) throw new RangeError("a column ends after its row");
    values.push(valueOf(type, record.subarray(at, end)));
    [typeAt, at] = [next, end];
  }
  return values;
}
