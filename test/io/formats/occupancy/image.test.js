import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encode } from "jpeg-js";
import { PNG } from "pngjs";
import t from "tap";
import { sourceOfBytes } from "../../../../dist/io/formats/bytes/byte-source.js";
import { readImage } from "../../../../dist/io/formats/occupancy/image.js";
import { decoded, withinMemory } from "../../../../dist/io/formats/occupancy/images/raster.js";
import { decodeCloud } from "../../../../dist/io/formats/read-cloud.js";
import { survivesMutation, unnoticedCuts } from "../mutations.js";
import { bytes, inputError, pack, writtenPath } from "../sample-files.js";

const [WIDTH, HEIGHT] = [19, 13];
const GREYS = [0, 205, 254];
/** Indices into `GREYS`, from the top: a room with a ledge in one corner, in unknown ground. */
const ROOM = Array.from({ length: HEIGHT }, (_, y) =>
  Array.from({ length: WIDTH }, (_, x) => {
    if (y < 2 || y > 10 || x < 3 || x > 14) return 1;
    return y === 2 || y === 10 || x === 3 || x === 14 || (y === 3 && x < 8) ? 0 : 2;
  }),
);
const UPWARDS = ROOM.toReversed();
const CELLS = UPWARDS.flat().map((index) => "#?."[index]);
const WALLS_ONLY = CELLS.join("").replaceAll("?", ".");
const RGBA = {
  width: WIDTH,
  height: HEIGHT,
  data: bytes(ROOM.flat().map((i) => Buffer.alloc(4, GREYS[i]).fill(255, 3))),
};

/** Highest bits first, and padded to a multiple of `alignBytes`. */
function packBits(values, bits, alignBytes) {
  const packed = Buffer.alloc(alignBytes * Math.ceil((values.length * bits) / 8 / alignBytes));
  values.forEach((value, i) => (packed[(i * bits) >> 3] |= value << (8 - bits - ((i * bits) % 8))));
  return packed;
}

function bmp(bits, body, { infoBytes = 40, coding = 0, size = [WIDTH, HEIGHT], masks = [], greys = GREYS } = {}) {
  const isCore = infoBytes === 12;
  const fields = isCore
    ? bytes(pack(Uint32Array, [12]), pack(Uint16Array, [...size, 1, bits]))
    : bytes(pack(Int32Array, [infoBytes, ...size, 1 + (bits << 16), coding, 0, 0, 0, 0, 0, ...masks]));
  const palette = bits > 8 ? [] : greys.map((grey) => Buffer.alloc(isCore ? 3 : 4, grey));
  const info = bytes(fields, Buffer.alloc(Math.max(0, infoBytes - fields.length)), palette);
  return bytes("BM", pack(Uint32Array, [0, 0, 14 + info.length]), info, body);
}
const indexed = (bits, rows = UPWARDS) => rows.map((row) => packBits(row, bits, 4));
const coloured = (bytesOf) => UPWARDS.map((row) => packBits(row.map((i) => bytesOf(GREYS[i])).flat(), 8, 4));
const as565 = (grey) => [...bytes(pack(Uint16Array, [(grey >> 3) * 0x801 + (grey >> 2) * 0x20]))];
/** A run, pixels one by one, and a jump over the wall's first colour where there is one. */
const inRuns = (bits) => [
  UPWARDS.map((row) => [
    Buffer.of(3, bits === 4 ? 0x11 : 1),
    row[3] === 0 ? Buffer.of(0, 2, 1, 0) : Buffer.of(1, bits === 4 ? 0x10 : 1),
    Buffer.of(0, WIDTH - 4),
    packBits(row.slice(4), bits, 2),
    Buffer.of(0, 0),
  ]),
  Buffer.of(0, 1),
];
const written = (name) => readFileSync(writtenPath(name));
const blackBits = ROOM.map((row) => row.map((index) => Number(index === 0)));

