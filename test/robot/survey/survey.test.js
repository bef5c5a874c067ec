import t from "tap";
import { openMap } from "../../../dist/core/engine/open-map.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { NO_ROTATION } from "../../../dist/core/geometry/rotation.js";
import { distance } from "../../../dist/core/geometry/vector.js";
import { pointsFromGrid } from "../../../dist/core/map/grid.js";
import { readGrid } from "../../../dist/core/map/known-cells.js";
import { bareRoom, mapCloud } from "../../../dist/dev/simulation/index.js";
import { castRays } from "../../../dist/robot/survey/cast-rays.js";
import { floorsOf } from "../../../dist/robot/survey/floors.js";
import { directionsOf, sensorFor } from "../../../dist/robot/survey/sensor.js";
import { spaceOf } from "../../../dist/robot/survey/space.js";
import { spreadStands } from "../../../dist/robot/survey/stands.js";
import { surveyMap } from "../../../dist/robot/survey/survey.js";
import { roomAt, THREE_ROOMS, TWIN_SHIFT_M } from "./three-rooms.js";

const settings = { threads: 1, timeoutS: 200 };
const plan = await openMap(THREE_ROOMS, { ...settings, singleUse: true });
t.teardown(() => plan.close());
const { cells } = readGrid(THREE_ROOMS, 1);
const survey = (choice, options) => surveyMap(plan, sensorFor(choice, true), { settings, cells, ...options });

function firstStands(space, count) {
  const stands = spreadStands(space, seededRandom(1));
  return Array.from({ length: count }, () => stands.next().value);
}

t.test("stands in twin rooms are ambiguous with the twin, and the others unique", async (t) => {
  const { stands, endedBy } = await survey({}, { standCount: 15 });
  t.equal(endedBy, "count");
  t.equal(new Set(stands.map(({ position }) => roomAt(position))).size, 3);
  for (const { position, views } of stands) {
    const shiftsM = { left: [TWIN_SHIFT_M], right: [-TWIN_SHIFT_M], distinct: [] }[roomAt(position)];
    const [{ verdict, lookAlikes }] = views;
    t.strictSame(
      [views.length, verdict, lookAlikes.map((other) => Number((other.position[0] - position[0]).toFixed(1)))],
      [1, shiftsM.length > 0 ? "ambiguous" : "unique", shiftsM],
    );
  }
});

t.test("a narrow sensor is turned, and a short one sees too little", async (t) => {
  const { stands } = await survey({ kind: "camera", rangeM: 0.15 }, { standCount: 1 });
  t.strictSame(
    stands[0].views.map(({ headingDeg, verdict }) => [(Math.round(headingDeg) + 360) % 360, verdict]),
    [0, 90, 180, 270].map((headingDeg) => [headingDeg, "too_little_in_view"]),
  );
});

t.test("an interrupt keeps the stands that are done", async (t) => {
  const stop = new AbortController();
  const onProgress = ({ length }) => length === 2 && stop.abort();
  const { stands, endedBy } = await survey({}, { signal: stop.signal, onProgress });
  t.strictSame([stands.length, endedBy], [2, "interrupt"]);
});

t.test("a region holds the stands, and may be full or empty", async (t) => {
  const inRegion = (region) => survey({ rangeM: 0.15 }, { settings: { region }, standCount: 50 });
  const { stands, endedBy } = await inRegion([14, 2, 14.1, 2.1]);
  t.strictSame([stands.length, endedBy], [1, "full"]);
  t.ok(distance(stands[0].position, [14.05, 2.05, 0]) < 0.08);
  await t.rejects(inRegion([5.5, 0, 6.5, 6]), { message: /nowhere to stand.*no free cell.*Check the region/ });
});

t.test("a flat cloud's stands are inside its walls, clear of them and apart", async (t) => {
  const cloud = await openMap(pointsFromGrid(THREE_ROOMS), { ...settings, scoresOnly: true, singleUse: true });
  t.teardown(() => cloud.close());
  const stands = firstStands(spaceOf(cloud), 20);
  t.ok(stands.every((stand) => roomAt(stand)));
  const clearancesM = cloud.distancesAt(Float64Array.from(stands.flat()), THREE_ROOMS.mapFromGrid, 1);
  t.ok(Math.min(...clearancesM) >= 0.25);
  t.ok(stands.every((stand, i) => stands.slice(0, i).every((other) => distance(stand, other) > 0.7)));
});

t.test("in 3D the sensor stands above the floor, and its rays end on the surfaces", async (t) => {
  const room = await openMap(mapCloud(bareRoom(6, 4), 0.1), { ...settings, scoresOnly: true, singleUse: true });
  t.teardown(() => room.close());
  const [translation] = firstStands(spaceOf(room, 1), 1);
  t.ok(Math.abs(translation[2] - 1) < 0.02);
  const directions = directionsOf({ fovDeg: 360, verticalFovDeg: 120, columns: 40, rows: 10 });
  const rangesM = castRays(room, { rotation: NO_ROTATION, translation }, directions, 20);
  const offsM = rangesM.map((rangeM, ray) => {
    const [x, y, z] = translation.map((metres, axis) => metres + rangeM * directions[3 * ray + axis]);
    return Math.abs(Math.min(room.map.max[0] - Math.abs(x), room.map.max[1] - Math.abs(y), z, 2.5 - z));
  });
  t.ok(Math.max(...offsM) < 2 * room.map.spacingM, "none slips through");
  t.ok(offsM.sort()[200] < 0.03);
  t.ok(castRays(room, { rotation: NO_ROTATION, translation }, directions, 0.1).every(Number.isNaN));
});

t.test("both storeys are floors, and a roof, a table and what is under it are not", async (t) => {
  const slab = (sideM, zM) =>
    Array.from({ length: (10 * sideM) ** 2 }, (_, i) => [
      0.05 + (i % (10 * sideM)) / 10,
      0.05 + Math.floor(i / (10 * sideM)) / 10,
      zM,
    ]);
  const points = Float64Array.from([slab(3, 0), slab(1.2, 0.75), slab(3, 2.6), slab(3, 2.8), slab(3, 5.5)].flat(2));
  const { squares } = floorsOf(points, 0.1, 1.3);
  const countAt = (zM) => squares.filter((square) => square[2] === zM).length;
  t.strictSame([countAt(0), countAt(2.8), squares.length], [100 - 16, 100, 184]);
});
