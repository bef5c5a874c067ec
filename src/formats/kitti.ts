import { InputError } from "../errors/input-error.js";
import { viewOf } from "./bytes/byte-source.js";
import { Cursor } from "./bytes/cursor.js";
import { readRecords } from "./bytes/records.js";
import { SCALARS } from "./bytes/scalar.js";
import type { CloudFormat } from "./cloud.js";
import { PointCollector } from "./point-collector.js";

/** Little-endian float32 for x, y, z and intensity. nuScenes, under the same file ending, adds the ring. */
const LAYOUTS = [
  { format: "KITTI bin", floats: 4 },
  { format: "nuScenes bin", floats: 5 },
];
const CHECKED_BYTES = 1 << 18;
const MAX_INTENSITY = 65535;
const MAX_RANGE_M = 1e7;

/** Any other layout soon puts a negative coordinate, or half of a float64, where it cannot be. */
function fits(head: Uint8Array, floats: number): boolean {
  const view = viewOf(head);
  for (let i = 0; i < Math.floor(head.length / 4); i++) {
    const [value, column] = [view.getFloat32(4 * i, true), i % floats];
    if (column < 3 && Number.isFinite(value) && Math.abs(value) > MAX_RANGE_M) return false;
    if (column >= 3 && (value < 0 || value > MAX_INTENSITY)) return false;
    if (column === 4 && !Number.isInteger(value)) return false;
  }
  return true;
}

/** It has no header, so it is told by its name, by not being text, and by its values. */
export const KITTI: CloudFormat = {
  recognises: (head, name) => /\.bin$/i.test(name) && /[^\s -~]/.test(head.slice(0, 64)),
  async read(source) {
    const head = await source.read(0, CHECKED_BYTES);
    const layout = LAYOUTS.find(({ floats }) => source.size % (4 * floats) === 0 && fits(head, floats));
    if (!layout) {
      const cause = source.size % 16 === 0 ? "its values are not" : `its ${source.size} bytes are not whole records of`;
      throw new InputError(`it is cut short or is no KITTI scan: ${cause} x, y, z and intensity in float32.`);
    }
    const stride = 4 * layout.floats;
    const axes = [0, 4, 8].map((offset) => ({ offset, scalar: SCALARS.F4 }));
    const points = new PointCollector();
    await readRecords(new Cursor(source), source.size / stride, { stride, littleEndian: true, axes }, points);
    return points.finish(layout.format, true);
  },
};
