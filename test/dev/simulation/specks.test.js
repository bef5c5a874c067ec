import t from "tap";
import { IDENTITY } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { distance, norm, normalized } from "../../../dist/core/geometry/vector.js";
import * as sim from "../../../dist/dev/simulation/index.js";
import { listOf } from "./plan-view.js";

const mapFromSensor = { ...IDENTITY, translation: [0, 0, 1.2] };

t.test("a share of the returns end early along their own rays, most of them near", async (t) => {
  const clear = sim.lidarSweep(sim.bareRoom(30, 30), mapFromSensor, seededRandom(1));
  const rainy = sim.withSpecks(clear, 0.1, seededRandom(2));
  t.equal(String(sim.withSpecks(clear, 0.1, seededRandom(2)).points), String(rainy.points));
  t.has(rainy, { width: clear.width, height: clear.height });
  const surfaces = listOf(clear.points);
  const specks = listOf(rainy.points)
    .map((speck, i) => ({ speck, surface: surfaces[i] }))
    .filter(({ speck, surface }) => distance(speck, surface) > 0);
  t.ok(Math.abs(specks.length / surfaces.length - 0.1) < 0.015);
  t.ok(specks.every(({ speck, surface }) => distance(normalized(speck), normalized(surface)) < 1e-6));
  t.ok(specks.every(({ speck, surface }) => norm(speck) >= 0.3 && norm(speck) < norm(surface)));
  t.ok(specks.filter(({ speck }) => norm(speck) < 4).length > 0.8 * specks.length);
});

t.test("a laser's ranges follow its points, and a beam without a return stays so", async (t) => {
  const clear = sim.laserSweep(sim.bareCorridor(), mapFromSensor, seededRandom(1));
  const { points, rangesM } = sim.withSpecks(clear, 1, seededRandom(2));
  const follows = (point, i) =>
    clear.rangesM[i] === Infinity ? rangesM[i] === Infinity : Math.abs(norm(point) - rangesM[i]) < 1e-5;
  t.ok(clear.rangesM.includes(Infinity) && listOf(points).every(follows));
  t.ok(rangesM.every((rangeM, i) => rangeM < clear.rangesM[i] || rangeM === Infinity));
});
