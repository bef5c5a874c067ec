import t from "tap";
import { cloudOf, gridOf } from "../../../bench/support/sensors.js";
import { IDENTITY } from "../../../dist/core/geometry/pose.js";
import { openMap } from "../../../dist/index.js";
import { agreementAt } from "../../../dist/robot/matching/agreement.js";
import { consentOf } from "../../../dist/robot/matching/shares.js";
import { sketchOf } from "../../../dist/robot/matching/sketch.js";
import * as sim from "../../../dist/dev/simulation/index.js";

// The map has the west, south and north of a room. Its walls' faces are 1.94 m from the sensor.
const world = sim.bareRoom(12, 4);
const FACE_M = 1.94;
const grid = gridOf(world);
grid.cells.forEach((_, cell) => {
  if (grid.mapFromGrid.translation[0] + (cell % grid.width) * grid.resolutionM > 2) grid.cells[cell] = sim.UNKNOWN;
});
const cloud = sim.cutCloud(cloudOf(world), ([x]) => x < 2);

const rowOf = (count, pointAt) => Array.from({ length: count }, (_, i) => pointAt(0.2 * (i - count / 2)));
const RAYS = {
  onMap: rowOf(8, (along) => [along, FACE_M, 0]),
  hidden: rowOf(6, (along) => [along, -1, 0]),
  unknown: rowOf(4, (along) => [4, along, 0]),
  throughWall: rowOf(2, (along) => [along, -3, 0]),
};

for (const [name, source, heightM] of [
  ["grid", grid, 0],
  ["cloud", cloud, 1.2],
]) {
  t.test(`each ray in a ${name} is one of four kinds`, async (t) => {
    const map = await openMap(source, { threads: 1, singleUse: true });
    t.teardown(() => map.close());
    const mount = { ...IDENTITY, translation: [0, 0, heightM] };
    const agreementOf = (rays) =>
      agreementAt(
        map.access.scenes.at([0, 0, 0]),
        sketchOf([{ points: Float64Array.from(rays.flat()), origin: [0, 0, 0] }], mount, map.map.isFlat, 0.15),
        IDENTITY,
      );
    for (const [kind, rays] of Object.entries(RAYS)) t.equal(agreementOf(rays)[kind], 1, kind);
    t.same(agreementOf(Object.values(RAYS).flat()), { onMap: 0.4, hidden: 0.3, unknown: 0.2, throughWall: 0.1 });
  });
}

t.test("returns above a map without its ceiling do not count, unless they are most of the scan", async (t) => {
  const upward = rowOf(8, (along) => [along, 0, 2]);
  const agreementIn = async (points, rays) => {
    const map = await openMap(points, { threads: 1, singleUse: true });
    t.teardown(() => map.close());
    const mount = { ...IDENTITY, translation: [0, 0, 1.2] };
    const sketch = sketchOf([{ points: Float64Array.from(rays.flat()), origin: [0, 0, 0] }], mount, false, 0.15);
    return agreementAt(map.access.scenes.at([0, 0, 0]), sketch, IDENTITY);
  };
  const open = sim.cutCloud(cloud, ([, , z]) => z < 1.8);
  t.equal((await agreementIn(open, [...RAYS.onMap, ...upward])).onMap, 1);
  t.equal((await agreementIn(open, [...RAYS.onMap.slice(0, 2), ...upward])).onMap, 0.2);
  t.equal((await agreementIn(cloud, [...RAYS.onMap, ...upward])).throughWall, 0.5);
});

t.test("only rays through walls speak against a pose", async (t) => {
  t.equal(consentOf({ onMap: 0.375, hidden: 0.25, unknown: 0.25, throughWall: 0.125 }), 0.75);
  t.equal(consentOf({ onMap: 0, hidden: 0.5, unknown: 0.5, throughWall: 0 }), 1);
});
