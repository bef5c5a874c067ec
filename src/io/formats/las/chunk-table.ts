import { InputError } from "../../../core/errors/input-error.js";
import { type ByteSource, viewOf } from "../bytes/byte-source.js";
import { IntegerDecoder } from "./arithmetic-decoder.js";
import type { LasHeader } from "./header.js";

export interface Chunk {
  readonly offset: number;
  readonly bytes: number;
  readonly count: number;
}

const VARIABLE_COUNT = 2 ** 32 - 1;
const MAX_CHUNKS = 1 << 20;
const MAX_CHUNK_BYTES = 1 << 30;
/** Far more than even copies of one point pack to. */
const MAX_POINTS_PER_BYTE = 1000;

/** The points in each chunk. Refuses the codings that laz-perf lacks, since it would decode them as noise. */
function pointsPerChunk({ records, pointFormat, recordBytes }: LasHeader): number {
  const record = records.get("laszip encoded 22204");
  if (!record || record.length < 40) throw new InputError("it is compressed, but lacks the record that says how.");
  const view = viewOf(record);
  // The compressor and its items are both of version 2 for the older point formats, and 3 for those of LAS 1.4.
  const version = pointFormat < 6 ? 2 : 3;
  let isKnown = view.getUint16(0, true) === version && ![4, 5, 9, 10].includes(pointFormat);
  let itemBytes = 0;
  for (let at = 34; at + 6 <= Math.min(record.length, 34 + 6 * view.getUint16(32, true)); at += 6) {
    itemBytes += view.getUint16(at + 2, true);
    isKnown &&= view.getUint16(at + 4, true) === version;
  }
  if (!isKnown) throw new InputError("it has waveforms, or a rare version of LAZ. Unpack it to LAS, as with laszip.");
  if (itemBytes !== recordBytes)
    throw new InputError(`its points are said to have both ${recordBytes} and ${itemBytes} bytes.`);
  return view.getUint32(12, true);
}

/** A LAZ file packs its points in chunks that can be decoded alone, and lists their sizes after the last. */
export async function readChunkTable(source: ByteSource, header: LasHeader): Promise<Chunk[]> {
  const perChunk = pointsPerChunk(header);
  const cut = (): InputError =>
    new InputError(`it is cut short: it ends at byte ${source.size}, without its table of chunks.`);
  const firstAt = header.pointsAt + 8;
  if (firstAt > source.size) throw cut();
  const offsetAt = async (at: number): Promise<number> => Number(viewOf(await source.read(at, 8)).getBigInt64(0, true));
  let tableAt = await offsetAt(header.pointsAt);
  // A writer that could not go back puts the table's place at the very end.
  if (tableAt === -1) tableAt = await offsetAt(source.size - 8);
  if (tableAt < firstAt || tableAt + 8 > source.size) throw cut();

  const damaged = (): InputError =>
    new InputError(`it is damaged: the table of chunks at byte ${tableAt} does not match its ${header.count} points.`);
  const length = viewOf(await source.read(tableAt, 8)).getUint32(4, true);
  if (length > Math.min(MAX_CHUNKS, tableAt)) throw damaged();
  const decoder = new IntegerDecoder(await source.read(tableAt + 8, 16 + 16 * length));
  const chunks: Chunk[] = [];
  let [offset, left, count, bytes] = [firstAt, header.count, 0, 0];
  for (let i = 0; i < length; i++) {
    count = perChunk === VARIABLE_COUNT ? decoder.next(count, 0) : Math.min(perChunk, left);
    bytes = decoder.next(bytes, 1);
    if (decoder.isOverrun) throw cut();
    if (count < 0 || bytes > MAX_CHUNK_BYTES || count > MAX_POINTS_PER_BYTE * bytes) throw damaged();
    if (count > 0) chunks.push({ offset, bytes, count });
    [offset, left] = [offset + bytes, left - count];
  }
  if (left !== 0 || offset !== tableAt) throw damaged();
  return chunks;
}
