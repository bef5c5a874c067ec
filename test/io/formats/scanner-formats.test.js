import { readFileSync } from "node:fs";
import t from "tap";
import { survivesMutation, unnoticedCuts } from "./mutations.js";
import { bytes, decode, inputError, lines, pack, POINTS, pointsOf, UTM_POINTS, writtenPath } from "./sample-files.js";
import {
  blockBt,
  cartesian,
  e57,
  e57Content,
  floatField,
  integerField,
  NO_TRANSFORM,
  octomap,
  paged,
  ptxScan,
} from "./scanner-files.js";

const FLAT = POINTS.flat();
const written = (name) => readFileSync(writtenPath(name));
const refuses = (t, file, cause) => t.rejects(decode(file), inputError(cause));

/** A quarter turn about z, and then a shift. */
const TURN = ["0 1 0 0", "-1 0 0 0", "0 0 1 0", "10 20 30 1"];
const TURN_XML =
  "<pose><rotation><w>1</w><x/><y/><z>1</z></rotation><translation><x>10</x><y>20</y><z>30</z></translation></pose>";
const TURNED = POINTS.flatMap(([x, y, z]) => [10 - y, 20 + x, 30 + z]);
const RETURNS = POINTS.map((point) => [...point, 0.5]);
const COLOURED = [[0, 0, 0, 0.5], ...RETURNS.map((row) => [...row, 9, 8, 7]), [0, 0, 0, 0.5, 0, 0, 0]];

t.test("PTX scans are registered, without their rays that had no return", async (t) => {
  const text = ptxScan(RETURNS) + ptxScan([]) + ptxScan(COLOURED, TURN);
  const spellings = [
    text,
    `Hall 2\n\n${text.replaceAll("\n", " \r\n\r\n")}// End\n`,
    text.replaceAll(" ", ", "),
    text.replaceAll(" ", ";").replaceAll(".", ","),
    text.replaceAll(" ", "\t").replaceAll(".", ","),
    Buffer.from(`\ufeff${text}`, "utf16le"),
  ];
  for (const spelling of spellings) {
    const { points, format, dropped, warnings } = await decode(spelling);
    t.strictSame([[...points], format, dropped, warnings], [[...FLAT, ...TURNED], "PTX, 3 scans", 2, []]);
  }
  t.strictSame((await decode(ptxScan(RETURNS, TURN))).cloudFromSensor.translation, [10, 20, 30]);
});

t.test("a table below one or two counts is no PTX", async (t) => {
  for (const counts of ["6\n", "2024\n6\n"]) {
    t.strictSame(await pointsOf(counts, lines([...POINTS, ...POINTS])), [...FLAT, ...FLAT]);
  }
});

t.test("an odd PTX transform or count is named", async (t) => {
  const transposed = await decode(ptxScan(RETURNS, ["0 -1 0 10", "1 0 0 20", "0 0 1 30", "0 0 0 1"]));
  t.strictSame([...transposed.points], TURNED);
  t.match(transposed.warnings, [/line 10 .* transposed/]);
  t.match((await decode(ptxScan(RETURNS, NO_TRANSFORM.with(0, "2 0 0 0")))).warnings, [/scales/]);
  await refuses(t, ptxScan(RETURNS, NO_TRANSFORM.with(0, "0 0 0 0")), /flatten/);
  await refuses(t, ptxScan(RETURNS, TURN.with(0, "0 1 0 5")), /last column/);
  await refuses(t, `${ptxScan(RETURNS)}1 2 3 4\n`, /line 14: scan 1 has more than the 3 points/);
  await refuses(t, ptxScan(RETURNS).replace("3", "4") + ptxScan(RETURNS), /line 14: .* only 3 of its 4 points/);
  await refuses(t, ptxScan(RETURNS).replace("3", "9000000000"), /cut short/);
});

t.test("E57 from another writer has its poses applied and its invalid point dropped", async (t) => {
  const { points, format, dropped, warnings } = await decode(written("pye57.e57"));
  t.strictSame([[...points], format, dropped, warnings], [UTM_POINTS, "E57, 2 scans", 1, []]);
});

const scaled = (bits) => (name, values) => {
  const minimum = -(2n ** BigInt(bits - 1));
  const bounds = bits === 64 ? "" : `minimum="${minimum}" maximum="${-minimum - 1n}"`;
  const raw = values.map((value) => (value - 1) * 16);
  return integerField(name, raw, bits, `type="ScaledInteger" scale="0.0625" offset="1" ${bounds}`, minimum);
};
const states = (name, values) => integerField(name, values, 2, 'type="Integer" minimum="0" maximum="2"');

