import { InputError } from "../../../../core/errors/input-error.js";
import { viewOf } from "../../bytes/byte-source.js";
import { type Scalar, SCALARS } from "../../bytes/scalar.js";
import type { Mapping } from "../../yaml/yaml.js";
import { checkTriangleCount } from "../mesh.js";
import type { Gltf } from "./container.js";
import { damaged, entryOf, mappingOf, wholeNumberOf } from "./json.js";

/** By OpenGL's number for each, with the value that stands for 1 when it is normalized. */
const COMPONENTS = new Map<unknown, readonly [Scalar, number]>([
  [5120, [SCALARS.I1, 127]],
  [5121, [SCALARS.U1, 255]],
  [5122, [SCALARS.I2, 32767]],
  [5123, [SCALARS.U2, 65535]],
  [5125, [SCALARS.U4, 1]],
  [5126, [SCALARS.F4, 1]],
]);

/** `count` items of `width` numbers each, from the place and of the type that `from` gives. */
function readItems({ json, buffers }: Gltf, from: Mapping, count: number, width: number): Float64Array {
  const component = COMPONENTS.get(from.componentType);
  if (!component) throw damaged("an accessor has no known componentType");
  const [{ size, read }, full] = component;
  const view = entryOf(json, "bufferViews", from.bufferView);
  const buffer = buffers.at(wholeNumberOf(view, "buffer")) ?? damaged("a bufferView has no buffer");
  if (buffer instanceof InputError) throw buffer;
  const start = wholeNumberOf(view, "byteOffset", 0);
  const data = viewOf(buffer.subarray(start, start + wholeNumberOf(view, "byteLength")));
  const [offset, stride] = [wholeNumberOf(from, "byteOffset", 0), wholeNumberOf(view, "byteStride", 0) || width * size];
  if (stride < width * size || offset + (count - 1) * stride + width * size > data.byteLength) {
    throw damaged(`a bufferView of ${data.byteLength} bytes does not hold the ${count} items of its accessor`);
  }
  const values = new Float64Array(count * width);
  for (let i = 0; i < values.length; i++) {
    values[i] = read(data, offset + Math.floor(i / width) * stride + (i % width) * size, true);
  }
  return from.normalized === true ? values.map((value) => Math.max(-1, value / full)) : values;
}

function applySparse(gltf: Gltf, accessor: Mapping, values: Float64Array, width: number): void {
  const sparse = mappingOf(accessor.sparse);
  const count = wholeNumberOf(sparse, "count");
  const changes = readItems(gltf, { ...accessor, byteOffset: 0, ...mappingOf(sparse.values) }, count, width);
  readItems(gltf, mappingOf(sparse.indices), count, 1).forEach((index, i) => {
    if (!(index >= 0 && (index + 1) * width <= values.length)) throw damaged(`a sparse accessor has no item ${index}`);
    values.set(changes.subarray(i * width, (i + 1) * width), index * width);
  });
}

export type AccessorReader = (index: unknown, width: 1 | 3 | 4) => Float64Array;

/** Reads each accessor once, however many primitives share it. */
export function accessorReader(gltf: Gltf): AccessorReader {
  const known = new Map<Mapping, Float64Array>();
  let items = 0;
  return (index, width) => {
    const accessor = entryOf(gltf.json, "accessors", index);
    const type = width === 1 ? "SCALAR" : `VEC${width}`;
    if (accessor.type !== type) throw damaged(`accessor ${Number(index)} is not of type ${type}`);
    const before = known.get(accessor);
    if (before) return before;
    if (accessor.bufferView === undefined) {
      throw new InputError(
        `its accessor ${Number(index)} has no data of its own. Export it without compression or sparse accessors.`,
      );
    }
    const count = wholeNumberOf(accessor, "count");
    const values = readItems(gltf, accessor, count, width);
    // Accessors may overlap, so the file's size is no bound. A triangle takes at most three indices and three vertices.
    checkTriangleCount((items += count) / 6);
    if (accessor.sparse !== undefined) applySparse(gltf, accessor, values, width);
    known.set(accessor, values);
    return values;
  };
}
