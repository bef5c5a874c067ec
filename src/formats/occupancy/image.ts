import { InputError, messageOf } from "../../errors/input-error.js";
import { type ByteSource, textOf, viewOf } from "../bytes/byte-source.js";
import { describeOtherFile } from "../other-files.js";

export interface Image {
  readonly format: "PGM" | "PPM" | "PNG";
  readonly width: number;
  readonly height: number;
  /** Row by row from the top. Each pixel is grey, or red, green and blue, or those and alpha. */
  readonly samples: ArrayLike<number>;
  readonly channels: 1 | 3 | 4;
  readonly white: number;
}

const MAX_PIXELS = 1 << 28;
/** Deflate cannot pack more than this many bytes into one. */
const DEFLATE_RATIO = 1032;
const GAP = String.raw`(?:\s|#[^\r\n]*[\r\n])+`;
/** One white space ends the header: a second is already a pixel. */
const NETPBM_HEADER = new RegExp(String.raw`^P([2356])${GAP}(\d+)${GAP}(\d+)${GAP}(\d+)(?:#[^\r\n]*)?\s`);

function checkSize(width: number, height: number, leastBytes: number, bytes: number): void {
  if (leastBytes > bytes) {
    throw new InputError(
      `it is cut short, or its header is wrong: ${bytes} bytes cannot hold ${width} x ${height} pixels.`,
    );
  }
  if (width * height === 0 || width * height > MAX_PIXELS) {
    throw new InputError(`it has ${width} x ${height} pixels, and the limits are 1 and ${MAX_PIXELS}.`);
  }
}

function plainSamples(body: Uint8Array, count: number): Uint32Array {
  const samples = new Uint32Array(count);
  let length = 0;
  for (const { 0: word } of textOf(body).matchAll(/#[^\r\n]*|[^\s#]+/g)) {
    if (word.startsWith("#")) continue;
    if (!/^\d{1,9}$/.test(word)) throw new InputError(`its value number ${length + 1} is not a whole number.`);
    samples[length++] = Number(word);
  }
  if (length !== count) throw new InputError(`it has ${length} values, but its header promises ${count}.`);
  return samples;
}

async function readNetpbm(source: ByteSource, head: string): Promise<Image> {
  const header = NETPBM_HEADER.exec(head);
  if (!header) throw new InputError("its header lacks the width, the height or the largest value.");
  const [kind, width, height, white] = header.slice(1).map(Number);
  if (white < 1 || white > 65535) throw new InputError(`its largest value is ${white}, not 1 to 65535.`);
  const channels = kind % 3 === 0 ? 3 : 1;
  const [count, isPlain] = [width * height * channels, kind < 5];
  const bytes = isPlain || white < 256 ? count : 2 * count;
  let start = header[0].length;
  if (head.startsWith("\r\n", start - 1) && source.size === start + 1 + bytes) start++;
  checkSize(width, height, bytes, source.size - start);
  if (isPlain && source.size > MAX_PIXELS) throw new InputError("it is too large as text. Save it as binary.");
  const body = await source.read(start, isPlain ? source.size : bytes);
  const view = viewOf(body);
  const wide = (): Uint16Array => new Uint16Array(count).map((_, i) => view.getUint16(2 * i));
  const samples = isPlain ? plainSamples(body, count) : white < 256 ? body : wide();
  return { format: channels === 1 ? "PGM" : "PPM", width, height, samples, channels, white };
}

async function readPng(source: ByteSource): Promise<Image> {
  if (source.size > 4 * MAX_PIXELS) throw new InputError(`at ${source.size} bytes it is too large for an image.`);
  const bytes = Buffer.from(await source.read(0, source.size));
  if (!bytes.includes("IEND", 24)) throw new InputError(`it is cut short: it ends at byte ${source.size}.`);
  const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  checkSize(width, height, (width * height) / 8 / DEFLATE_RATIO, source.size);
  const { PNG } = await import("pngjs");
  try {
    const { data } = PNG.sync.read(bytes);
    return { format: "PNG", width, height, samples: data, channels: 4, white: 255 };
  } catch (error) {
    throw new InputError(`it is a damaged PNG: ${messageOf(error)}.`, { cause: error });
  }
}

export async function readImage(source: ByteSource): Promise<Image> {
  if (source.size === 0) throw new InputError("it is empty.");
  const head = textOf(await source.read(0, 8192));
  if (/^P[2356][\s#]/.test(head)) return readNetpbm(source, head);
  if (head.startsWith("\x89PNG")) return readPng(source);
  const other = /^(version|\/annex|\s*<)/.test(head) && describeOtherFile(head);
  throw new InputError(other ? `it is ${other}` : "it is neither a PGM nor a PNG image. Convert it to one of those.");
}
