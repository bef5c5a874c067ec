import { InputError } from "../../../core/errors/input-error.js";
import type { PointCollector } from "../point-collector.js";
import { CHUNK_BYTES, type Cursor } from "./cursor.js";
import type { Scalar } from "./scalar.js";

/** Points stored as binary records of one size. */
export interface RecordLayout {
  readonly stride: number;
  readonly littleEndian: boolean;
  /** x, y and, unless the cloud is planar, z. */
  readonly axes: readonly { readonly offset: number; readonly scalar: Scalar }[];
}

/** Checked before anything is allocated, so that a header that promises billions of points costs nothing. */
export function checkPromise(count: number, leastBytes: number, offset: number, remaining: number): void {
  if (leastBytes <= remaining) return;
  throw new InputError(
    `it is cut short, or its header is wrong: ${count} points need at least ${leastBytes} bytes, ` +
      `but only ${remaining} follow byte ${offset}.`,
  );
}

function addRecords(cursor: Cursor, count: number, layout: RecordLayout, points: PointCollector): void {
  const { stride, littleEndian, axes } = layout;
  const [x, y, z] = [axes[0], axes[1], axes.at(2)];
  const { view } = cursor;
  const end = cursor.at + count * stride;
  for (let at = cursor.at; at < end; at += stride) {
    points.add(
      x.scalar.read(view, at + x.offset, littleEndian),
      y.scalar.read(view, at + y.offset, littleEndian),
      z ? z.scalar.read(view, at + z.offset, littleEndian) : 0,
    );
  }
  cursor.at = end;
}

export async function readRecords(
  cursor: Cursor,
  count: number,
  layout: RecordLayout,
  points: PointCollector,
): Promise<void> {
  checkPromise(count, count * layout.stride, cursor.offset, cursor.remaining);
  if (layout.stride > CHUNK_BYTES) {
    throw new InputError(`its header gives each point ${layout.stride} bytes, which is over the limit of 1 MiB.`);
  }
  points.reserve(count);
  for (let left = count; left > 0;) {
    await cursor.need(layout.stride, "its points");
    const batch = Math.min(left, Math.floor(cursor.buffered / layout.stride));
    addRecords(cursor, batch, layout, points);
    left -= batch;
  }
}

/** Writers pad with zeros or a line end. Anything else suggests a wrong count, or line ends converted in transit. */
export async function warnOfExcess(cursor: Cursor, points: PointCollector): Promise<void> {
  await cursor.need(Math.min(cursor.remaining, CHUNK_BYTES), "its last record");
  if (cursor.bytes.subarray(cursor.at).every((byte) => byte === 0 || byte === 0x0a || byte === 0x0d)) return;
  points.warn(
    `${cursor.remaining} bytes from byte ${cursor.offset} on are not described by the header and were not read.`,
  );
}
