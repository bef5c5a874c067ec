import { isUtf8 } from "node:buffer";
import { InputError } from "../../../core/errors/input-error.js";
import { type ByteSource, textOf, viewOf } from "./byte-source.js";

const MINUS_SIGN = 0x2212;
const QUESTION_MARK = 0x3f;
const HYPHEN = 0x2d;

function skipping(source: ByteSource, count: number): ByteSource {
  return { size: source.size - count, read: (offset, length) => source.read(offset + count, length) };
}

function narrowed(source: ByteSource, littleEndian: boolean): ByteSource {
  return {
    size: Math.floor(source.size / 2),
    async read(offset, length) {
      const wide = viewOf(await source.read(2 * offset, 2 * length));
      const narrow = new Uint8Array(wide.byteLength >> 1);
      for (let i = 0; i < narrow.length; i++) {
        const unit = wide.getUint16(2 * i, littleEndian);
        narrow[i] = unit < 256 ? unit : unit === MINUS_SIGN ? HYPHEN : QUESTION_MARK;
      }
      return narrow;
    },
  };
}

interface Encoding {
  readonly markBytes: number;
  /** Absent for text that is not UTF-16. */
  readonly wide?: "utf-16le" | "utf-16be";
}

const HEAD_BYTES = 32;

function markedEncoding(head: string): Encoding | undefined {
  if (head.startsWith("\xef\xbb\xbf")) return { markBytes: 3 };
  if (head.startsWith("\xff\xfe")) return { markBytes: 2, wide: "utf-16le" };
  return head.startsWith("\xfe\xff") ? { markBytes: 2, wide: "utf-16be" } : undefined;
}

/** The source without a byte-order mark, and with UTF-16 narrowed to a byte a character. Others pass unchanged. */
export async function withSingleByteText(source: ByteSource): Promise<ByteSource> {
  const head = textOf(await source.read(0, HEAD_BYTES));
  const marked = markedEncoding(head);
  if (marked) {
    const rest = skipping(source, marked.markBytes);
    return marked.wide ? narrowed(rest, marked.wide === "utf-16le") : rest;
  }
  if (/^([\s!-~]\0){4,}$/.test(head)) return narrowed(source, true);
  return /^(\0[\s!-~]){4,}$/.test(head) ? narrowed(source, false) : source;
}

/** Text has no zero bytes but the upper halves of UTF-16. Those of its ASCII show the byte order. */
function unmarkedEncoding(bytes: Uint8Array): Encoding {
  const zeros = [0, 0];
  bytes.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  if (Math.max(...zeros) <= bytes.length / 8) return { markBytes: 0 };
  return { markBytes: 0, wide: zeros[1] > zeros[0] ? "utf-16le" : "utf-16be" };
}

function decodeWide(bytes: Uint8Array, encoding: string): string {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new InputError("it begins as UTF-16 text, but is damaged or cut short.");
  }
}

/** Line by line, so that a comment added in a Latin-1 editor does not garble the names in the rest. */
function decodeNarrow(bytes: Uint8Array): string {
  return textOf(bytes).replace(/[^\r\n]+/g, (line) => {
    const raw = Buffer.from(line, "latin1");
    return isUtf8(raw) ? raw.toString("utf8") : line;
  });
}

/** A whole text in which names matter: UTF-8 or UTF-16, with or without a mark, or Latin-1. Lines end in a line feed. */
export function decodeText(bytes: Uint8Array): string {
  const { markBytes, wide } = markedEncoding(textOf(bytes.subarray(0, HEAD_BYTES))) ?? unmarkedEncoding(bytes);
  const body = bytes.subarray(markBytes);
  return (wide ? decodeWide(body, wide) : decodeNarrow(body)).replace(/\r\n?/g, "\n");
}
