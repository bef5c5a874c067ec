import { InputError } from "../../../core/errors/input-error.js";
import { type ByteSource, viewOf } from "../bytes/byte-source.js";
import { Cursor } from "../bytes/cursor.js";
import { uint64At } from "../bytes/scalar.js";
import type { Scan } from "./description.js";
import { contentOffset, fileOffsetOf } from "./pages.js";

const SECTION_HEADER_BYTES = 32;
const POINTS_SECTION = 1;
const PACKET_HEADER_BYTES = 4;
const [INDEX_PACKET, DATA_PACKET, EMPTY_PACKET] = [0, 1, 2];

/** After its header, a data packet has the number of its streams, the length of each, and the bytes of each. */
function splitPacket(packet: Uint8Array): Uint8Array[] | undefined {
  const view = viewOf(packet);
  const lengthsAt = PACKET_HEADER_BYTES + 2;
  if (packet.length < lengthsAt) return undefined;
  const count = view.getUint16(PACKET_HEADER_BYTES, true);
  let end = lengthsAt + 2 * count;
  if (end > packet.length) return undefined;
  const streams = Array.from({ length: count }, (_, stream) =>
    packet.subarray(end, (end += view.getUint16(lengthsAt + 2 * stream, true))),
  );
  return end <= packet.length ? streams : undefined;
}

/** The bytes of each of a scan's `fields`, a packet at a time. It fails when asked for more than there are. */
export async function* packetsOf(content: ByteSource, scan: Scan): AsyncGenerator<Uint8Array[], never> {
  const damaged = (fault: string, offset: number): InputError =>
    new InputError(`it is damaged: ${scan.label} ${fault} at byte ${fileOffsetOf(offset)}.`);
  const start = contentOffset(scan.fileOffset);
  const header = viewOf(await content.read(start, SECTION_HEADER_BYTES));
  if (header.byteLength < SECTION_HEADER_BYTES || header.getUint8(0) !== POINTS_SECTION) {
    throw damaged("has no section of points", start);
  }
  const size = Math.min(start + uint64At(header, 8), content.size);
  // Reading ahead stops with the section, or a file of many small scans would be read many times over.
  const section: ByteSource = { size, read: (at, length) => content.read(at, Math.min(length, size - at)) };
  const cursor = new Cursor(section, contentOffset(uint64At(header, 16)));
  while (cursor.remaining >= PACKET_HEADER_BYTES) {
    await cursor.need(PACKET_HEADER_BYTES, scan.label);
    const { offset } = cursor;
    const [type, length] = [cursor.view.getUint8(cursor.at), cursor.view.getUint16(cursor.at + 2, true) + 1];
    if (length < PACKET_HEADER_BYTES || length > cursor.remaining) throw damaged("has a bad packet", offset);
    await cursor.need(length, scan.label);
    const packet = cursor.bytes.subarray(cursor.at, (cursor.at += length));
    if (type === INDEX_PACKET || type === EMPTY_PACKET) continue;
    const streams = type === DATA_PACKET ? splitPacket(packet) : undefined;
    if (streams?.length === 0) continue;
    if (!streams || scan.fields.some(({ stream }) => stream >= streams.length))
      throw damaged("has a bad packet", offset);
    yield scan.fields.map(({ stream }) => streams[stream]);
  }
  throw damaged(`promises ${scan.count} points, but ends before them`, size);
}
