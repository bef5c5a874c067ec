import t from "tap";
import { sourceOfBytes } from "../../../../dist/io/formats/bytes/byte-source.js";
import { decodeCloud } from "../../../../dist/io/formats/read-cloud.js";
import { survivesMutation } from "../mutations.js";
import { bytes, inputError, pack, POINTS, SAMPLE_FILES } from "../sample-files.js";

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

/** A sweep of a room's walls by a LiDAR that fires a low and a high beam in turn. */
const SWEEP = Array.from({ length: 240 }, (_, i) => {
  const rangeM = (i % 2 ? 9 : 4) + Math.sin(i / 7);
  return [rangeM * Math.cos(i / 38), rangeM * Math.sin(i / 38), i % 2 ? 0.3 : -1.7].map(Math.fround);
});
const fileOf = (points, extra, Type = Float32Array) =>
  Buffer.from(Type.from(points.flatMap((point, i) => [...point, ...extra(i)])).buffer);

t.test("other layouts of floats are read with a warning, even when no sign gives them away", async (t) => {
  const layouts = {
    "3 float32": [() => []],
    "5 float32": [(i) => [(i % 7) / 7, i / 2400]],
    "6 float32": [(i) => [i % 256, 128, 255]],
    "7 float32": [(i) => [0.5, i % 256, 128, 255]],
    "8 float32": [(i) => [1, i % 256, 0, 0, 0]],
    "3 float64": [() => [], Float64Array],
    "4 float64": [() => [0.5], Float64Array],
  };
  for (const points of [SWEEP, SWEEP.map((point) => point.map((value) => Math.round(8 * value) / 8 + 20))]) {
    for (const [fields, [extra, Type]] of Object.entries(layouts)) {
      const cloud = await read(fileOf(points, extra, Type));
      t.strictSame([cloud.format, [...cloud.points], cloud.warnings.length], [`bin of ${fields}`, points.flat(), 1]);
    }
    const { format, warnings } = await read(fileOf(points, (i) => [(i % 9) * 20.5]));
    t.strictSame([format, warnings], ["KITTI bin", []]);
  }
});

t.test("NCLT's packed scans are read", async (t) => {
  const steps = SWEEP.map((point) => point.map((value) => Math.round(200 * value) + 20_000));
  const { format, points } = await read(fileOf(steps, (i) => [256 * (i % 32) + 200], Uint16Array));
  t.equal(format, "NCLT bin");
  t.ok(SWEEP.flat().every((value, i) => Math.abs(points[i] - value) <= 0.0025));
});

t.test("a stray point is no sign of rounding", async (t) => {
  for (const stray of [1e6, 1e9, 3.4028234e38]) {
    const points = [[stray, stray, stray], ...SWEEP.map(([x, y]) => [x, y, 0])];
    t.strictSame((await read(fileOf(points, () => [0.5]))).warnings, []);
  }
});

t.test("other .bin files are refused", async (t) => {
  const noise = Buffer.from(Uint32Array.from({ length: 1200 }, (_, i) => Math.imul(i * i, 2654435761)).buffer);
  for (const file of [noise, scan([0.5]).subarray(0, 250), fileOf(SWEEP, () => [0.5]).subarray(0, 2388)]) {
    await t.rejects(read(file), inputError(/no KITTI scan/));
  }
  await t.rejects(read(bytes("version https://git-lfs.github.com/spec/v1\n")), inputError(/git lfs pull/));
  await survivesMutation(t, "KITTI", scan([0.5]), read, 300);
});
