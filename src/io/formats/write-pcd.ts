import type { Points } from "../../core/geometry/vector.js";

/** Far below any range sensor's noise. float32 keeps it out to 256 m from the origin. */
const MAX_ROUNDING_M = 1e-5;

/** The bytes of a binary PCD file: float32, which every tool reads, unless that would move a point. */
export function encodePcd(points: Points): Uint8Array {
  const count = points.length / 3;
  const size = points.some((value) => Math.abs(Math.fround(value) - value) > MAX_ROUNDING_M) ? 8 : 4;
  const lines = [
    "# .PCD v0.7",
    "VERSION 0.7",
    "FIELDS x y z",
    `SIZE ${size} ${size} ${size}`,
    "TYPE F F F",
    "COUNT 1 1 1",
    `WIDTH ${count}`,
    "HEIGHT 1",
    "VIEWPOINT 0 0 0 1 0 0 0",
    `POINTS ${count}`,
    "DATA binary",
  ];
  const header = new TextEncoder().encode(`${lines.join("\n")}\n`);
  const bytes = new Uint8Array(header.length + size * points.length);
  bytes.set(header);
  const body = new DataView(bytes.buffer, header.length);
  for (let i = 0; i < points.length; i++) {
    if (size === 8) body.setFloat64(8 * i, points[i], true);
    else body.setFloat32(4 * i, points[i], true);
  }
  return bytes;
}
