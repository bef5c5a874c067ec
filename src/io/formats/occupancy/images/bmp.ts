import { InputError } from "../../../../core/errors/input-error.js";
import type { ByteSource } from "../../bytes/byte-source.js";
import { type BmpHeader, readBmpHeader } from "./bmp-header.js";
import { cutShort, type Image, wholeFile } from "./raster.js";

/** What follows a zero in place of a run's length. Any larger number counts pixels that are given one by one. */
const ESCAPE = { endOfRow: 0, endOfImage: 1, jump: 2 };

const firstPixelOf = (storedRow: number, { width, height, isTopDown }: BmpHeader): number =>
  (isTopDown ? storedRow : height - 1 - storedRow) * width;

/** The `nth` of the indices that are packed from byte `at` on, highest bits first. */
const indexAt = (bytes: Buffer, at: number, nth: number, bits: number): number =>
  (bytes[at + ((nth * bits) >>> 3)] >> (8 - bits - ((nth * bits) & 7))) & ((1 << bits) - 1);

function plainIndices(bytes: Buffer, header: BmpHeader, indices: Uint16Array): void {
  const { width, height, bits, pixelsAt, rowBytes } = header;
  for (let row = 0; row < height; row++) {
    const first = firstPixelOf(row, header);
    for (let x = 0; x < width; x++) indices[first + x] = indexAt(bytes, pixelsAt + row * rowBytes, x, bits);
  }
}

/** Pixels that are jumped over keep the first colour. */
function runLengthIndices(bytes: Buffer, header: BmpHeader, indices: Uint16Array): void {
  const { width, height, bits } = header;
  let [at, x, row] = [header.pixelsAt, 0, 0];
  const take = (count: number): number => {
    if (at + count > bytes.length) throw cutShort(bytes.length);
    return (at += count) - count;
  };
  while (row < height - 1 || (row < height && x < width)) {
    const pair = take(2);
    const [run, code] = [bytes[pair], bytes[pair + 1]];
    if (run > 0 || code > ESCAPE.jump) {
      const count = run || code;
      const from = run > 0 ? pair + 1 : take(2 * Math.ceil((count * bits) / 16));
      // GraphicsMagick packs a row's padding too, but no writer goes beyond that.
      if ((x + count) * bits > 8 * header.rowBytes)
        throw new InputError(`it is a damaged BMP: the run at byte ${pair} is longer than its row.`);
      const [first, period] = [firstPixelOf(row, header), run > 0 ? 8 / bits : count];
      for (let i = 0; i < count && x + i < width; i++) indices[first + x + i] = indexAt(bytes, from, i % period, bits);
      x += count;
    } else if (code === ESCAPE.endOfImage) return;
    else if (code === ESCAPE.endOfRow) [x, row] = [0, row + 1];
    else {
      const jump = take(2);
      [x, row] = [x + bytes[jump], row + bytes[jump + 1]];
    }
  }
}

/** Each pixel as the sum of its red, green and blue. */
function paletteSamples(bytes: Buffer, header: BmpHeader): Uint16Array {
  const { width, height, palette, isRunLength } = header;
  const samples = new Uint16Array(width * height);
  (isRunLength ? runLengthIndices : plainIndices)(bytes, header, samples);
  for (let pixel = 0; pixel < samples.length; pixel++) {
    if (samples[pixel] >= palette.length)
      throw new InputError(`it is a damaged BMP: it uses colour ${samples[pixel]} of a palette of ${palette.length}.`);
    samples[pixel] = palette[samples[pixel]];
  }
  return samples;
}

function colourSamples(bytes: Buffer, header: BmpHeader): Uint8Array {
  const { width, height, bits, pixelsAt, rowBytes, masks } = header;
  const [samples, pixelBytes] = [new Uint8Array(4 * width * height), bits / 8];
  const scales = masks.map((mask) => (mask === 0 ? 0 : 255 / mask));
  let hasAlpha = false;
  for (let row = 0; row < height; row++) {
    for (let x = 0, to = 4 * firstPixelOf(row, header); x < width; x++, to += 4) {
      const value = bytes.readUIntLE(pixelsAt + row * rowBytes + x * pixelBytes, pixelBytes);
      for (let i = 0; i < 4; i++) samples[to + i] = Math.round(((value & masks[i]) >>> 0) * scales[i]);
      hasAlpha ||= samples[to + 3] > 0;
    }
  }
  // Many writers leave the fourth byte at zero, and do not mean a wholly clear image.
  if (!hasAlpha) for (let at = 3; at < samples.length; at += 4) samples[at] = 255;
  return samples;
}

/** Windows and OS/2 bitmaps: with a palette, also in runs, or in colour of 16 to 32 bits. */
export async function readBmp(source: ByteSource): Promise<Image> {
  const bytes = await wholeFile(source);
  const header = readBmpHeader(bytes);
  const { width, height, bits } = header;
  const image = { format: "BMP", width, height } as const;
  return bits <= 8
    ? { ...image, samples: paletteSamples(bytes, header), channels: 1, white: 3 * 255 }
    : { ...image, samples: colourSamples(bytes, header), channels: 4, white: 255, isLossy: bits === 16 };
}
