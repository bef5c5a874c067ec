// Messages that list their points one by one: sensor_msgs/PointCloud, and Livox's CustomMsg.
import { FLOAT32, type PointCloud2Layout, type PointField } from "./point-cloud2.js";

export interface ListedPoint {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly offset_time?: number;
}

const POINT_BYTES = 16;
const UINT32 = 6;

/** Nanoseconds from the stamp, then the coordinates. */
export const TIMED_FIELDS: readonly PointField[] = ["offset_time", "x", "y", "z"].map((name, i) => ({
  name,
  offset: 4 * i,
  datatype: i === 0 ? UINT32 : FLOAT32,
  count: 1,
}));

export function cloudFromList(points: readonly ListedPoint[]): PointCloud2Layout {
  const data = new Uint8Array(POINT_BYTES * points.length);
  const view = new DataView(data.buffer);
  points.forEach(({ x, y, z, offset_time = 0 }, i) => {
    view.setUint32(POINT_BYTES * i, Number(offset_time), true);
    view.setFloat32(POINT_BYTES * i + 4, x, true);
    view.setFloat32(POINT_BYTES * i + 8, y, true);
    view.setFloat32(POINT_BYTES * i + 12, z, true);
  });
  const layout = { width: points.length, height: 1, point_step: POINT_BYTES, row_step: data.length };
  return { ...layout, is_bigendian: false, fields: TIMED_FIELDS, data };
}
