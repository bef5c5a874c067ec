import { decode } from "jpeg-js";
import { InputError } from "../../../../core/errors/input-error.js";
import type { ByteSource } from "../../bytes/byte-source.js";
import { checkSize, cutShort, decoded, type Image, wholeFile } from "./raster.js";

/** The decoder keeps an object on the heap for every 64 samples. */
const MAX_JPEG_PIXELS = 1 << 26;
const DECODER_BYTES_A_SAMPLE = 16;
/** A block of 8 x 8 takes at least one bit. */
const MOST_PIXELS_A_BYTE = 512;
/** Markers. Those from `baseline` to `last` start a frame, but for the three of `NOT_FRAMES`. */
const FRAME = { baseline: 0xc0, progressive: 0xc2, last: 0xcf };
const NOT_FRAMES = [0xc4, 0xc8, 0xcc];
const END_OF_IMAGE = Buffer.of(0xff, 0xd9);
const ADOBE = 0xee;
const FRAME_HEADER_BYTES = 10;

/** Walks the segments up to the frame, since a thumbnail within one has a frame of its own. */
function findFrame(bytes: Buffer): { at: number; isFromAdobe: boolean } {
  let isFromAdobe = false;
  for (let at = 2; at + FRAME_HEADER_BYTES <= bytes.length;) {
    const marker = bytes[at + 1];
    if (bytes[at] !== 0xff) throw new InputError(`it is a damaged JPEG: no segment starts at byte ${at}.`);
    if (marker >= FRAME.baseline && marker <= FRAME.last && !NOT_FRAMES.includes(marker)) return { at, isFromAdobe };
    isFromAdobe ||= marker === ADOBE;
    at += marker === 0xff ? 1 : 2 + bytes.readUInt16BE(at + 2);
  }
  throw cutShort(bytes.length);
}

export async function readJpeg(source: ByteSource): Promise<Image> {
  const bytes = await wholeFile(source);
  const { at, isFromAdobe } = findFrame(bytes);
  if (bytes[at + 1] > FRAME.progressive || bytes[at + 4] !== 8)
    throw new InputError("it is a lossless, arithmetic-coded or 12-bit JPEG, which is not read. Convert it to PNG.");
  if (!bytes.includes(END_OF_IMAGE, at)) throw cutShort(bytes.length);
  const [height, width] = [bytes.readUInt16BE(at + 5), bytes.readUInt16BE(at + 7)];
  checkSize(width, height, (width * height) / MOST_PIXELS_A_BYTE, bytes.length);
  if (width * height > MAX_JPEG_PIXELS) {
    throw new InputError(
      `its ${width} x ${height} pixels are over the limit of ${MAX_JPEG_PIXELS} for a JPEG. Convert it to PNG.`,
    );
  }
  // The decoder allocates block by block, and a failure there would end the process. Untouched, this costs nothing.
  new ArrayBuffer(DECODER_BYTES_A_SAMPLE * width * height * Math.min(bytes[at + 9], 4));
  // The decoder's own limits only stop a second frame that is larger than the one checked here.
  const limits = { maxResolutionInMP: (width * height + 1) / 1e6, maxMemoryUsageInMB: 64 + (width * height) / 2 ** 14 };
  // Unless told, it takes three channels for YCbCr. Adobe's segment overrules this where they are.
  const isRgb = bytes[at + 9] === 3 && isFromAdobe;
  const options = { useTArray: true, formatAsRGBA: false, ...limits, ...(isRgb && { colorTransform: false }) } as const;
  const image = decoded("JPEG", () => decode(bytes, options));
  return { format: "JPEG", width, height, samples: image.data, channels: 3, white: 255, isLossy: true };
}
