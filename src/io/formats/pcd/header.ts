import { InputError } from "../../../core/errors/input-error.js";
import type { Pose } from "../../../core/geometry/pose.js";
import { rotationFromQuaternion } from "../../../core/geometry/rotation.js";
import type { ByteSource } from "../bytes/byte-source.js";
import { type Scalar, SCALARS } from "../bytes/scalar.js";
import { numberWithAnyMark } from "../text/decimal-comma.js";
import { headerCount, headerError, type HeaderLine, type Position, readHeader } from "../text/lines.js";

export interface PcdField {
  /** In lower case. `_` is padding. */
  readonly name: string;
  readonly size: number;
  readonly count: number;
}

export interface PcdAxis extends PcdField {
  readonly scalar: Scalar;
}

export interface PcdHeader {
  readonly fields: readonly PcdField[];
  /** x, y and, unless the cloud is planar, z. */
  readonly axes: readonly PcdAxis[];
  readonly pointCount: number;
  readonly cloudFromSensor: Pose | undefined;
  readonly data: "ascii" | "binary" | "binary_compressed";
  readonly body: Position;
}

type Entries = ReadonlyMap<string, HeaderLine>;

function readFields(entries: Entries): Pick<PcdHeader, "fields" | "axes"> {
  const names = entries.get("FIELDS") ?? entries.get("COLUMNS");
  if (!names) throw new InputError("its PCD header has no FIELDS line.");
  // The oldest files leave these lines out, and hold single floats.
  const perField = (key: string, absent: string): HeaderLine => {
    const entry = entries.get(key) ?? { words: names.words.map(() => absent), line: names.line };
    if (entry.words.length === names.words.length) return entry;
    throw headerError(entry, `expected a value for each of the ${names.words.length - 1} fields`);
  };
  const [sizes, types, counts] = [perField("SIZE", "4"), perField("TYPE", "F"), perField("COUNT", "1")];
  const fields = names.words.slice(1).map((name, i) => ({
    name: name.toLowerCase(),
    size: headerCount(sizes, sizes.words[i + 1]),
    count: headerCount(counts, counts.words[i + 1]),
    type: types.words[i + 1].toUpperCase(),
  }));
  const axes = ["x", "y", "z"].flatMap((axis) => {
    const field = fields.find(({ name }) => name === axis);
    if (!field && axis === "z") return [];
    if (!field) throw headerError(names, `there is no field ${axis}`);
    if (field.count !== 1) throw headerError(counts, `the COUNT of ${axis} must be 1`);
    const scalar = (SCALARS as Partial<Record<string, Scalar>>)[`${field.type}${field.size}`];
    if (!scalar) throw headerError(types, `the TYPE and SIZE of ${axis} make no known kind of number`);
    return [{ ...field, scalar }];
  });
  return { fields, axes };
}

function readPointCount(entries: Entries): number {
  const [width, height = 1, points] = ["WIDTH", "HEIGHT", "POINTS"].map((key) => {
    const entry = entries.get(key);
    return entry && headerCount(entry, entry.words.at(1));
  });
  if (width && height && points !== undefined && width * height !== points) {
    throw headerError(entries.get("POINTS")!, `WIDTH times HEIGHT is ${width * height}, so the header is damaged`);
  }
  if (points !== undefined) return points;
  if (width === undefined) throw new InputError("its PCD header has neither a POINTS nor a WIDTH line.");
  return width * height;
}

function readViewpoint(entry: HeaderLine | undefined): Pose | undefined {
  if (!entry) return undefined;
  const numbers = entry.words.slice(1).map(numberWithAnyMark);
  const [tx, ty, tz, w, x, y, z] = numbers;
  // It does not bear on the points, so a meaningless one is no reason to refuse them.
  if (numbers.length !== 7 || !numbers.every(Number.isFinite) || Math.hypot(w, x, y, z) === 0) return undefined;
  return { rotation: rotationFromQuaternion({ x, y, z, w }), translation: [tx, ty, tz] };
}

export async function readPcdHeader(source: ByteSource): Promise<PcdHeader> {
  const { lines, body } = await readHeader(source, "DATA");
  const entries = new Map(lines.map((line) => [line.words[0].toUpperCase(), line]));
  const dataLine = lines[lines.length - 1];
  // pypcd4 has a second spelling for the same encoding.
  const data = dataLine.words.at(1)?.toLowerCase().replace("binaryscompressed", "binary_compressed");
  if (data !== "ascii" && data !== "binary" && data !== "binary_compressed") {
    throw headerError(dataLine, "expected ascii, binary or binary_compressed");
  }
  const cloudFromSensor = readViewpoint(entries.get("VIEWPOINT"));
  return { ...readFields(entries), pointCount: readPointCount(entries), cloudFromSensor, data, body };
}

export const bytesOf = (field: PcdField): number => field.size * field.count;
export const withoutPadding = (fields: readonly PcdField[]): PcdField[] => fields.filter(({ name }) => name !== "_");

/** The length of one point, and where each axis starts in it, in the units of `lengthOf`. */
export function layOut(
  fields: readonly PcdField[],
  axes: readonly PcdAxis[],
  lengthOf: (field: PcdField) => number,
): { length: number; starts: number[] } {
  const sum = (some: readonly PcdField[]): number => some.reduce((total, field) => total + lengthOf(field), 0);
  const indexOf = (axis: PcdAxis): number => fields.findIndex(({ name }) => name === axis.name);
  return { length: sum(fields), starts: axes.map((axis) => sum(fields.slice(0, indexOf(axis)))) };
}
