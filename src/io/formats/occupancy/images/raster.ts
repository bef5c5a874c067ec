import { InputError, messageOf } from "../../../../core/errors/input-error.js";
import type { ByteSource } from "../../bytes/byte-source.js";

export interface Image {
  readonly format: "PBM" | "PGM" | "PPM" | "PNG" | "BMP" | "JPEG";
  readonly width: number;
  readonly height: number;
  /** Row by row from the top. Each pixel is grey, or red, green and blue, or those and alpha. */
  readonly samples: ArrayLike<number>;
  readonly channels: 1 | 3 | 4;
  readonly white: number;
  /** Whether saving it has moved its greys. */
  readonly isLossy?: boolean;
}

export const MAX_PIXELS = 1 << 28;
const MAX_FILE_BYTES = 2 ** 31 - 1;
const SHRINK = "Crop the map, or save it with larger cells.";

export const cutShort = (bytes: number): InputError => new InputError(`it is cut short: it ends at byte ${bytes}.`);

/** Comes before any allocation. `leastBytes` is what the best packing of so many pixels would take. */
export function checkSize(width: number, height: number, leastBytes: number, bytes: number): void {
  if (leastBytes > bytes) {
    throw new InputError(
      `it is cut short, or its header is wrong: ${Math.max(0, bytes)} bytes cannot hold ${width} x ${height} pixels.`,
    );
  }
  if (width < 1 || height < 1) throw new InputError(`its header gives it ${width} x ${height} pixels.`);
  if (width * height > MAX_PIXELS) {
    throw new InputError(`its ${width} x ${height} pixels are over the limit of ${MAX_PIXELS}. ${SHRINK}`);
  }
}

export async function wholeFile(source: ByteSource): Promise<Buffer> {
  if (source.size > MAX_FILE_BYTES)
    throw new InputError(`its ${source.size} bytes are over the limit of 2 GiB for an image. ${SHRINK}`);
  const { buffer, byteOffset, length } = await source.read(0, source.size);
  return Buffer.from(buffer, byteOffset, length);
}

const lacksMemory = (error: unknown): boolean =>
  !(error instanceof InputError) &&
  /allocation failed|(to|not) allocate|(insufficient|out of) memory/i.test(messageOf(error));

export async function withinMemory<T>(work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!lacksMemory(error)) throw error;
    throw new InputError(`there is not enough memory for so large an image. ${SHRINK}`, { cause: error });
  }
}

/** Runs a library's decoder. Whatever stops it, but for a lack of memory, is a fault of the file. */
export function decoded<T>(format: Image["format"], decode: () => T): T {
  try {
    return decode();
  } catch (error) {
    if (lacksMemory(error)) throw error;
    throw new InputError(`it is a damaged ${format}: ${messageOf(error)}.`, { cause: error });
  }
}