const IMAGES = {
  "BMP of GraphicsMagick": written("graphicsmagick.bmp"),
  "BMP 4": bmp(4, indexed(4)),
  "BMP 8, V5, top-down": bmp(8, indexed(8, ROOM), { infoBytes: 124, size: [WIDTH, -HEIGHT] }),
  "BMP 8, OS/2": bmp(8, indexed(8), { infoBytes: 12 }),
  "BMP RLE4": bmp(4, inRuns(4), { coding: 2 }),
  "BMP RLE8": bmp(8, inRuns(8), { coding: 1 }),
  "BMP 16": bmp(16, coloured(as565), { coding: 3, masks: [0xf800, 0x7e0, 0x1f] }),
  "BMP 24": bmp(
    24,
    coloured((g) => [g, g, g]),
  ),
  "BMP 32, alpha left zero": bmp(
    32,
    coloured((g) => [g, g, g, 0]),
  ),
  "BMP 32, V4, unknown as clear white": bmp(
    32,
    coloured((g) => (g === 205 ? [0, 255, 255, 255] : [255, g, g, g])),
    { infoBytes: 108, coding: 3, masks: [0xff000000, 0xff0000, 0xff00, 0xff] },
  ),
  "JPEG in colour": encode(RGBA, 90).data,
  "JPEG, grey and progressive": written("pillow-progressive.jpg"),
  "JPEG in RGB": written("pillow-rgb.jpg"),
  "PNG with a trailer": bytes(PNG.sync.write(RGBA), "\nIEND and more"),
};
const BITMAPS = {
  "BMP 1": bmp(1, indexed(1, blackBits.toReversed()), { greys: [255, 0] }),
  P1: bytes(`P1\n# drawn\n${WIDTH} ${HEIGHT}\n`, blackBits.map((row) => row.join("")).join("\n")),
  P4: bytes(
    `P4\n${WIDTH} ${HEIGHT}\n`,
    blackBits.map((row) => packBits(row, 1, 1)),
  ),
};

const folder = t.testdir();
async function cellsOf(image) {
  writeFileSync(join(folder, "image"), image);
  const yaml = "image: image\nresolution: 1\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.25\n";
  const { grid } = await decodeCloud(sourceOfBytes(bytes(yaml)), join(folder, "map.yaml"));
  return Array.from(grid.cells, (percent) => ({ 0: ".", 100: "#", [-1]: "?" })[percent]).join("");
}
const read = (file) => readImage(sourceOfBytes(file));

t.test("every kind of image gives the same walls, free cells and unknown ground", async (t) => {
  for (const [name, image] of Object.entries(IMAGES)) t.equal(await cellsOf(image), CELLS.join(""), name);
  for (const [name, image] of Object.entries(BITMAPS)) t.equal(await cellsOf(image), WALLS_ONLY, name);
});

t.test("the light grey floor of a drawing in JPEG is not taken for the saver's grey", async (t) => {
  const data = RGBA.data.map((value) => (value === 205 || value === 254 ? 222 : value));
  t.equal(await cellsOf(encode({ ...RGBA, data }, 95).data), WALLS_ONLY);
});

t.test("other kinds, limits and a lack of memory are named, and not called damage", async (t) => {
  const jpeg = Buffer.from(IMAGES["JPEG in colour"]);
  const frameAt = jpeg.indexOf(Buffer.of(0xff, 0xc0));
  for (const [file, cause] of [
    [bytes("II*\0"), /a TIFF image.*Convert/],
    [bytes("GIF89a"), /a GIF image/],
    [bytes("RIFF....WEBP"), /a WebP image/],
    [bytes('<?xml version="1.0"?>\n<svg>'), /an SVG image/],
    [bmp(24, [], { coding: 5 }), /compression 5, which is not read/],
    [bmp(8, Buffer.of(0, 1), { coding: 1, size: [16000, 16000] }), /2 bytes cannot hold 16000 x 16000/],
    [
      bmp(8, Buffer.alloc(4e6), { coding: 1, size: [2e4, 2e4] }),
      /^its 20000 x 20000 pixels are over the limit of 268435456/,
    ],
    [bmp(8, indexed(8), { greys: [0, 205] }), /colour 2 of a palette of 2/],
    [bytes(jpeg).fill(0xc9, frameAt + 1, frameAt + 2), /arithmetic-coded/],
    [bytes(jpeg, Buffer.alloc(1e6)).fill(40, frameAt + 5, frameAt + 9), /over the limit of 67108864 for a JPEG/],
  ]) {
    await t.rejects(read(file), inputError(cause));
  }
  const exhaust = () => decoded("PNG", () => new ArrayBuffer(2 ** 52));
  await t.rejects(withinMemory(exhaust), inputError(/^there is not enough memory/));
});

t.test("cut and mutated images give an image or an input error", async (t) => {
  const shapeOf = async (file) => {
    const { samples, width, height, channels, white } = await read(file);
    if (samples.length !== width * height * channels) throw new Error("wrong length");
    return { points: [width, height, white] };
  };
  for (const [name, file] of Object.entries({ ...IMAGES, ...BITMAPS })) {
    // The marks that end the last row and the image hold no pixels.
    const spareBytes = /RLE|Magick/.test(name) ? 8 : name.includes("trailer") ? 14 : 0;
    t.strictSame(await unnoticedCuts(file, shapeOf, file.length - spareBytes), [], name);
    await survivesMutation(t, name, file, shapeOf, 80);
  }
});
