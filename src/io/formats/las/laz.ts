import { createLazPerf, type LazPerf } from "laz-perf";
import { InputError } from "../../../core/errors/input-error.js";
import { type ByteSource, viewOf } from "../bytes/byte-source.js";
import type { RecordLayout } from "../bytes/records.js";
import type { PointCollector } from "../point-collector.js";
import { withoutProcessHandlers } from "../without-handlers.js";
import { type Chunk, readChunkTable } from "./chunk-table.js";
import { type LasHeader, RECORD_BYTES } from "./header.js";

/** Shared by a folder's tiles, and replaced after a failure, which may leave its memory in any state. */
let shared: Promise<LazPerf> | undefined;

const startLazPerf = (): Promise<LazPerf> =>
  withoutProcessHandlers(() => createLazPerf({ print: () => {}, printErr: () => {} }));

/**
 * A chunk of the LAS 1.4 formats has its first point, its count, and the size of each layer. laz-perf allocates what
 * those say. The point has 9 layers, colour and infrared one each, and so has each extra byte.
 */
function checkLayers(packed: Uint8Array, { pointFormat, recordBytes }: LasHeader): void {
  if (pointFormat < 6) return;
  const layers = 9 + (pointFormat - 6) + (recordBytes - RECORD_BYTES[pointFormat]);
  const view = viewOf(packed);
  let bytes = recordBytes + 4;
  for (let layer = 1; layer <= layers; layer++) bytes += 4 + view.getUint32(recordBytes + 4 * layer, true);
  if (bytes > packed.length) throw new RangeError("the layers are larger than their chunk");
}

function decodeChunk(
  laz: LazPerf,
  packed: Uint8Array,
  { count }: Chunk,
  { pointFormat, recordBytes }: LasHeader,
  { axes: [x, y, z] }: RecordLayout,
  points: PointCollector,
): void {
  const record = laz._malloc(recordBytes + packed.length);
  laz.HEAPU8.set(packed, record + recordBytes);
  const decoder = new laz.ChunkDecoder();
  decoder.open(pointFormat, recordBytes, record + recordBytes);
  let view = new DataView(laz.HEAPU8.buffer);
  for (let i = 0; i < count; i++) {
    decoder.getPoint(record);
    if (view.buffer !== laz.HEAPU8.buffer) view = new DataView(laz.HEAPU8.buffer);
    points.add(
      x.scalar.read(view, record + x.offset, true),
      y.scalar.read(view, record + y.offset, true),
      z.scalar.read(view, record + z.offset, true),
    );
  }
  decoder.delete();
  laz._free(record);
}

/** Holds one chunk at a time. */
export async function readLazPoints(
  source: ByteSource,
  header: LasHeader,
  layout: RecordLayout,
  points: PointCollector,
): Promise<void> {
  if (header.count === 0) return;
  const chunks = await readChunkTable(source, header);
  points.reserve(header.count);
  for (const chunk of chunks) {
    const packed = await source.read(chunk.offset, chunk.bytes);
    const laz = await (shared ??= startLazPerf());
    try {
      checkLayers(packed, header);
      decodeChunk(laz, packed, chunk, header, layout, points);
    } catch (error) {
      shared = undefined;
      throw new InputError(`it is damaged: the chunk at byte ${chunk.offset} cannot be unpacked.`, { cause: error });
    }
  }
}
