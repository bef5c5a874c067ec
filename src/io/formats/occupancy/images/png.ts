import { PNG } from "pngjs";
import type { ByteSource } from "../../bytes/byte-source.js";
import { checkSize, cutShort, decoded, type Image, wholeFile } from "./raster.js";

/** Deflate cannot pack more than this many bytes into one. */
const DEFLATE_RATIO = 1032;
const SIGNATURE_BYTES = 8;
/** A chunk's length, name and checksum. */
const FRAME_BYTES = 12;

/** Some programs leave bytes after the last chunk, which the decoder would refuse. */
function withoutTrailer(bytes: Buffer): Buffer {
  for (let at = SIGNATURE_BYTES; at + FRAME_BYTES <= bytes.length; at += FRAME_BYTES + bytes.readUInt32BE(at)) {
    if (bytes.toString("latin1", at + 4, at + 8) === "IEND") return bytes.subarray(0, at + FRAME_BYTES);
  }
  return bytes;
}

export async function readPng(source: ByteSource): Promise<Image> {
  const bytes = withoutTrailer(await wholeFile(source));
  if (!bytes.subarray(0, -4).includes("IEND", 24)) throw cutShort(source.size);
  const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  checkSize(width, height, (width * height) / 8 / DEFLATE_RATIO, source.size);
  const { data } = decoded("PNG", () => PNG.sync.read(bytes));
  return { format: "PNG", width, height, samples: data, channels: 4, white: 255 };
}
