import { InputError } from "../../../core/errors/input-error.js";
import type { Scalar } from "../bytes/scalar.js";
import { axisColumns, columnsOf } from "../text/column-names.js";
import { excerpt } from "../text/lines.js";
import { layOutElement, scalarOf } from "./element.js";
import { type ArrayHeader, sizeOf } from "./header.js";

/** Axis `a` of point `i` is at `axes[a].offset + i * stride` in the array's bytes. */
export interface ArrayLayout {
  readonly count: number;
  readonly bytes: number;
  readonly stride: number;
  readonly axes: readonly { readonly offset: number; readonly scalar: Scalar; readonly type: string }[];
  /** Whether x, y and z are only taken to be the first of more values. */
  readonly isGuessed: boolean;
  readonly doubt: string | undefined;
}

/** x, y, z, a colour, a normal and a label. */
const USUAL_VALUES = 10;
/** With more, both dimensions are long, as those of an image are. */
const MAX_VALUES = 63;

export const describeShape = (shape: readonly number[]): string =>
  shape.length > 1 ? shape.slice(0, 8).join(" x ") : `${sizeOf(shape)} values`;

/** Whether a point's values run along the last dimension or the first. */
function orient(shape: readonly number[]): { isLast: boolean; isSure: boolean } | undefined {
  const [first, last] = [shape[0], shape[shape.length - 1]];
  if (shape.length < 2 || shape.length > 4) return undefined;
  if (shape.length > 2) {
    // A stack of poses is N x 4 x 4 or N x 3 x 4.
    if (last <= USUAL_VALUES) return { isLast: true, isSure: last <= 3 || (first > 3 && shape[shape.length - 2] > 4) };
    return first >= 3 && first <= USUAL_VALUES ? { isLast: false, isSure: first === 3 && shape[1] > 4 } : undefined;
  }
  if (last <= 4) return { isLast: true, isSure: last <= 3 || first > 4 || first === 1 };
  if (first >= last) return last <= MAX_VALUES ? { isLast: true, isSure: last <= USUAL_VALUES } : undefined;
  if (first === 1) return last <= USUAL_VALUES ? { isLast: true, isSure: true } : undefined;
  return first <= USUAL_VALUES ? { isLast: false, isSure: first <= 4 && last > USUAL_VALUES } : undefined;
}

function layOutPlain({ shape, isFortran }: ArrayHeader, type: string): ArrayLayout {
  const scalar = scalarOf(type);
  const long = shape.filter((length) => length !== 1);
  // Dimensions of 1, as of a batch or of OpenCV's N x 1 x 3, move no value.
  const dimensions = long.length === 1 && shape.length > 1 && shape.at(-1) !== 1 ? [1, long[0]] : long;
  const subject = `array of ${describeShape(shape)}`;
  const way = orient(dimensions);
  if (!way) {
    const image = dimensions.length === 2 ? " A depth, range or grid image must be turned into points first." : "";
    throw new InputError(`it is an ${subject}, which is no list of points. Save an array of N x 3.${image}`);
  }
  if (dimensions.length > 2 && type.endsWith("u1")) {
    throw new InputError(`it is an ${subject} bytes: an image or a voxel grid. Save its points as an array of N x 3.`);
  }
  const width = dimensions[way.isLast ? dimensions.length - 1 : 0];
  const count = width === 0 ? 0 : sizeOf(shape) / width;
  const isInterleaved = way.isLast !== isFortran;
  const axes = [0, 1, 2]
    .slice(0, Math.max(2, width))
    .map((axis) => ({ offset: axis * scalar.size * (isInterleaved ? 1 : count), scalar, type }));
  const doubt =
    `Its ${subject} was read as ${count} points of ${width} values, of which the first are the coordinates. ` +
    "If that is wrong, save an array of N x 3.";
  return {
    count,
    bytes: count * width * scalar.size,
    stride: scalar.size * (isInterleaved ? width : 1),
    axes,
    isGuessed: width > 3,
    doubt: way.isSure ? undefined : doubt,
  };
}

/** Fails with the cause when the array is no cloud. */
export function layOutArray(header: ArrayHeader): ArrayLayout {
  const { bytes, values } = layOutElement(header.type);
  if (typeof header.type === "string") return layOutPlain(header, header.type);
  const names = values.map(({ name }) => name.toLowerCase());
  const columns = names.map((name) => columnsOf(name, "\t")[0] ?? { name, unit: undefined });
  const axes = axisColumns(columns);
  if (!axes) {
    throw new InputError(`its fields, ${excerpt(names.join(" "))}, name no x and y. Rename them, or save N x 3.`);
  }
  const chosen = axes.map((column) => values[column]);
  const { unit } = columns[axes[0]];
  const unitDoubt = unit && `Its fields give a unit of ${unit}, but coordinates are taken as metres.`;
  const count = sizeOf(header.shape);
  return {
    count,
    bytes: count * bytes,
    stride: bytes,
    axes: chosen.map(({ offset, type }) => ({ offset, type, scalar: scalarOf(type) })),
    isGuessed: false,
    doubt: chosen.length === 2 && values.length > 2 ? "It has no field z, so it was read as planar." : unitDoubt,
  };
}
