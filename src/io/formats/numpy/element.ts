import { InputError } from "../../../core/errors/input-error.js";
import { FLOAT16, type Scalar, SCALARS } from "../bytes/scalar.js";
import { excerpt } from "../text/lines.js";
import { isShape, sizeOf } from "./header.js";
import type { Literal } from "./literal.js";

export interface Value {
  /** Such as `position.x`. Empty in an array without fields. */
  readonly name: string;
  readonly offset: number;
  /** As NumPy writes it, such as `<f4`. */
  readonly type: string;
}

const TYPE = /^[<>|=]?([a-zA-Z])(\d*)(\[\w+\])?$/;
const VECTOR_NAME = /^(xyz?|pos|position|points?|coords?|coordinates)$/i;

const NUMBERS: Partial<Record<string, Scalar>> = { ...SCALARS, F2: FLOAT16 };

/** Each field has a byte order of its own, so the scalar keeps it. */
export function scalarOf(type: string): Scalar {
  const code = /[fiu]\d$/.exec(type)?.[0];
  const scalar = code && NUMBERS[code.toUpperCase()];
  if (!scalar) {
    throw new InputError(`its values are of the type ${excerpt(type)}. Save the points with .astype("float64").`);
  }
  const littleEndian = !type.startsWith(">");
  return { size: scalar.size, read: (view, at) => scalar.read(view, at, littleEndian) };
}

function bytesOf(type: string): number {
  const match = TYPE.exec(type);
  if (!match) throw new InputError(`its header gives the unknown type ${excerpt(type)}.`);
  if (match[1] === "O") {
    throw new InputError(
      "it holds pickled Python objects, which are never loaded, as they can run code. " +
        "Save the points as an N x 3 array of numbers.",
    );
  }
  return Number(match[2]) * (match[1] === "U" ? 4 : 1);
}

/** The size of an array's element, and those values in it that could be coordinates. */
export function layOutElement(type: Literal, name = "", offset = 0): { bytes: number; values: Value[] } {
  if (typeof type === "string") return { bytes: bytesOf(type), values: [{ name, offset, type }] };
  const fields = Array.isArray(type) ? type : [type];
  let bytes = 0;
  const values = fields.flatMap((field) => {
    const [label, inner, shape = []] = Array.isArray(field) ? (field as (Literal | undefined)[]) : [];
    // A field with a title is labelled with both.
    const own = Array.isArray(label) ? label.at(1) : label;
    if (typeof own !== "string" || inner === undefined || !isShape(shape)) {
      throw new InputError("its header is damaged: a field has no name, type or shape.");
    }
    const one = layOutElement(inner, name ? `${name}.${own}` : own, offset + bytes);
    const count = sizeOf(shape);
    bytes += count * one.bytes;
    if (count === 1) return one.values;
    if (typeof inner !== "string" || !VECTOR_NAME.test(own) || count > 4) return [];
    const start = one.values[0].offset;
    return [..."xyz"].slice(0, count).map((axis, at) => ({ name: axis, offset: start + at * one.bytes, type: inner }));
  });
  return { bytes, values };
}
