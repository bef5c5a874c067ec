import t from "tap";
import { bytes, compressed, decode, inputError, lines, pack, pcdHeader, POINTS, pointsOf } from "../sample-files.js";

const FLAT = POINTS.flat();
const floats = (...values) => pack(Float32Array, values);
const columns = (Type, axes) => axes.map((axis) => POINTS.map((point) => pack(Type, [point[axis]])));

t.test("fields in any order and case, with counts and repeated padding", async (t) => {
  const layout = {
    FIELDS: "_ Z none hist X _ Y",
    SIZE: "1 8 4 4 4 1 4",
    TYPE: "U F F F F U F",
    COUNT: "2 1 0 3 1 1 1",
  };
  const pad = (count) => Buffer.alloc(count, 9);
  const records = POINTS.map(([x, y, z]) => [pad(2), pack(Float64Array, [z]), pad(12), floats(x), pad(1), floats(y)]);
  t.strictSame(await pointsOf(pcdHeader("binary", layout), records), FLAT);

  const text = (row) => pointsOf(pcdHeader("ascii", layout), lines(POINTS.map(row)));
  t.strictSame(await text(([x, y, z]) => [9, 9, z, 9, 9, 9, x, 9, y]), FLAT, "text with values for the padding");
  t.strictSame(await text(([x, y, z]) => [z, 9, 9, 9, x, y]), FLAT, "text without them");

  const [z, x, y] = [columns(Float64Array, [2]), ...columns(Float32Array, [0, 1])];
  const packed = (...parts) => pointsOf(pcdHeader("binary_compressed", layout), compressed(parts));
  t.strictSame(await packed(z, pad(36), x, y), FLAT, "compressed without the padding");
  t.strictSame(await packed(pad(6), z, pad(36), x, pad(3), y), FLAT, "compressed with it");
});

t.test("an organized cloud loses only its holes", async (t) => {
  const header = pcdHeader("binary", { WIDTH: 3, HEIGHT: 2, POINTS: 6 });
  const cloud = await decode(header, floats(NaN, NaN, NaN, ...FLAT, 1, Infinity, 1, 0, 0, 0));
  t.strictSame([[...cloud.points], cloud.dropped], [[...FLAT, 0, 0, 0], 2]);
});

t.test("a binary body may start like header text", async (t) => {
  for (const start of ["\n\n\nA", "\r\n A", "# .P", "DATA", "\t  B"]) {
    const body = bytes(start, floats(2, 3));
    t.strictSame(await pointsOf(pcdHeader("binary", { POINTS: 1 }), body), [body.readFloatLE(0), 2, 3]);
  }
});

t.test("old headers, integer and planar clouds", async (t) => {
  t.strictSame(await pointsOf("COLUMNS x y z\nPOINTS 3\nDATA ascii\n", lines(POINTS)), FLAT);
  t.strictSame(await pointsOf(pcdHeader("ascii", { POINTS: undefined, COUNT: undefined }), lines(POINTS)), FLAT);
  const integers = pcdHeader("binary", { POINTS: 1, SIZE: "2 1 8", TYPE: "I U I" });
  const body = [pack(Int16Array, [-3]), pack(Uint8Array, [200]), pack(BigInt64Array, [-5n])];
  t.strictSame(await pointsOf(integers, body), [-3, 200, -5]);
  const planar = await decode(pcdHeader("binary", { POINTS: 1, FIELDS: "x y range" }), floats(1, 2, 3));
  t.strictSame([[...planar.points], planar.warnings], [[1, 2, 0], ["It has no field z, so it was read as planar."]]);
});

t.test("VIEWPOINT is reported and not applied", async (t) => {
  const cloud = await decode(pcdHeader("ascii", { VIEWPOINT: "1 2 3 0 1 0 0" }), lines(POINTS));
  t.strictSame([...cloud.points], FLAT);
  t.same(cloud.cloudFromSensor, { rotation: [1, 0, 0, 0, -1, 0, 0, 0, -1], translation: [1, 2, 3] });
});

t.test("UTM coordinates keep their precision, or the loss is reported", async (t) => {
  const utm = [493994.871, 4877429.623, 123.93];
  const doubles = await decode(pcdHeader("binary", { POINTS: 1, SIZE: "8 8 8" }), pack(Float64Array, utm));
  const text = await decode(pcdHeader("ascii", { POINTS: 1 }), lines([utm]));
  for (const { points, warnings } of [doubles, text]) t.strictSame([[...points], warnings], [utm, []]);
  for (const rounded of [
    await decode(pcdHeader("binary", { POINTS: 1 }), floats(...utm)),
    await decode(pcdHeader("ascii", { POINTS: 1 }), "493994.88 4877429.5 123.93\n"),
  ]) {
    t.match(rounded.warnings, [/float32, which has rounded them to steps of 0.5 m/]);
  }
});

