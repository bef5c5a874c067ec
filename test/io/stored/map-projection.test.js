import { join } from "node:path";
import t from "tap";
import { readMapProjection } from "../../../dist/io/stored/map-projection.js";
import { InputError } from "../../../dist/index.js";

const read = (t, text) => readMapProjection(join(t.testdir({ "info.yaml": text }), "info.yaml"));
const ORIGIN = "vertical_datum: WGS84\nmap_origin:\n  latitude: 35.6762 # [deg]\n  longitude: 139.6503\n";

// The expected values are those of GEOTRANS, cut to whole metres, and of PROJ.
for (const [grid, place, expected] of [
  ["54SUE", [35.62426, 139.74252], [86128, 43002]],
  ["56HLH", [-33.8568, 151.2153], [34900, 52288]],
  ["31UDQ", [48.8584, 2.2945], [48252, 11954]],
  ["32VKN", [60.39, 5.32], [97230, 510]],
  ["10SEG", [37.7749, -122.4194], [51130, 80998]],
]) {
  t.test(`MGRS ${grid}`, async (t) => {
    t.strictSame((await read(t, `projector_type: MGRS\nmgrs_grid: ${grid}\n`))(...place).map(Math.floor), expected);
  });
}

t.test("letter case and the spaces within a square's name do not matter", async (t) => {
  const project = await read(t, "Projector_Type: mgrs\nMGRS_grid: 54s ue\n");
  t.strictSame(project(35.62426, 139.74252).map(Math.floor), [86128, 43002]);
});

t.test("a place just beyond the square does not wrap to its other side", async (t) => {
  const [, y] = (await read(t, "projector_type: MGRS\nmgrs_grid: 32VKN\n"))(60.38, 5.32);
  t.ok(y < 0 && y > -1000, `${y}`);
});

for (const [type, more, expected] of [
  ["LocalCartesianUTM", "", [883.626, 409.471]],
  ["TransverseMercator", "scale_factor: 0.9999\n", [878.02, 421.623]],
  ["LocalCartesian", "", [878.107, 421.665]],
]) {
  t.test(type, async (t) => {
    const found = (await read(t, `projector_type: ${type}\n${ORIGIN}${more}`))(35.68, 139.66);
    t.ok(
      found.every((metres, i) => Math.abs(metres - expected[i]) < 0.002),
      `${found}`,
    );
  });
}

for (const [text, cause] of [
  ["projector_type: Local\n", /no place on Earth/],
  ["projector_type: Lambert\n", /must be MGRS, .* not "Lambert"/],
  ["", /not absent/],
  ["projector_type: MGRS\nmgrs_grid: 99SUE\n", /like 54SUE/],
  ["projector_type: LocalCartesianUTM\n", /needs a latitude/],
  [`projector_type: TransverseMercator\n${ORIGIN}scale_factor: 0\n`, /scale_factor/],
]) {
  t.test(`${cause} is said`, async (t) => {
    const error = await read(t, text).catch((refusal) => refusal);
    t.type(error, InputError);
    t.match(error.message, cause);
  });
}