t.test("E57 coordinates may be of any type, among other fields", async (t) => {
  const single = (name, values) => floatField(name, values, Float32Array);
  const { xml, stream } = floatField("ext:x", [7, 7, 7]);
  const nested = { xml: `<ext:normal type="Structure">${xml}</ext:normal>`, stream };
  for (const field of [floatField, single, ...[8, 11, 31, 32, 33, 57, 64].map(scaled)]) {
    t.strictSame(await pointsOf(e57({ fields: [nested, ...cartesian(POINTS, field).reverse()] })), FLAT);
  }
  const level = integerField("cartesianZ", [], 0, 'type="Integer" minimum="4" maximum="4"');
  const flattened = POINTS.flatMap(([x, y]) => [x, y, 4]);
  t.strictSame(await pointsOf(e57({ fields: cartesian().with(2, level) })), flattened);
  const many = Array(100).fill(POINTS).flat();
  const long = { fields: cartesian(many), count: 300 };
  t.strictSame(await pointsOf(e57(long, long)), [...many, ...many].flat(), "across pages");
});

t.test("an E57 ray without a return is no point at the scanner", async (t) => {
  const fields = [...cartesian([[0, 0, 0], [1, 0, 0], ...POINTS]), states("cartesianInvalidState", [0, 1, 0, 0, 0])];
  const posed = await decode(e57({ fields, count: 5, pose: TURN_XML }));
  t.strictSame([[...posed.points], posed.dropped, posed.cloudFromSensor.translation], [TURNED, 2, [10, 20, 30]]);
  const spherical = [
    floatField("sphericalRange", [0, 9, ...POINTS.map((point) => Math.hypot(...point))]),
    floatField("sphericalAzimuth", [1, 1, ...POINTS.map(([x, y]) => Math.atan2(y, x))]),
    floatField("sphericalElevation", [1, 1, ...POINTS.map(([x, y, z]) => Math.atan2(z, Math.hypot(x, y)))]),
    states("sphericalInvalidState", [0, 2, 0, 0, 0]),
  ];
  const points = await pointsOf(e57({ fields: spherical, count: 5, pose: TURN_XML }));
  t.strictSame(points.map(Math.fround), TURNED);
});

t.test("what is wrong with an E57 file is named", async (t) => {
  const fields = cartesian();
  const flipped = written("pye57.e57");
  flipped[2100] ^= 1;
  await refuses(t, flipped, /page at byte 2048 fails its checksum/);
  await refuses(t, e57({ fields, count: 4 }), /scan 1 promises 4 points, but ends before them/);
  await refuses(t, e57({ fields, count: 4e8 }), /promises 400000000 points, more than its 1024 bytes/);
  await refuses(t, e57({ fields: fields.slice(1) }), /neither three Cartesian/);
  await refuses(t, e57({ fields, codecs: "<vectorChild><zip/></vectorChild>" }), /own codec/);
  await refuses(t, e57({ fields, pose: TURN_XML.replace("10", "ten") }), /"ten" for a number/);
});

t.test("an OctoMap gives the centres of its occupied voxels", async (t) => {
  const centres = [-3.875, 5.125, -6.375, 1.625, -2.125, 3.125, 7.875, 8.125, 0.125];
  for (const name of ["octomap.bt", "octomap-color.ot", "octomap-stamped.ot"]) {
    const { points, warnings } = await decode(written(name));
    t.strictSame([[...points], warnings], [centres, []], name);
  }
});

t.test("a pruned block gives the voxels of its surface", async (t) => {
  const steps = [0.25, 0.75, 1.25, 1.75];
  const cube = steps.flatMap((x) => steps.flatMap((y) => steps.map((z) => [x, y, z])));
  const surface = cube.filter((point) => point.includes(0.25) || point.includes(1.75));
  t.strictSame(await pointsOf(blockBt(2)), surface.flat());
  await refuses(t, blockBt(13), /402554888 voxels .* over the limit/);
});

t.test("what is wrong with an OctoMap is named", async (t) => {
  await refuses(t, octomap("binary file", "OcTree", 0), /without an occupied voxel/);
  await refuses(t, octomap("binary file", "OcTree", 9, pack(Uint16Array, [1])), /counts 9 nodes/);
  await refuses(t, octomap("binary file", "OcTree", 99, Buffer.alloc(99, 255)), /deeper than/);
  await refuses(t, octomap("file", "CountingOcTree", 1), /"CountingOcTree", and only/);
  t.match((await decode(blockBt(0), "more")).warnings, [/4 bytes from byte/]);
});

t.test("cut and mutated files give input errors or finite points", async (t) => {
  const ptx = bytes(ptxScan(COLOURED.slice(0, -1), TURN));
  const content = e57Content({ fields: cartesian(POINTS, scaled(11)), pose: TURN_XML }, { fields: cartesian() });
  const files = { ptx, bt: written("octomap.bt"), ot: written("octomap-color.ot"), e57: paged(content) };
  for (const [name, file] of Object.entries(files)) {
    t.strictSame(await unnoticedCuts(file, decode, file.length - Number(name === "ptx")), [], name);
    await survivesMutation(t, name, file, decode, 300);
  }
  await survivesMutation(t, "E57 with right checksums", content, (mutated) => decode(paged(mutated)), 500);
});
