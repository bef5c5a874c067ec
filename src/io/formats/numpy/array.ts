import { type ByteSource, viewOf } from "../bytes/byte-source.js";
import { CHUNK_BYTES, Cursor } from "../bytes/cursor.js";
import { checkPromise, warnOfExcess } from "../bytes/records.js";
import type { Cloud } from "../cloud.js";
import { PointCollector } from "../point-collector.js";
import { readArrayHeader } from "./header.js";
import { type ArrayLayout, layOutArray } from "./layout.js";

/** From here on, neighbouring float16 values are more than 7 mm apart. */
const COARSE_FLOAT16_M = 8;
/** Fewer may be in order by chance. */
const LEAST_ORDERED_POINTS = 8;

/** Each axis is read on its own, because in a 3 x N or a Fortran array they lie far apart. */
async function readPoints(
  source: ByteSource,
  start: number,
  layout: ArrayLayout,
  points: PointCollector,
): Promise<void> {
  const { count, stride, axes } = layout;
  const [x, y, z] = [axes[0].scalar, axes[1].scalar, axes.at(2)?.scalar];
  const batchSize = Math.max(1, Math.floor(CHUNK_BYTES / stride));
  for (let done = 0; done < count; done += batchSize) {
    const last = (Math.min(batchSize, count - done) - 1) * stride;
    const views: DataView[] = [];
    for (const { offset, scalar } of axes) {
      views.push(viewOf(await source.read(start + offset + done * stride, last + scalar.size)));
    }
    for (let at = 0; at <= last; at += stride) {
      points.add(x.read(views[0], at, true), y.read(views[1], at, true), z ? z.read(views[2], at, true) : 0);
    }
  }
}

function xNeverFalls(points: Float64Array): boolean {
  for (let at = 3; at < points.length; at += 3) if (points[at] < points[at - 3]) return false;
  return points.length >= 3 * LEAST_ORDERED_POINTS;
}

export async function readNpy(source: ByteSource): Promise<Cloud> {
  const header = await readArrayHeader(source);
  const { bodyOffset } = header;
  const layout = layOutArray(header);
  checkPromise(layout.count, layout.bytes, bodyOffset, source.size - bodyOffset);
  const points = new PointCollector();
  points.reserve(layout.count);
  if (layout.doubt) points.warn(layout.doubt);
  await readPoints(source, bodyOffset, layout, points);
  await warnOfExcess(new Cursor(source, bodyOffset + layout.bytes), points);

  const stores = (code: string): boolean => layout.axes.some(({ type }) => type.endsWith(code));
  const cloud = points.finish("NumPy", stores("f4"));
  const warnings = [...cloud.warnings];
  if (stores("f2") && cloud.points.some((value) => Math.abs(value) >= COARSE_FLOAT16_M)) {
    warnings.push("Its coordinates are stored as float16, which has rounded them by up to 1 part in 2,000.");
  }
  if (layout.isGuessed && xNeverFalls(cloud.points)) {
    warnings.push(
      "The first value of its points never falls, like a time or an index, but was taken for x. " +
        "If it is not x, save only x, y and z.",
    );
  }
  return { ...cloud, warnings };
}
