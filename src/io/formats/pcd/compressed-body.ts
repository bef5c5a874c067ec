import { InputError } from "../../../core/errors/input-error.js";
import { viewOf } from "../bytes/byte-source.js";
import type { Cursor } from "../bytes/cursor.js";
import { checkPromise } from "../bytes/records.js";
import type { PointCollector } from "../point-collector.js";
import { bytesOf, layOut, type PcdHeader, withoutPadding } from "./header.js";
import { LZF_BEST_RATIO, unpackLzf } from "./lzf.js";

/** The body is two sizes and an LZF stream, which holds all values of the first field, then all of the next. */
export async function readCompressedBody(cursor: Cursor, header: PcdHeader, points: PointCollector): Promise<void> {
  const { fields, axes, pointCount } = header;
  await cursor.need(8, "the sizes of its compressed data");
  const [packedBytes, unpackedBytes] = [0, 4].map((at) => cursor.view.getUint32(cursor.at + at, true));
  // PCL leaves padding out of the stream, and other writers keep it.
  const layout = [withoutPadding(fields), fields]
    .map((stored) => layOut(stored, axes, bytesOf))
    .find(({ length }) => length * pointCount === unpackedBytes);
  if (!layout || unpackedBytes > packedBytes * LZF_BEST_RATIO) {
    throw new InputError(
      `the sizes at byte ${cursor.offset} (${packedBytes} bytes that unpack to ${unpackedBytes}) ` +
        `do not fit the ${pointCount} points in its header.`,
    );
  }
  cursor.at += 8;
  checkPromise(pointCount, packedBytes, cursor.offset, cursor.remaining);
  points.reserve(pointCount);

  const columns = axes.map(({ size }) => new Uint8Array(size * pointCount));
  await unpackLzf(cursor, packedBytes, unpackedBytes, (piece, offset) => {
    columns.forEach((column, axis) => {
      const start = layout.starts[axis] * pointCount - offset;
      const [from, to] = [Math.max(start, 0), Math.min(start + column.length, piece.length)];
      if (from < to) column.set(piece.subarray(from, to), from - start);
    });
  });

  const views = columns.map(viewOf);
  const valueAt = (axis: number, index: number): number =>
    axis < axes.length ? axes[axis].scalar.read(views[axis], index * axes[axis].size, true) : 0;
  for (let i = 0; i < pointCount; i++) points.add(valueAt(0, i), valueAt(1, i), valueAt(2, i));
}
