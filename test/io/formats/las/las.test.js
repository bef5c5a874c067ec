import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import t from "tap";
import { survivesMutation, unnoticedCuts } from "../mutations.js";
import { bytes, decode, inputError, pack, pointsOf, UTM_POINTS, writtenPath } from "../sample-files.js";

const FILES = ["laspy-1.4.las", "laspy-1.2.laz", "laspy-1.4.laz"].map((name) => [
  name,
  readFileSync(writtenPath(name)),
]);
const [[, LAS], [, LAZ], [, LAYERED]] = FILES;

function patched(file, patches) {
  const copy = Buffer.from(file);
  for (const [at, value] of Object.entries(patches)) bytes(value).copy(copy, Number(at));
  return copy;
}

/** The LAS file with an extended record about its coordinate system after the points. */
function withProjection(id, body, patches = {}) {
  const length = pack(BigUint64Array, [BigInt(bytes(body).length)]);
  const header = patched(Buffer.alloc(60), { 2: "LASF_Projection", 18: pack(Uint16Array, [id]), 20: length });
  const place = { 235: pack(Uint32Array, [LAS.length]), 243: pack(Uint32Array, [1]) };
  return bytes(patched(LAS, { ...place, ...patches }), header, body);
}

t.test("feet get a warning with the setting, and degrees are refused", async (t) => {
  const keys = pack(Uint16Array, [1, 1, 0, 1, 3076, 0, 1, 9003]);
  t.match((await decode(withProjection(34735, keys))).warnings, [/in feet.*map_scale.*0\.3048006/]);
  const wkt = (unit) => `PROJCS["a",GEOGCS["b",UNIT["degree",0.01745]],UNIT[${unit}]]`;
  t.match((await decode(withProjection(2112, wkt('"foot",0.3048')))).warnings, [/to 0\.3048\.$/]);
  t.strictSame((await decode(withProjection(2112, wkt('"metre",1')))).warnings, []);
  const degrees = { 179: pack(Float64Array, [9, 8, 49, 48]) };
  await t.rejects(decode(withProjection(2112, 'GEOGCS["WGS 84"]', degrees)), inputError(/longitude and latitude/));
});

t.test("feet are told by an EPSG code, a name or either WKT, and by axis", async (t) => {
  const keys = (...pairs) =>
    pack(Uint16Array, [1, 1, 0, pairs.length, ...pairs.flatMap(([key, value]) => [key, 0, 1, value])]);
  const metres = 'PROJCS["a",UNIT["metre",1]]';
  for (const [id, body, expected] of [
    [34735, keys([3072, 2263]), /system is in feet.* 0\.3048006096\.$/],
    [34735, keys([3072, 2222]), /system is in feet.* 0\.3048\.$/],
    [34735, keys([3072, 32618], [4096, 6360]), /heights are in feet/],
    [34735, keys([3076, 9001], [4099, 9002]), /x and y are in metres and its z in feet/],
    [34735, keys([3076, 1025]), /to 0\.001\.$/],
    [34735, keys([1024, 3]), /from the Earth's centre/],
    [2112, 'PROJCS["NAD83 / Texas Central (ftUS)"]', /0\.3048006096/],
    [2112, 'PROJCRS["a",LENGTHUNIT["metre",1],AXIS["x",east,LENGTHUNIT["foot",0.3048]]]', /system is in feet/],
    [2112, `COMPD_CS["a",${metres},VERT_CS["b",UNIT["foot",0.3048]]]`, /metres and its z in feet/],
    [2112, 'PROJCRS["a",PARAMETER["b",1,LENGTHUNIT["foot",0.3048]],LENGTHUNIT["metre",1]]', /^$/],
    [34735, keys([3072, 2263], [3076, 9001]), /^$/],
    [34735, keys([3072, 32618]), /^$/],
    [2112, 'PROJCS["a",UNIT["foot",0.3048],VERTCS["b",UNIT["foot",1.0]]]', /system is in feet/],
  ]) {
    t.match(String((await decode(withProjection(id, body))).warnings), expected);
  }
  await survivesMutation(t, "GeoTIFF keys", withProjection(34735, keys([3072, 2263], [4096, 6360])), decode, 100);
});

t.test("metres under a label of degrees are read, and degrees without one are doubted", async (t) => {
  const within = (...bounds) => ({ 179: pack(Float64Array, bounds) });
  for (const bounds of [within(201, 200, 151, 150, 3, 0), within(30, -10, 20, -5, 3, 0)]) {
    const { points, warnings } = await decode(withProjection(2112, 'GEOGCS["WGS 84"]', bounds));
    t.strictSame([...points], UTM_POINTS);
    t.match(warnings[0], /so they were read as metres/);
  }
  t.match((await decode(patched(LAS, within(8.51, 8.5, 47.31, 47.3, 440, 410)))).warnings[0], /look like longitude/);
});

t.test("LAS 1.5 has the points of 1.4 after a longer header", async (t) => {
  const longer = {
    25: [Uint8Array.of(5)],
    94: pack(Uint16Array, [393]),
    96: pack(Uint32Array, [LAS.readUInt32LE(96) + 18]),
  };
  const file = patched(bytes(LAS.subarray(0, 375), Buffer.alloc(18), LAS.subarray(375)), longer);
  t.strictSame(await pointsOf(file), UTM_POINTS);
  await t.rejects(decode(patched(file, { 25: [Uint8Array.of(6)] })), inputError(/LAS 1\.6, and only 1\.0 to 1\.5/));
});

t.test("a header that does not match the points is an error or a warning", async (t) => {
  await t.rejects(decode(patched(LAS, { 247: pack(BigUint64Array, [9n << 30n]) })), inputError(/header is wrong/));
  await t.rejects(decode(patched(LAZ, { 107: pack(Uint32Array, [4e9]) })), inputError(/table of chunks/));
  const firstLayerAt = LAYERED.readUInt32LE(96) + 8 + 30 + 4;
  await t.rejects(decode(patched(LAYERED, { [firstLayerAt]: pack(Uint32Array, [1e9]) })), inputError(/be unpacked/));
  await t.rejects(decode(patched(LAS, { 131: pack(Float64Array, [0]) })), inputError(/give no coordinates/));
  t.match((await decode(patched(LAS, { 247: pack(Uint8Array, [2]) }))).warnings, [/room for 1 more/]);
  t.match((await decode(patched(LAS, { 179: pack(Float64Array, [500_001]) }))).warnings, [/outside the bounds/]);
});

t.test("LAZ leaves the process's handlers alone", async (t) => {
  const handlers = () => ["uncaughtException", "unhandledRejection"].map((name) => process.listenerCount(name));
  const source = `const { readCloud } = await import(${JSON.stringify(import.meta.resolve("../../../../dist/io/formats/read-cloud.js"))});
    await readCloud(process.argv[1]); console.log(String((${handlers})()));`;
  const printed = execFileSync(process.execPath, ["--input-type=module", "-e", source, writtenPath("laspy-1.2.laz")], {
    env: {},
  });
  t.equal(String(printed).trim(), "0,0");
});

t.test("cut and mutated files give a cloud or an input error", async (t) => {
  for (const [name, file] of FILES) {
    t.strictSame(await unnoticedCuts(file, decode), [], name);
    await survivesMutation(t, name, file, decode, 100);
    t.strictSame(await pointsOf(file), UTM_POINTS, "a failure does not spoil the next file");
  }
});
