import assert from "node:assert/strict";
import t from "tap";
import { openSpill } from "../../../dist/io/stored/spill-file.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { holds, widened } from "../../../dist/core/tiles/box.js";
import { PointStore } from "../../../dist/core/tiles/point-store.js";
import { StoredDistances } from "../../../dist/core/tiles/stored-distances.js";
import { planTiling } from "../../../dist/core/tiles/tiling.js";
import { distanceTo, rowsOf } from "../../kernel/brute-force.js";
import { listOf, oneOf, within } from "../../kernel/scenes.js";
import { flat } from "./streets.js";

const random = seededRandom(Number(process.env.GOICP_SEED ?? 1));
/** Two towns, a wall whose points all share one x, and a stray. */
const points = [
  ...listOf(50_000, () => within(random, 100)),
  ...listOf(40_000, () => [150, 200 * random(), random()]),
  ...listOf(10_000, () => within(random, 40).with(1, 900 + 50 * random())),
  [-7e4, 3e4, 0],
];
const spill = await openSpill(false);
const store = new PointStore(spill, 16);
await store.add(flat([...points.slice(0, 7), [NaN, 0, 0]]), 1);
await store.add(flat(points.slice(7)), 1);
t.teardown(() => spill.close());
const sorted = (list) => list.map(String).sort();

t.test("the cores cover the plane, and each tile holds exactly the points in its halo", async (t) => {
  const { cores, haloM, reachM, marginM } = planTiling(store, { wanted: 8000, most: 30_000 }, 5, 1);
  t.ok(cores.length > 8 && haloM > reachM + marginM && reachM === 7);
  const edges = cores.flat().filter(Number.isFinite);
  for (let i = 0; i < 2000; i++) {
    const [x, y] = listOf(2, () => oneOf(random, [oneOf(random, edges), 300 * random() - 100, 1e9 * (random() - 0.5)]));
    assert.ok(cores.some((core) => holds(core, x, y)));
  }
  for (const box of cores.map((core) => widened(core, haloM))) {
    const held = rowsOf(await store.gather([box], new Float64Array(3 * 30_000)), 3);
    assert.deepEqual(sorted(held), sorted(points.filter(([x, y]) => holds(box, x, y))));
  }
  await t.rejects(store.gather([cores[0]], new Float64Array(30)), /a tile has over 10 points/);
});

t.test("an auto range shortens until the tiles fit, and a given one is refused", async (t) => {
  const size = { wanted: 15_000, most: 40_000 };
  t.ok(planTiling(store, size, "auto", 1).rangeM < 120);
  t.throws(
    () => planTiling(store, size, 120, 1),
    /nor does a tile of it for scans that reach 120 m: raise max_memory_mb/,
  );
});

t.test("stored distances are exact at any reach", async (t) => {
  const spots = [...listOf(12, () => within(random, 300)), [-9e4, 0, 0]];
  const distances = new StoredDistances(store, 1);
  for (const reachM of [3, 50, Infinity]) {
    const expected = spots.map((spot) => Math.min(reachM, distanceTo(points, spot)));
    t.same([...distances.of(flat([[NaN, 0, 0], ...spots]), reachM)].map(String), [NaN, ...expected].map(String));
  }
});

t.test("thinning gives points of the map, as many as asked for", async (t) => {
  const known = new Set(points.map(String));
  for (const count of [100, 20_000, Infinity]) {
    const kept = new Set(rowsOf(store.thinned(count), 3).map(String));
    t.equal([...kept].filter((point) => known.has(point)).length, Math.min(count, points.length));
  }
});
