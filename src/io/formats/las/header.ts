import { InputError } from "../../../core/errors/input-error.js";
import { mapAxes, type Vec3 } from "../../../core/geometry/vector.js";
import { type ByteSource, textOf, viewOf } from "../bytes/byte-source.js";
import { Cursor } from "../bytes/cursor.js";
import { uint64At } from "../bytes/scalar.js";

export interface LasHeader {
  readonly version: string;
  readonly pointFormat: number;
  readonly isCompressed: boolean;
  readonly recordBytes: number;
  readonly count: number;
  readonly pointsAt: number;
  /** Where waveforms or extended records begin, or else the file ends. */
  readonly pointsEnd: number;
  readonly scale: Vec3;
  readonly offset: Vec3;
  readonly min: Vec3;
  readonly max: Vec3;
  /** The variable length records that we have a use for, by user and number, as in `LASF_Projection 2112`. */
  readonly records: ReadonlyMap<string, Uint8Array>;
}

/** By minor version. */
const HEADER_BYTES = [227, 227, 227, 235, 375, 393];
/** By point format, without extra bytes. */
export const RECORD_BYTES = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];
const USERS = ["LASF_Projection", "liblas", "laszip encoded"];
const MAX_RECORDS = 10_000;

/** Stops at the first that does not fit: some writers count them wrongly, and the points do not depend on them. */
async function* recordsIn(
  cursor: Cursor,
  count: number,
  end: number,
  isExtended: boolean,
): AsyncGenerator<[string, Uint8Array]> {
  const headerBytes = isExtended ? 60 : 54;
  for (let i = 0; i < Math.min(count, MAX_RECORDS) && cursor.offset + headerBytes <= end; i++) {
    await cursor.need(headerBytes, "a variable length record");
    const { view, bytes, at } = cursor;
    const user = textOf(bytes.subarray(at + 2, at + 18)).split("\0")[0];
    const length = isExtended ? uint64At(view, at + 20) : view.getUint16(at + 20, true);
    cursor.at += headerBytes;
    if (cursor.offset + length > end) return;
    if (USERS.includes(user) && length < 1 << 16) {
      await cursor.need(length, "a variable length record");
      yield [`${user} ${view.getUint16(at + 18, true)}`, cursor.bytes.subarray(cursor.at, cursor.at + length)];
    }
    cursor.at += length;
  }
}

/** The public header block of ASPRS LAS 1.0 to 1.5. */
export async function readHeader(source: ByteSource): Promise<LasHeader> {
  const view = viewOf(await source.read(0, HEADER_BYTES[4]));
  const cut = (): InputError => new InputError(`it is cut short: it ends at byte ${source.size}, before its points.`);
  if (source.size < HEADER_BYTES[0]) throw cut();
  const [major, minor] = [view.getUint8(24), view.getUint8(25)];
  const version = `${major}.${minor}`;
  if (major !== 1 || minor >= HEADER_BYTES.length)
    throw new InputError(`it is LAS ${version}, and only 1.0 to 1.5 are read.`);
  const [headerBytes, pointsAt] = [view.getUint16(94, true), view.getUint32(96, true)];
  if (headerBytes < HEADER_BYTES[minor >= 4 ? 4 : 0] || pointsAt < headerBytes) {
    throw new InputError(
      `its header of ${headerBytes} bytes, with points from byte ${pointsAt}, is not that of LAS ${version}.`,
    );
  }
  if (pointsAt > source.size) throw cut();

  const [formatByte, recordBytes] = [view.getUint8(104), view.getUint16(105, true)];
  const pointFormat = formatByte & 0x3f;
  if (!(recordBytes >= RECORD_BYTES[pointFormat])) {
    throw new InputError(`LAS has no point format ${pointFormat} with records of ${recordBytes} bytes.`);
  }
  const triple = (at: number, step: number): Vec3 => mapAxes((axis) => view.getFloat64(at + step * axis, true));
  const [scale, offset] = [triple(131, 8), triple(155, 8)];
  if (scale.includes(0) || ![...scale, ...offset].every(Number.isFinite)) {
    throw new InputError(`its scale ${scale.join(",")} and offset ${offset.join(",")} give no coordinates.`);
  }
  const wide = (at: number): number => uint64At(view, at);
  const [waveformsAt, extendedAt] = [
    minor >= 3 && headerBytes >= HEADER_BYTES[3] ? wide(227) : 0,
    minor >= 4 ? wide(235) : 0,
  ];
  const records = new Map<string, Uint8Array>();
  for (const list of [
    recordsIn(new Cursor(source, headerBytes), view.getUint32(100, true), pointsAt, false),
    recordsIn(new Cursor(source, extendedAt), extendedAt > 0 ? view.getUint32(243, true) : 0, source.size, true),
  ]) {
    for await (const [key, body] of list) records.set(key, body);
  }
  return {
    version,
    pointFormat,
    isCompressed: formatByte > 0x3f,
    recordBytes,
    // From 1.4 on there is a wider count. Files for older readers fill in both.
    count: view.getUint32(107, true) || (minor >= 4 ? wide(247) : 0),
    pointsAt,
    pointsEnd: Math.min(source.size, ...[waveformsAt, extendedAt].filter((at) => at > pointsAt)),
    scale,
    offset,
    min: triple(187, 16),
    max: triple(179, 16),
    records,
  };
}
