import t from "tap";
import { compose, IDENTITY, invert, separation, transformPoints } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { rotate, rotationFromAxisAngle } from "../../../dist/core/geometry/rotation.js";
import { DEFAULT_SETTINGS, openMap } from "../../../dist/index.js";
import { HEIGHT_BAND } from "../../../dist/core/settings/height-band.js";
import { sensorPoseAt, viewOf } from "../../../dist/robot/following/view.js";
import * as sim from "../../../dist/dev/simulation/index.js";

const FLAT = { isFlat: true, min: [0, 0, 2] };
const mounted = (baseFromScan, pointsInBase) => ({
  stampS: 1,
  points: transformPoints(invert(baseFromScan), pointsInBase),
  scanFromBase: invert(baseFromScan),
  up: rotate(invert(baseFromScan).rotation, [0, 0, 1]),
});
const rounded = (values) => Array.from(values, (value) => Math.round(1e6 * value) / 1e6 + 0);
const camera = sim.cameraMount([0.2, 0, 1], 20, 30);

t.test("a cloud against a flat map keeps its band, laid on the floor", async (t) => {
  const sighting = mounted(camera, [1, 0, 0.05, 2, 1, 0.3, NaN, 0, 0, 3, -1, 0.6, 4, 0, 0.9, 9, 0, 0.3]);
  const view = viewOf(sighting, FLAT, { ...DEFAULT_SETTINGS, maxRangeM: 5 }, HEIGHT_BAND);
  t.strictSame(rounded(transformPoints(camera, view.points)), [2, 1, 0, 3, -1, 0]);
  t.equal(view.settings.search, "planar");

  const leaning = { rotation: rotationFromAxisAngle([0.05, 0, 1]), translation: [5, 6, 0.1] };
  const heights = transformPoints(sensorPoseAt(view, leaning), view.points).filter((_, i) => i % 3 === 2);
  t.strictSame(rounded(heights), [2, 2], "a believed pose is checked in the map's plane");

  t.throws(() => viewOf(sighting, FLAT, DEFAULT_SETTINGS, { minHeightM: 1, maxHeightM: 2 }), /1 to 2 m above the base/);
  t.throws(() => viewOf({ ...sighting, up: undefined }, FLAT, DEFAULT_SETTINGS, HEIGHT_BAND), /vertical is needed/);
});

t.test("a laser's points are all kept, as a cloud too, and a 3D map takes a cloud as it is", async (t) => {
  const sighting = mounted({ ...IDENTITY, translation: [0, 0, 0.05] }, [1, 0, 0.05, 0, 2, 0.05]);
  t.equal(viewOf(sighting, FLAT, DEFAULT_SETTINGS, HEIGHT_BAND).points.length, 6);
  t.equal(viewOf(sighting, { isFlat: false }, DEFAULT_SETTINGS, HEIGHT_BAND).points, sighting.points);
});

t.test("a laser that hangs upside down puts the base on the map", async (t) => {
  const world = sim.furnishedRoom(1);
  const localizer = await openMap(sim.mapSlice(world, 0.3, 0.05), { threads: 1 });
  const mount = { rotation: rotationFromAxisAngle([Math.PI, 0, 0]), translation: [0.1, 0.05, 0.3] };
  const stance = sim.freeStance(world, seededRandom(1));
  const { points } = sim.laserSweep(world, sim.poseAt(stance, mount), seededRandom(1));
  const sighting = { ...mounted(mount, []), points, isLaser: true };
  const view = viewOf(sighting, localizer.map, { ...DEFAULT_SETTINGS, timeoutS: 120 }, HEIGHT_BAND);
  const { mapFromScan, verdict } = await localizer.locate(view.points, view.settings);
  const error = separation(compose(mapFromScan, view.scanFromBase), sim.poseAt(stance));
  t.ok(verdict === "unique" && error.metres < 0.03 && error.degrees < 1, verdict, error);
});
