import { InputError } from "../../../core/errors/input-error.js";
import type { ByteSource } from "../bytes/byte-source.js";
import { FLOAT16, type Scalar, SCALARS } from "../bytes/scalar.js";
import { headerCount, headerError, type HeaderLine, type Position, readHeader } from "../text/lines.js";

export interface PlyProperty {
  readonly scalar: Scalar;
  /** Present for a list: the type of the length that comes before its items. */
  readonly length?: Scalar;
  /** 0, 1 or 2 for a vertex's x, y or z, and else -1. */
  readonly axis: number;
  /** For the list of the vertices of a face or of triangle strips. */
  readonly isCorners?: boolean;
}

export interface PlyElement {
  /** As it is named in a message. */
  readonly name: string;
  readonly count: number;
  readonly properties: PlyProperty[];
}

export interface PlyHeader {
  readonly encoding: (typeof ENCODINGS)[number];
  /** In the order of the body. Those that take no room in it are left out. */
  readonly elements: readonly PlyElement[];
  readonly vertex: PlyElement;
  readonly body: Position;
}

const ENCODINGS = ["ascii", "binary_little_endian", "binary_big_endian"] as const;
const { I1, U1, I2, U2, I4, U4, I8, U8, F4, F8 } = SCALARS;
const TYPES = new Map<string, Scalar>(
  Object.entries({
    ...{ char: I1, uchar: U1, short: I2, ushort: U2, int: I4, uint: U4, float: F4, double: F8 },
    ...{ int8: I1, uint8: U1, int16: I2, uint16: U2, int32: I4, uint32: U4, int64: I8, uint64: U8 },
    ...{ float32: F4, float64: F8 },
    // Not of the standard, but written from the names of NumPy's and C's types.
    ...{ bool: U1, boolean: U1, bool8: U1, byte: U1, ubyte: U1, long: I8, ulong: U8, longlong: I8, ulonglong: U8 },
    ...{ half: FLOAT16, float16: FLOAT16 },
  }),
);

function readProperty(line: HeaderLine, element: PlyElement | undefined): void {
  if (!element) throw headerError(line, "a property must follow an element");
  const words = line.words.map((word) => word.toLowerCase());
  const typeAt = (index: number): Scalar => {
    const scalar = TYPES.get(words.at(index)?.replace(/_t$/, "") ?? "");
    if (!scalar || index + 1 >= words.length) throw headerError(line, "expected a known type and a name");
    return scalar;
  };
  if (words[1] === "list") {
    const isCorners = /^(face|tristrips)$/.test(element.name) && /^vert(ex|ices)(_?ind\w*)?$/.test(words[4]);
    element.properties.push({ length: typeAt(2), scalar: typeAt(3), axis: -1, isCorners });
    return;
  }
  const axis = element.name === "vertex" ? ["x", "y", "z"].indexOf(words.slice(2).join(" ")) : -1;
  if (axis >= 0 && hasAxis(element, axis)) throw headerError(line, "the vertices already have this property");
  element.properties.push({ scalar: typeAt(1), axis });
}

export const hasAxis = (element: PlyElement, axis: number): boolean => element.properties.some((p) => p.axis === axis);

export const hasFaces = ({ elements }: PlyHeader): boolean =>
  elements.some(({ properties }) => properties.some((p) => p.isCorners));

/** Takes the vertices of each face. */
export type FaceVisitor = (element: PlyElement, corners: readonly number[]) => void;

export async function readPlyHeader(source: ByteSource): Promise<PlyHeader> {
  const { lines, body } = await readHeader(source, "end_header");
  const elements: PlyElement[] = [];
  let encoding: PlyHeader["encoding"] | undefined;
  for (const line of lines.slice(1, -1)) {
    const [keyword, value = ""] = line.words.map((word) => word.toLowerCase());
    if (keyword === "format") {
      encoding = ENCODINGS.find((known) => known === value);
      if (!encoding) throw headerError(line, `expected one of ${ENCODINGS.join(", ")}`);
    } else if (keyword === "element") {
      elements.push({ name: value.replace(/\W/g, "?"), count: headerCount(line, line.words.at(2)), properties: [] });
    } else if (keyword === "property") {
      readProperty(line, elements.at(-1));
    } else if (elements.length > 0 && !/^(comment|obj_info|#)/.test(keyword)) {
      // Some exporters sign the header without the word "comment". Among the elements it could be a lost property.
      throw headerError(line, "this is not a line of a PLY header");
    }
  }
  if (!encoding) throw new InputError("its PLY header has no format line.");
  const [vertex, second] = elements.filter(({ name }) => name === "vertex");
  if (!vertex || second) throw new InputError("its PLY header must have exactly one vertex element.");
  if (!hasAxis(vertex, 0) || !hasAxis(vertex, 1)) throw new InputError("its vertices have no x and y properties.");
  const stored = elements.filter(({ count, properties }) => count > 0 && properties.length > 0);
  return { encoding, elements: stored, vertex, body };
}
