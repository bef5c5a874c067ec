import { join } from "node:path";
import { gzipSync } from "node:zlib";
import t from "tap";
import { decodeCloud, readCloud } from "../../../dist/io/formats/read-cloud.js";
import { survivesMutation, unnoticedCuts } from "./mutations.js";
import { bytes, decode, inputError, pack, pcdHeader, POINTS, pointsOf, SAMPLE_FILES } from "./sample-files.js";

const FLAT = POINTS.flat();
const TEXT_FILES = Object.entries(SAMPLE_FILES).filter(([format]) => !format.includes("binary"));

t.test("a format is told by content, whatever the name", async (t) => {
  const folder = t.testdir(Object.fromEntries(Object.values(SAMPLE_FILES).map((file, i) => [`${i}.PLY`, file])));
  for (const [i, format] of Object.keys(SAMPLE_FILES).entries()) {
    const cloud = await readCloud(join(folder, `${i}.PLY`));
    t.strictSame([cloud.format, [...cloud.points], cloud.dropped, cloud.warnings], [format, FLAT, 0, []]);
  }
});

t.test("text may be in any usual encoding, with any line ends", async (t) => {
  const wide = (text) => Buffer.from(text, "utf16le");
  for (const [format, file] of TEXT_FILES) {
    for (const text of ["\n", "\r\n", "\r"].map((end) => file.toString().replaceAll("\n", end))) {
      const marked = `\ufeff${text}`;
      for (const encoded of [text, marked, wide(text), wide(marked), wide(text).swap16(), wide(marked).swap16()]) {
        t.strictSame(await pointsOf(encoded), FLAT, format);
      }
    }
  }
});

t.test("what is not a cloud is named, with the file", async (t) => {
  const cases = {
    "empty.pcd": ["", /it is empty/],
    "page.pcd": ["\n<!DOCTYPE html>\n<p>\n1 2 3\n", /a web page/],
    "pointer.pcd": ["version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 12\n", /git lfs pull/],
    "packed.pcd": [gzipSync(SAMPLE_FILES.text), /Unpack it first/],
    "zeros.pcd": [Buffer.alloc(101), /no known point cloud format/],
  };
  const folder = t.testdir(Object.fromEntries(Object.entries(cases).map(([name, [content]]) => [name, content])));
  for (const [name, [, cause]] of Object.entries({ ...cases, "absent.pcd": ["", /no such file/] })) {
    await t.rejects(readCloud(join(folder, name)), inputError(new RegExp(`${name}: .*${cause.source}`)), name);
  }
});

t.test("a file of over 4 GB is read a piece at a time", async (t) => {
  const [count, stride] = [4500, 1e6];
  const layout = { POINTS: count, FIELDS: "x y z _", SIZE: "4 4 4 1", TYPE: "F F F U", COUNT: `1 1 1 ${stride - 12}` };
  const header = bytes(pcdHeader("binary", layout));
  const piece = Buffer.alloc(2 ** 20);
  const read = async (offset, length) => {
    if (offset === 0) return header;
    bytes(pack(Float32Array, [(offset - header.length) / stride, 2, 3])).copy(piece);
    if (length > piece.length) throw new Error(`asked for ${length} bytes at once`);
    return piece.subarray(0, length);
  };
  const { points } = await decodeCloud({ size: header.length + count * stride, read });
  t.strictSame([points.length, ...points.slice(-3)], [3 * count, count - 1, 2, 3]);
});

t.test("a cut file is refused, unless all that it lost is the end of its last number", async (t) => {
  for (const [format, file] of Object.entries(SAMPLE_FILES)) {
    const safeLength = format.includes("binary") ? file.length : file.lastIndexOf(" ") + 2;
    t.strictSame(await unnoticedCuts(file, decode, safeLength), [], format);
  }
});

t.test("a mutated file gives finite points or an input error", async (t) => {
  const files = { ...SAMPLE_FILES, csv: bytes('Hall\n"id";"x";"y";"z"\n"a";1,5;2;3\n# note\n"b";4;5,25;6\n') };
  const printably = (file) =>
    decode(file).catch((error) => {
      throw /^[ -~]{10,300}$/.test(error.message) ? error : new Error(`unprintable: ${error.message}`);
    });
  for (const [format, file] of Object.entries(files)) await survivesMutation(t, format, file, printably);
});
