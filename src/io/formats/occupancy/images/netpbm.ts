import { InputError } from "../../../../core/errors/input-error.js";
import { type ByteSource, textOf, viewOf } from "../../bytes/byte-source.js";
import { checkSize, type Image, MAX_PIXELS } from "./raster.js";

const HEADER_BYTES = 1 << 16;
const NUMBER = String.raw`(?:\s|#[^\r\n]*[\r\n])+(\d+)`;
/** One white space ends the header: a second is already a pixel. */
const END = String.raw`(?:#[^\r\n]*)?\s`;
const HEADER = new RegExp(`^P([2356])${NUMBER.repeat(3)}${END}`);
const BITMAP_HEADER = new RegExp(`^P([14])${NUMBER.repeat(2)}${END}`);

/** In a bitmap 1 is black, and no space need stand between two pixels. */
function plainSamples(body: Uint8Array, count: number, isBitmap: boolean): Uint32Array {
  const samples = new Uint32Array(count);
  const [words, allowed] = isBitmap ? [/#[^\r\n]*|\S/g, /^[01]$/] : [/#[^\r\n]*|[^\s#]+/g, /^\d{1,9}$/];
  let length = 0;
  for (const { 0: word } of textOf(body).matchAll(words)) {
    if (word.startsWith("#")) continue;
    if (!allowed.test(word))
      throw new InputError(`its value number ${length + 1} is not ${isBitmap ? "0 or 1" : "a whole number"}.`);
    samples[length++] = isBitmap ? 1 - Number(word) : Number(word);
  }
  if (length !== count) throw new InputError(`it has ${length} values, but its header promises ${count}.`);
  return samples;
}

function unpackedBits(body: Uint8Array, width: number, height: number): Uint8Array {
  const [samples, rowBytes] = [new Uint8Array(width * height), Math.ceil(width / 8)];
  for (let row = 0; row < height; row++) {
    for (let x = 0; x < width; x++) samples[row * width + x] = ~(body[row * rowBytes + (x >> 3)] >> (7 - (x & 7))) & 1;
  }
  return samples;
}

/** PBM, PGM and PPM, as text (P1 to P3) or binary (P4 to P6). */
export async function readNetpbm(source: ByteSource): Promise<Image> {
  const head = textOf(await source.read(0, HEADER_BYTES));
  const header = HEADER.exec(head) ?? BITMAP_HEADER.exec(head);
  if (!header) {
    const within = source.size > HEADER_BYTES ? `, or is over the limit of ${HEADER_BYTES} bytes` : "";
    throw new InputError(`its header lacks the width, the height or the largest value${within}.`);
  }
  const [kind, width, height, white = 1] = header.slice(1).map(Number);
  if (white < 1 || white > 65535) throw new InputError(`its largest value is ${white}, not 1 to 65535.`);
  const format = (["PPM", "PBM", "PGM"] as const)[kind % 3];
  const channels = format === "PPM" ? 3 : 1;
  const [count, isPlain] = [width * height * channels, kind < 4];
  const bytes = kind === 4 ? Math.ceil(width / 8) * height : isPlain || white < 256 ? count : 2 * count;
  let start = header[0].length;
  if (head.startsWith("\r\n", start - 1) && source.size === start + 1 + bytes) start++;
  checkSize(width, height, bytes, source.size - start);
  if (isPlain && source.size > MAX_PIXELS)
    throw new InputError(`it is over the limit of ${MAX_PIXELS} bytes for an image as text. Save it as binary.`);
  const body = await source.read(start, isPlain ? source.size : bytes);
  const samplesOf = (): ArrayLike<number> => {
    if (isPlain) return plainSamples(body, count, format === "PBM");
    if (format === "PBM") return unpackedBits(body, width, height);
    const view = viewOf(body);
    return white < 256 ? body : new Uint16Array(count).map((_, i) => view.getUint16(2 * i));
  };
  return { format, width, height, samples: samplesOf(), channels, white };
}
