import { InputError } from "../../../core/errors/input-error.js";
import type { Points, Vec3 } from "../../../core/geometry/vector.js";

export interface PointField {
  readonly name: string;
  readonly offset: number;
  readonly datatype: number;
  readonly count: number;
}

/** The part of sensor_msgs/PointCloud2 that holds the points, whether it came over DDS or from a bag. */
export interface PointCloud2Layout {
  readonly height: number;
  readonly width: number;
  readonly fields: readonly PointField[];
  readonly is_bigendian: boolean;
  readonly point_step: number;
  readonly row_step: number;
  readonly data: Uint8Array;
}

export const FLOAT32 = 7;

type Read = (view: DataView, at: number, littleEndian: boolean) => number;

/** By the constants of sensor_msgs/PointField. */
export const DATATYPES: Partial<Record<number, { bytes: number; read: Read }>> = {
  1: { bytes: 1, read: (view, at) => view.getInt8(at) },
  2: { bytes: 1, read: (view, at) => view.getUint8(at) },
  3: { bytes: 2, read: (view, at, little) => view.getInt16(at, little) },
  4: { bytes: 2, read: (view, at, little) => view.getUint16(at, little) },
  5: { bytes: 4, read: (view, at, little) => view.getInt32(at, little) },
  6: { bytes: 4, read: (view, at, little) => view.getUint32(at, little) },
  7: { bytes: 4, read: (view, at, little) => view.getFloat32(at, little) },
  8: { bytes: 8, read: (view, at, little) => view.getFloat64(at, little) },
};

export function coordinate({ fields, point_step }: PointCloud2Layout, name: string): PointField & { read: Read } {
  const field = fields.find((f) => f.name === name) ?? fields.find((f) => f.name.toLowerCase() === name);
  if (!field) {
    throw new InputError(
      `The cloud has no field ${name}. Its fields are: ${fields.map((f) => f.name).join(", ") || "none"}.`,
    );
  }
  const type = DATATYPES[field.datatype];
  if (!type) throw new InputError(`The cloud's field ${name} has the unknown datatype ${field.datatype}.`);
  if (field.offset + type.bytes > point_step) {
    throw new InputError(
      `The cloud's field ${name} ends at byte ${field.offset + type.bytes}, past its point_step of ${point_step}.`,
    );
  }
  return { ...field, read: type.read };
}

export const isPlanar = ({ fields }: PointCloud2Layout): boolean => !fields.some(({ name }) => /^z$/i.test(name));

/** x, y and z. A planar cloud's z has no datatype, and reads as 0. */
export function axesOf(cloud: PointCloud2Layout): (PointField & { read: Read })[] {
  const [x, y] = [coordinate(cloud, "x"), coordinate(cloud, "y")];
  return [x, y, isPlanar(cloud) ? { ...x, name: "z", datatype: 0, read: () => 0 } : coordinate(cloud, "z")];
}

/** Drivers send a row_step of 0, or one left from before a filter, so it counts only when the data bears it out. */
export function bytesPerRow({ width, height, point_step, row_step, data }: PointCloud2Layout): number {
  const packed = width * point_step;
  if (data.length < packed * height) {
    throw new InputError(
      `The cloud has ${data.length} bytes, but ${width} x ${height} points of ${point_step} bytes need ${packed * height}.`,
    );
  }
  return row_step > packed && (height - 1) * row_step + packed <= data.length ? row_step : packed;
}

export function isReturn(x: number, y: number, z: number): boolean {
  const size = Math.abs(x) + Math.abs(y) + Math.abs(z);
  return size > 0 && size < Infinity;
}

/** For what nearly every driver sends: little-endian float32 in rows without padding. Its reads compile to plain loads. */
function decodeUsual({ width, height, point_step: pointStep, data }: PointCloud2Layout, offsets: Vec3): Points {
  const view = new DataView(data.buffer, data.byteOffset, data.byteLength);
  const points = new Float32Array(3 * width * height);
  const [xAt, yAt, zAt] = offsets;
  let length = 0;
  for (let at = 0, end = width * height * pointStep; at < end; at += pointStep) {
    const x = (points[length] = view.getFloat32(at + xAt, true));
    const y = (points[length + 1] = view.getFloat32(at + yAt, true));
    const z = (points[length + 2] = view.getFloat32(at + zAt, true));
    if (isReturn(x, y, z)) length += 3;
  }
  return points.subarray(0, length);
}

/** The cloud's returns, in order. Points that are not finite or are (0, 0, 0) are left out, whatever is_dense says. */
export function decodePointCloud2(cloud: PointCloud2Layout): Points {
  const { width, height, point_step: pointStep, data } = cloud;
  if (width * height === 0) return new Float32Array(0);
  const [fx, fy, fz] = axesOf(cloud);
  const rowStep = bytesPerRow(cloud);
  const little = !cloud.is_bigendian;
  const isFloat32 = [fx, fy, fz].every(({ datatype }) => datatype === FLOAT32);
  if (isFloat32 && little && rowStep === width * pointStep)
    return decodeUsual(cloud, [fx.offset, fy.offset, fz.offset]);
  const view = new DataView(data.buffer, data.byteOffset, data.byteLength);
  const points = new (isFloat32 ? Float32Array : Float64Array)(3 * width * height);
  let length = 0;
  for (let row = 0; row < height; row++) {
    for (let column = 0, at = row * rowStep; column < width; column++, at += pointStep) {
      const x = (points[length] = fx.read(view, at + fx.offset, little));
      const y = (points[length + 1] = fy.read(view, at + fy.offset, little));
      const z = (points[length + 2] = fz.read(view, at + fz.offset, little));
      if (isReturn(x, y, z)) length += 3;
    }
  }
  return points.subarray(0, length);
}
