import { FLOAT32 } from "../../io/formats/messages/point-cloud2.js";
import type { Points } from "../../core/geometry/vector.js";
import type { Header, PointCloud2 } from "./types.js";

export function messageFromPoints(header: Header, points: Points): PointCloud2 {
  const data = new Uint8Array(new Float32Array(points).buffer);
  return {
    header,
    height: 1,
    width: points.length / 3,
    fields: ["x", "y", "z"].map((name, axis) => ({ name, offset: 4 * axis, datatype: FLOAT32, count: 1 })),
    is_bigendian: false,
    point_step: 12,
    row_step: data.length,
    data,
    is_dense: points.every(Number.isFinite),
  };
}
