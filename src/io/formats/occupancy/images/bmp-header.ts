import { InputError } from "../../../../core/errors/input-error.js";
import { checkSize, cutShort } from "./raster.js";

export interface BmpHeader {
  readonly width: number;
  readonly height: number;
  readonly isTopDown: boolean;
  readonly bits: number;
  readonly isRunLength: boolean;
  readonly pixelsAt: number;
  /** With the padding to a multiple of four. */
  readonly rowBytes: number;
  /** Up to 8 bits a pixel: the sum of red, green and blue for each index. */
  readonly palette: readonly number[];
  /** From 16 bits on: where red, green, blue and alpha lie. */
  readonly masks: readonly number[];
}

const INFO_AT = 14;
const MASKS_AT = 54;
/** The lengths of the second header: OS/2's, then Windows' versions up to 5. */
const [CORE_BYTES, INFO_BYTES] = [12, [40, 52, 56, 64, 108, 124]];
const CODING = { plain: 0, runs8: 1, runs4: 2, masks: 3, alphaMasks: 6 };
const BITS_OF_CODING: Partial<Record<number, readonly number[]>> = {
  [CODING.plain]: [1, 2, 4, 8, 16, 24, 32],
  [CODING.runs8]: [8],
  [CODING.runs4]: [4],
  [CODING.masks]: [16, 24, 32],
  [CODING.alphaMasks]: [16, 32],
};
/** Two bytes hold a run of 255. A small image may also jump over its background. */
const RUNS = { pixelsAByte: 128, skippedPixels: 1 << 20 };

function masksOf(bytes: Buffer, infoBytes: number, coding: number, bits: number, pixelsAt: number): number[] {
  if (coding < CODING.masks)
    return bits === 16 ? [0x7c00, 0x3e0, 0x1f, 0] : [0xff0000, 0xff00, 0xff, bits === 32 ? 0xff000000 : 0];
  const count = infoBytes >= 56 || coding === CODING.alphaMasks ? 4 : 3;
  if (pixelsAt < MASKS_AT + 4 * count)
    throw new InputError("it is a damaged BMP: it has no room for its colour masks.");
  const masks = [0, 1, 2, 3].map((channel) => (channel < count ? bytes.readUInt32LE(MASKS_AT + 4 * channel) : 0));
  if (masks.slice(0, 3).includes(0)) throw new InputError("it is a damaged BMP: one of its colour masks is empty.");
  return masks;
}

function paletteOf(table: Buffer, entryBytes: number, most: number): number[] {
  return Array.from({ length: Math.min(most, Math.floor(table.length / entryBytes)) }, (_, index) =>
    table.subarray(index * entryBytes, index * entryBytes + 3).reduce((sum, value) => sum + value),
  );
}

export function readBmpHeader(bytes: Buffer): BmpHeader {
  if (bytes.length < INFO_AT + CORE_BYTES) throw cutShort(bytes.length);
  const [pixelsAt, infoBytes] = [bytes.readUInt32LE(10), bytes.readUInt32LE(INFO_AT)];
  const isCore = infoBytes === CORE_BYTES;
  if (!(isCore || INFO_BYTES.includes(infoBytes)) || pixelsAt < INFO_AT + infoBytes) {
    throw new InputError(
      `it is a damaged BMP: none has a header of ${infoBytes} bytes and pixels from byte ${pixelsAt}.`,
    );
  }
  if (pixelsAt > bytes.length) throw cutShort(bytes.length);
  const [width, signedHeight, bits, coding] = isCore
    ? [bytes.readUInt16LE(18), bytes.readUInt16LE(20), bytes.readUInt16LE(24), CODING.plain]
    : [bytes.readInt32LE(18), bytes.readInt32LE(22), bytes.readUInt16LE(28), bytes.readUInt32LE(30)];
  if (!BITS_OF_CODING[coding]?.includes(bits)) {
    throw new InputError(
      `it is a BMP of ${bits} bits with compression ${coding}, which is not read. Convert it to PNG.`,
    );
  }
  const [height, rowBytes] = [Math.abs(signedHeight), 4 * Math.ceil((width * bits) / 32)];
  const isRunLength = coding === CODING.runs8 || coding === CODING.runs4;
  const leastBytes = isRunLength ? (width * height - RUNS.skippedPixels) / RUNS.pixelsAByte : rowBytes * height;
  checkSize(width, height, leastBytes, bytes.length - pixelsAt);
  const table = bytes.subarray(INFO_AT + infoBytes, pixelsAt);
  const palette = bits <= 8 ? paletteOf(table, isCore ? 3 : 4, 1 << bits) : [];
  const masks = bits <= 8 ? [] : masksOf(bytes, infoBytes, coding, bits, pixelsAt);
  return { width, height, isTopDown: signedHeight < 0, bits, isRunLength, pixelsAt, rowBytes, palette, masks };
}
