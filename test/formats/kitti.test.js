import t from "tap";
import { sourceOfBytes } from "../../dist/formats/bytes/byte-source.js";
import { decodeCloud } from "../../dist/formats/read-cloud.js";
import { survivesMutation } from "./mutations.js";
import { bytes, inputError, pack, POINTS, SAMPLE_FILES } from "./sample-files.js";

// 16 points, so that the size alone does not tell the layouts apart.
const MANY = Array.from({ length: 16 }, (_, i) => POINTS[i % 3]);
const scan = (extra, Type = Float32Array) =>
  bytes(
    pack(
      Type,
      MANY.flatMap((point) => [...point, ...extra]),
    ),
  );
const read = (file) => decodeCloud(sourceOfBytes(file), "000001.BIN");

t.test("the layout is told by the values", async (t) => {
  const files = { "KITTI bin": scan([0.5]), "nuScenes bin": scan([200, 31]) };
  for (const [format, file] of Object.entries(files)) {
    const cloud = await read(file);
    t.strictSame([cloud.format, [...cloud.points]], [format, MANY.flat()]);
  }
  t.equal((await read(SAMPLE_FILES["PCD binary"])).format, "PCD binary");
});

t.test("the first bytes may look like the start of another kind of file", async (t) => {
  for (const start of ["{", "<a", "\xff\xfe", "\x1f\x8b"]) {
    const file = scan([0.5]);
    file.write(start, "latin1");
    t.strictSame([...(await read(file)).points], [file.readFloatLE(0), ...MANY.flat().slice(1)]);
  }
});

t.test("other .bin files are refused", async (t) => {
  for (const file of [scan([]), scan([0.5], Float64Array), scan([0.5]).subarray(0, 250)]) {
    await t.rejects(read(file), inputError(/no KITTI scan/));
  }
  await t.rejects(read(bytes("version https://git-lfs.github.com/spec/v1\n")), inputError(/git lfs pull/));
  await survivesMutation(t, "KITTI", scan([0.5]), read, 300);
});
