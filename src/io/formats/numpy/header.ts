import { InputError } from "../../../core/errors/input-error.js";
import { type ByteSource, textOf } from "../bytes/byte-source.js";
import { CHUNK_BYTES, Cursor } from "../bytes/cursor.js";
import { type Literal, parseLiteral } from "./literal.js";

export interface ArrayHeader {
  /** NumPy's `descr`: a string such as `<f4`, or a list of fields. */
  readonly type: Literal;
  readonly shape: readonly number[];
  readonly isFortran: boolean;
  readonly bodyOffset: number;
}

const LENGTH_AT = 8;
const MAX_DIMENSIONS = 64;
/** The most that `readArrayHeader` reads. */
export const MAX_HEADER_BYTES = CHUNK_BYTES;

export const isShape = (value: Literal | undefined): value is number[] =>
  Array.isArray(value) && value.length <= MAX_DIMENSIONS && value.every(Number.isSafeInteger);

export const sizeOf = (shape: readonly number[]): number =>
  shape.includes(0) ? 0 : shape.reduce((product, length) => product * length, 1);

export async function readArrayHeader(source: ByteSource): Promise<ArrayHeader> {
  const cursor = new Cursor(source);
  await cursor.need(LENGTH_AT + 4, "its header");
  const version = cursor.view.getUint8(6);
  if (version < 1 || version > 3) throw new InputError(`it is NumPy of version ${version}, and only 1 to 3 are read.`);
  const start = LENGTH_AT + (version === 1 ? 2 : 4);
  const length = version === 1 ? cursor.view.getUint16(LENGTH_AT, true) : cursor.view.getUint32(LENGTH_AT, true);
  const bodyOffset = start + length;
  if (bodyOffset > MAX_HEADER_BYTES && bodyOffset <= source.size) {
    throw new InputError("its header is over the limit of 1 MiB. Save only x, y and z.");
  }
  await cursor.need(bodyOffset, "its header");
  const entries = parseLiteral(textOf(cursor.bytes.subarray(start, bodyOffset))) ?? [];
  const [type, shape, isFortran] = ["descr", "shape", "fortran_order"].map((key) =>
    entries.find((_, at) => at % 2 === 1 && entries[at - 1] === key),
  );
  if (type === undefined || !isShape(shape) || typeof isFortran !== "boolean") {
    throw new InputError(`its header is damaged: bytes ${start} to ${bodyOffset} give no type, shape and order.`);
  }
  return { type, shape, isFortran, bodyOffset };
}
