import t from "tap";
import { decode, inputError, lines, pack, plyHeader, POINTS, pointsOf, vertexOf } from "../sample-files.js";

const FLAT = POINTS.flat();
const CROWDED = [
  ["element camera 1", "property float x", "element range 2", "property list uchar short items", "element none 9"],
  ["element vertex 3", "property double Z", "property list int uchar views", "property float x", "property float y"],
  ["element face 0", "property list uchar int vertex_indices", "element edge 1", "property int from"],
].flat();

t.test("lists and other elements before, in and after the vertices", async (t) => {
  const rows = POINTS.map(([x, y, z], i) => [z, i, ...Array(i).fill(9), x, y]);
  t.strictSame(await pointsOf(plyHeader("ascii", CROWDED), "99\n2 5 6\n0\n", lines(rows), "1\n"), FLAT);

  for (const order of ["little", "big"]) {
    const of = (Type, ...values) => pack(Type, values, order);
    const body = [
      [of(Float32Array, 99), of(Uint8Array, 2), of(Int16Array, 5, 6), of(Uint8Array, 0)],
      POINTS.map(([x, y, z], i) => [of(Float64Array, z), of(Int32Array, i), Buffer.alloc(i), of(Float32Array, x, y)]),
      of(Int32Array, 1),
    ];
    t.strictSame(await pointsOf(plyHeader(`binary_${order}_endian`, CROWDED), body), FLAT, order);
  }
});

t.test("properties in any order", async (t) => {
  const vertex = [
    "element vertex 3",
    "property float z",
    "property uchar red",
    "property double y",
    "property float x",
  ];
  const body = POINTS.map(([x, y, z]) => [
    pack(Float32Array, [z]),
    "r",
    pack(Float64Array, [y]),
    pack(Float32Array, [x]),
  ]);
  t.strictSame(await pointsOf(plyHeader("binary_little_endian", vertex), body), FLAT);
});

t.test("types from outside the standard", async (t) => {
  for (const [type, size] of Object.entries({ bool: 1, Boolean: 1, float16: 2, uint32_t: 4, long: 8 })) {
    const header = plyHeader("binary_little_endian", vertexOf("float"), `property ${type} ground`);
    const body = POINTS.map((point) => [pack(Float32Array, point), Buffer.alloc(size, 1)]);
    t.strictSame(await pointsOf(header, body), FLAT, type);
  }
  const flagged = POINTS.map((point) => [...point, "True"]);
  t.strictSame(await pointsOf(plyHeader("ascii", vertexOf("float"), "property bool ground"), lines(flagged)), FLAT);
  const halves = pack(Uint16Array, [0x3e00, 0xc080, 1]);
  t.strictSame(await pointsOf(plyHeader("binary_little_endian", vertexOf("half", 1)), halves), [1.5, -2.25, 2 ** -24]);
});

t.test("the header's line ends never eat a byte of the body", async (t) => {
  for (const end of ["\n", "\r\n", "\r"]) {
    const header = plyHeader("binary_little_endian", vertexOf("uchar", 1)).replaceAll("\n", end);
    t.strictSame(await pointsOf(header, "\n\r "), [10, 13, 32], JSON.stringify(end));
  }
});

t.test("what the header leaves out is reported", async (t) => {
  const cloud = await decode(plyHeader("ascii", vertexOf("float", 2)), lines(POINTS));
  t.match(cloud.warnings, [/Lines from 11 on are not described by the header/]);
});

t.test("faults are named with their place", async (t) => {
  const faces = (count) => [`element face ${count}`, "property list char int vertex_indices"];
  const binary = (...more) => [plyHeader("binary_little_endian", vertexOf("float"), ...more), pack(Float32Array, FLAT)];
  for (const [parts, message] of [
    [[plyHeader("binary_big_endian", vertexOf("float", 5e9)), "abc"], /5000000000 points need at least/],
    [[plyHeader("ascii", vertexOf("float", 5e9)), lines(POINTS)], /5000000000 points need at least/],
    [binary(faces(5e9)), /cut short: it ends at byte \d+, within its 5000000000 face records/],
    [[binary(faces(2)), Buffer.of(3, 0, 0)], /cut short: it ends at byte \d+, within face 2 of 2/],
    [[binary(faces(1)), Buffer.of(255)], /list at byte \d+ has a length of -1/],
    [[plyHeader("ascii", vertexOf("float", 4)), lines(POINTS)], /ends at line 11, after 3 of 4 vertex records/],
    [[plyHeader("ascii", vertexOf("float", 4), faces(1)), lines(POINTS), "3 0 1 2\n"], /line 14: expected 3 values/],
    [[plyHeader("ascii", vertexOf("real"))], /line 5, "property real x": expected a known type/],
    [[plyHeader("ascii", vertexOf("float"), "proprty float a")], /line 8.*not a line of a PLY header/],
    [[plyHeader("binary", vertexOf("float"))], /line 2.*expected one of ascii/],
    [[plyHeader("ascii", faces(1))], /exactly one vertex element/],
    [[plyHeader("ascii", "element vertex 1", "property uint packed_position")], /no x and y/],
    [["ply\nformat ascii 1.0\n"], /no end_header line/],
    [[plyHeader("ascii", Array(2000).fill("comment".padEnd(600)), vertexOf("float")), lines(POINTS)], /limit of 1 MiB/],
  ]) {
    await t.rejects(decode(parts), inputError(message), String(message));
  }
});
