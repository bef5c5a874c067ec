import crc32c from "crc-32/crc32c.js";
import { InputError } from "../../../core/errors/input-error.js";
import { type ByteSource, viewOf } from "../bytes/byte-source.js";
import { Cursor } from "../bytes/cursor.js";
import { uint64At } from "../bytes/scalar.js";

const HEADER_BYTES = 48;
const PAGE_BYTES = 1024;
/** The rest of a page is its checksum. */
const CONTENT_BYTES = 1020;
const MAX_XML_BYTES = 64 << 20;

/** Offsets in the file count the checksums, and lengths do not. */
export const contentOffset = (fileOffset: number): number =>
  fileOffset - (PAGE_BYTES - CONTENT_BYTES) * Math.floor(fileOffset / PAGE_BYTES);
export const fileOffsetOf = (offset: number): number =>
  offset + (PAGE_BYTES - CONTENT_BYTES) * Math.floor(offset / CONTENT_BYTES);

/** The file without its checksums, each of which is checked when its page is read. */
function contentOf(file: ByteSource, pageCount: number): ByteSource {
  const size = pageCount * CONTENT_BYTES;
  return {
    size,
    async read(offset, length) {
      const end = Math.min(offset + length, size);
      if (end <= offset) return new Uint8Array(0);
      const first = Math.floor(offset / CONTENT_BYTES);
      const count = Math.ceil(end / CONTENT_BYTES) - first;
      const pages = await file.read(first * PAGE_BYTES, count * PAGE_BYTES);
      const view = viewOf(pages);
      const joined = new Uint8Array(count * CONTENT_BYTES);
      for (let page = 0; page < count; page++) {
        const at = page * PAGE_BYTES;
        const content = pages.subarray(at, at + CONTENT_BYTES);
        if (crc32c.buf(content) !== view.getInt32(at + CONTENT_BYTES, false)) {
          throw new InputError(`it is damaged: the page at byte ${(first + page) * PAGE_BYTES} fails its checksum.`);
        }
        joined.set(content, page * CONTENT_BYTES);
      }
      return joined.subarray(offset - first * CONTENT_BYTES, end - first * CONTENT_BYTES);
    },
  };
}

/** The file's content, and the XML in it that describes the scans. */
export async function openPages(file: ByteSource): Promise<{ content: ByteSource; xml: string }> {
  const cursor = new Cursor({ ...file, read: (offset) => file.read(offset, HEADER_BYTES) });
  await cursor.need(HEADER_BYTES, "its header");
  const version = cursor.view.getUint32(8, true);
  const [fileBytes, xmlAt, xmlBytes, pageBytes] = [16, 24, 32, 40].map((at) => uint64At(cursor.view, at));
  // The drafts of the standard were version 0, with the same layout.
  if (version > 1) throw new InputError(`it is E57 of version ${version}, and only version 1 is read.`);
  if (fileBytes > file.size) throw new InputError(`it is cut short: it ends at byte ${file.size} of ${fileBytes}.`);
  if (xmlBytes === 0) throw new InputError("its header points to no XML, as when its writer was stopped early.");
  const content = contentOf(file, Math.floor(fileBytes / PAGE_BYTES));
  if (pageBytes !== PAGE_BYTES || contentOffset(xmlAt) + xmlBytes > content.size) {
    throw new InputError(`it is damaged: the sizes in its first ${HEADER_BYTES} bytes do not fit the file.`);
  }
  await content.read(0, HEADER_BYTES);
  if (xmlBytes > MAX_XML_BYTES) {
    throw new InputError(`its XML is over the limit of ${MAX_XML_BYTES >> 20} MiB. Export fewer scans in each file.`);
  }
  return { content, xml: new TextDecoder().decode(await content.read(contentOffset(xmlAt), xmlBytes)) };
}
