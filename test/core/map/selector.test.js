import t from "tap";
import { gaussian, seededRandom } from "../../../dist/core/geometry/random.js";
import { joinClouds } from "../../../dist/core/geometry/statistics.js";
import { floorHeightsM } from "../../../dist/core/map/floors.js";
import { selectPoints } from "../../../dist/core/map/selector.js";
import { DEFAULT_SETTINGS } from "../../../dist/core/settings/resolve.js";
import { cutCloud, furnishedRoom, mapCloud, mapSlice } from "../../../dist/dev/simulation/index.js";
import { factsOf } from "../../../dist/robot/survey/map-facts.js";

const world = furnishedRoom(1, 12, 9);
const map = mapCloud(world, 0.05);
const select = (points, settings) => selectPoints(points, { ...DEFAULT_SETTINGS, ...settings });
const rowsOf = (points) => Array.from({ length: points.length / 3 }, (_, i) => [...points.subarray(3 * i, 3 * i + 3)]);

/** The rule as the docs state it. */
function firstInEachCube(rows, sideM) {
  const cubes = new Map(rows.toReversed().map((row) => [row.map((value) => Math.floor(value / sideM)).join(), row]));
  const kept = new Set(cubes.values());
  return rows.filter((row) => kept.has(row));
}

t.test("a raw map keeps the first point of each cube, and a filtered one keeps all", async (t) => {
  const random = seededRandom(1);
  const stop = map.subarray(0, 3000);
  const sweeps = Array.from({ length: 300 }, () => stop.map((value) => value + 0.004 * gaussian(random)));
  const raw = joinClouds([map, ...sweeps]);
  const { points, selection } = await select(raw);
  t.strictSame(selection, { givenCount: raw.length / 3, keptCount: points.length / 3, voxelM: 0.02 });
  const wanted = Float64Array.from(firstInEachCube(rowsOf(raw), 0.02).flat());
  t.ok(Buffer.from(points.slice().buffer).equals(Buffer.from(wanted.buffer)));
  t.equal((await select(raw, { mapVoxelM: 0 })).points, raw);
  const filtered = mapCloud(world, 0.025);
  t.ok(filtered.length / 3 > 300_000);
  t.equal((await select(filtered)).points, filtered);
});

t.test("a stray leaves a flat map flat, and a low thing on a floor is no stray", async (t) => {
  const flat = mapSlice(world, 0.3, 0.05);
  const strayed = joinClouds([flat, Float64Array.of(3, 3, 2)]);
  const { points, selection } = await select(strayed);
  t.strictSame(points, flat);
  t.match(selection, { givenCount: flat.length / 3 + 1, keptCount: flat.length / 3 });
  t.match(await factsOf(strayed, 1), { isFlat: true, strayCount: 1, likelyUnit: "metres" });
  t.equal((await select(cutCloud(map, ([, , z]) => z < 0.1))).selection, undefined);
});

t.test("a slice is laid flat, in the points' own unit", async (t) => {
  const given = Float64Array.of(0, 0, 50, 10, 0, 200, 20, 0, 600, 900, 0, 400, 0, 900, 700);
  const { points } = await select(given, { mapScale: 0.001, mapSliceM: [0.1, 0.65, 0.25] });
  t.strictSame([...points], [10, 0, 250, 900, 0, 250]);
  await t.rejects(select(given, { mapSliceM: [1, 2] }), /none of the map's points .* map_slice_m/);
});

t.test("floors are found, and neither tables nor ceilings count", async (t) => {
  const raised = (points, byM) => points.map((value, at) => (at % 3 === 2 ? value + byM : value));
  const toDecimetres = (points) => floorHeightsM(points, [0, 0, 1]).map((metres) => Math.round(10 * metres) + 0);
  t.strictSame(toDecimetres(raised(map, -0.8)), [-8]);
  t.strictSame(toDecimetres(joinClouds([map, raised(map, 3.2)])), [0, 32]);
  const underside = raised(
    cutCloud(map, ([, , z]) => z < 0.01),
    -0.2,
  );
  t.strictSame(toDecimetres(joinClouds([underside, map])), [0]);
  t.strictSame(toDecimetres(cutCloud(map, ([, , z]) => z > 0.17)), [2]);
});

t.test("a map's unit is told from its spacing", async (t) => {
  const inMillimetres = map.map((value) => 1000 * value);
  t.equal((await factsOf(inMillimetres, 1)).likelyUnit, "millimetres");
  t.equal((await factsOf(inMillimetres, 0.1)).likelyUnit, "centimetres");
  const facts = await factsOf(inMillimetres, 0.001);
  t.match(facts, { likelyUnit: "metres", strayCount: 0, up: [0, 0, 1], floorsM: { length: 1 } });
  t.ok(Math.abs(facts.spacingM - 0.05) < 0.01);
});
