import { InputError } from "../../../core/errors/input-error.js";
import { type ByteSource, textOf } from "../bytes/byte-source.js";
import { describeOtherFile } from "../other-files.js";
import { type Image, withinMemory } from "./images/raster.js";

type Reader = (source: ByteSource) => Promise<Image>;

const READERS: readonly (readonly [RegExp, () => Promise<Reader>])[] = [
  [/^P[1-6][\s#]/, async () => (await import("./images/netpbm.js")).readNetpbm],
  [/^\x89PNG/, async () => (await import("./images/png.js")).readPng],
  [/^BM/, async () => (await import("./images/bmp.js")).readBmp],
  [/^\xff\xd8\xff/, async () => (await import("./images/jpeg.js")).readJpeg],
];

const UNREAD_IMAGES: readonly (readonly [RegExp, string])[] = [
  [/^(II[*+]\0|MM\0[*+])/, "a TIFF"],
  [/^GIF8[79]a/, "a GIF"],
  [/^RIFF.{4}WEBP/s, "a WebP"],
  [/^.{4}ftyp(avi[fs]|hei[cx]|mif1)/s, "an AVIF or HEIF"],
  [/^(.{4}(jP {2}|JXL )|\xff\x4f\xff\x51|\xff\n)/s, "a JPEG 2000 or JPEG XL"],
  [/^P[7Ff]\s/, "a PAM or PFM"],
  [/^gimp xcf/, "a GIMP"],
  [/^8BPS/, "a Photoshop"],
  [/^%PDF/, "a PDF"],
  [/^\s*(<[?!][^<]*)*<svg/, "an SVG"],
];

export async function readImage(source: ByteSource): Promise<Image> {
  if (source.size === 0) throw new InputError("it is empty.");
  const head = textOf(await source.read(0, 8192));
  const load = READERS.find(([signature]) => signature.test(head))?.[1];
  if (load) return withinMemory(async () => (await load())(source));
  const unread = UNREAD_IMAGES.find(([signature]) => signature.test(head))?.[1];
  if (unread) throw new InputError(`it is ${unread} image, which is not read. Convert it to PNG or PGM.`);
  const other = /^(version|\/annex|\s*<)/.test(head) && describeOtherFile(head);
  throw new InputError(`it is ${other || "not a PGM, PPM, PBM, PNG, BMP or JPEG image. Convert it to one of those."}`);
}
