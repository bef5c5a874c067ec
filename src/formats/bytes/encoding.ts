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

/** The source without a byte-order mark, and with UTF-16 narrowed to a byte a character. Others pass unchanged. */
export async function withSingleByteText(source: ByteSource): Promise<ByteSource> {
  const head = textOf(await source.read(0, 32));
  if (head.startsWith("\xef\xbb\xbf")) return skipping(source, 3);
  if (head.startsWith("\xff\xfe")) return narrowed(skipping(source, 2), true);
  if (head.startsWith("\xfe\xff")) return narrowed(skipping(source, 2), false);
  if (/^([\s!-~]\0){4,}$/.test(head)) return narrowed(source, true);
  return /^(\0[\s!-~]){4,}$/.test(head) ? narrowed(source, false) : source;
}
