import { boundsOf } from "../../../core/geometry/statistics.js";
import { Cursor } from "../bytes/cursor.js";
import { readRecords, type RecordLayout } from "../bytes/records.js";
import type { CloudFormat } from "../cloud.js";
import { PointCollector } from "../point-collector.js";
import { type LasHeader, readHeader } from "./header.js";
import { checkUnits } from "./units.js";

/** Every point format starts with x, y and z as scaled 32-bit integers. */
function layoutOf({ recordBytes, scale, offset }: LasHeader): RecordLayout {
  const axes = [0, 1, 2].map((axis) => ({
    offset: 4 * axis,
    scalar: { size: 4, read: (view: DataView, at: number) => view.getInt32(at, true) * scale[axis] + offset[axis] },
  }));
  return { stride: recordBytes, littleEndian: true, axes };
}

const hasBounds = ({ min, max }: LasHeader): boolean => [...min, ...max].some((bound) => bound !== 0);

/** LAZ has no checksum, so this is also the only sign of damage within its points. */
function exceedsBounds(points: Float64Array, { min, max, scale }: LasHeader): boolean {
  const found = boundsOf(points);
  return scale.some(
    (step, axis) => Math.max(min[axis] - found.min[axis], found.max[axis] - max[axis]) > 2 * Math.abs(step),
  );
}

export const LAS: CloudFormat = {
  recognises: (head) => head.startsWith("LASF"),
  async read(source) {
    const header = await readHeader(source);
    const { version, isCompressed, count, recordBytes, pointsAt, pointsEnd } = header;
    const points = new PointCollector();
    // Before the points where the header allows, so that a refusal comes at once.
    if (hasBounds(header)) for (const doubt of checkUnits(header.records, header)) points.warn(doubt);
    if (isCompressed) {
      const { readLazPoints } = await import("./laz.js");
      await readLazPoints(source, header, layoutOf(header), points);
    } else {
      await readRecords(new Cursor({ ...source, size: pointsEnd }, pointsAt), count, layoutOf(header), points);
      const spare = Math.floor((pointsEnd - pointsAt) / recordBytes) - count;
      if (spare > 0)
        points.warn(`Its header counts ${count} points, but it has room for ${spare} more, which were not read.`);
    }
    const cloud = points.finish(`${isCompressed ? "LAZ" : "LAS"} ${version}`);
    if (cloud.points.length === 0) return cloud;
    if (!hasBounds(header))
      return { ...cloud, warnings: [...checkUnits(header.records, boundsOf(cloud.points)), ...cloud.warnings] };
    if (!exceedsBounds(cloud.points, header)) return cloud;
    const doubt = "Some points lie outside the bounds in its header: the header is stale, or the file is damaged.";
    return { ...cloud, warnings: [...cloud.warnings, doubt] };
  },
};