t.test("padding after the points is silent, and other bytes are not", async (t) => {
  t.strictSame((await decode(pcdHeader("binary"), floats(...FLAT), Buffer.alloc(4000))).warnings, []);
  t.match((await decode(pcdHeader("binary"), floats(...FLAT, 1, 2, 3))).warnings, [/^12 bytes from byte \d+ on/]);
});

t.test("lines beyond the header's count are left unread, as PCL leaves them, with a warning", async (t) => {
  const { points, warnings } = await decode(pcdHeader("ascii", { POINTS: 2 }), lines(POINTS), "\nend of scan\n");
  t.strictSame([...points], FLAT.slice(0, 6));
  t.match(warnings, [/counts 2 points, so 2 more lines were not read, from line 13 on/]);
});

t.test("bodies of several megabytes are read across the window's edges", async (t) => {
  const count = 200_000;
  const value = (i) => (i % 5000 < 1000 ? i % 7 : Math.fround(Math.sin(i) * 50));
  const expected = Float64Array.from({ length: 3 * count }, (_, i) => value(i));
  const byColumn = Float32Array.from(expected, (_, i) => expected[3 * (i % count) + Math.floor(i / count)]);
  const rows = Array.from({ length: count }, (_, i) => expected.subarray(3 * i, 3 * i + 3));
  const bodies = {
    binary: Float32Array.from(expected).buffer,
    binary_compressed: compressed(byColumn.buffer),
    ascii: lines(rows).replaceAll("\n", "\r\n"),
  };
  for (const [data, body] of Object.entries(bodies)) {
    const { points } = await decode(pcdHeader(data, { POINTS: count }), body);
    t.ok(points.length === expected.length && points.every((x, i) => x === expected[i]), data);
  }
});

t.test("faults are named with their place", async (t) => {
  const sizes = (packed, unpacked) => pack(Uint32Array, [packed, unpacked]);
  for (const [parts, message] of [
    [[pcdHeader("binary", { POINTS: 4e9 }), floats(...FLAT)], /4000000000 points need at least 48000000000 bytes/],
    [[pcdHeader("ascii", { POINTS: 4e9 }), lines(POINTS)], /4000000000 points need at least/],
    [[pcdHeader("binary_compressed", { POINTS: 3e8 }), sizes(2, 3.6e9), "ab"], /sizes at byte \d+ .* do not fit/],
    [[pcdHeader("binary_compressed"), sizes(2, 36), Buffer.of(0x20, 5)], /compressed data is damaged at byte \d+/],
    [[pcdHeader("binary_compressed"), sizes(2, 36), Buffer.of(0, 5)], /compressed data is damaged at byte \d+/],
    [[pcdHeader("ascii", { POINTS: 4 }), lines(POINTS)], /ends at line 13, after 3 of 4 points/],
    [[pcdHeader("ascii", { POINTS: 0 }), lines(POINTS)], /counts no points, but line 11 holds one/],
    [[pcdHeader("ascii"), "1 2 3\n4 five 6\n7 8 9\n"], /line 12: "five" in column 2 is not a number/],
    [[pcdHeader("ascii"), "1.5 2.5 3.5\n4 5\n7 8 9\n"], /line 12: expected 3 values, but found 2/],
    [[pcdHeader("ascii", { SIZE: "4 4" })], /line 4, "SIZE 4 4": expected a value for each of the 3 fields/],
    [[pcdHeader("ascii", { FIELDS: "a y z" })], /line 3.*no field x/],
    [[pcdHeader("ascii", { COUNT: "2 1 1" })], /COUNT of x must be 1/],
    [[pcdHeader("ascii", { SIZE: "4 3 4" })], /TYPE and SIZE of y/],
    [[pcdHeader("ascii", { WIDTH: 2 })], /line 9.*WIDTH times HEIGHT is 2/],
    [[pcdHeader("ascii", { POINTS: -1 })], /line 7.*expected a whole number/],
    [[pcdHeader("zipped")], /line 10.*expected ascii, binary or binary_compressed/],
    [[pcdHeader("binary").slice(0, 40)], /header is cut short/],
    [[pcdHeader("binary_compressed", { POINTS: 0 })], /holds no points/],
    [[pcdHeader("ascii", { POINTS: 1 }), "nan nan nan"], /none of its 1 points is finite/],
  ]) {
    await t.rejects(decode(parts), inputError(message), String(message));
  }
});
