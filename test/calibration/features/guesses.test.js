import t from "tap";
import { describeMap, guessPoses, patchSideFor } from "../../../dist/calibration/features/guesses.js";
import { compose, invert, separation, transformPoints } from "../../../dist/core/geometry/pose.js";
import { randomRotation, seededRandom } from "../../../dist/core/geometry/random.js";
import { NO_ROTATION } from "../../../dist/core/geometry/rotation.js";
import { freeStance, furnishedRoom, lidarSweep, mapCloud, poseAt } from "../../../dist/dev/simulation/index.js";
import { cameraRig, roomCapture } from "../rigs.js";

const finite = (points) => points.filter(Number.isFinite);

function isNear(t, guess, truth, sideM) {
  const { metres, degrees } = separation(guess.mapFromScan, truth);
  t.ok(metres < sideM && degrees < 3, `${metres.toFixed(3)} m and ${degrees.toFixed(2)}° off`);
}

t.test("the best guess joins two views that overlap in part, however one is turned", async (t) => {
  const rig = cameraRig(30);
  for (const seed of [1, 3, 5]) {
    const capture = roomCapture(seed, rig);
    const turn = { rotation: randomRotation(seededRandom(seed)), translation: [0, 0, 0] };
    const [parent, child] = [finite(capture.parent), transformPoints(turn, finite(capture.child))];
    const sideM = patchSideFor(parent, child);
    const [best] = guessPoses(describeMap(parent, sideM), child, { isOneSided: true });
    isNear(t, best, compose(rig.parentFromChild, invert(turn)), sideM);
  }
});

t.test("one description of a georeferenced map serves many scans", async (t) => {
  const [world, random] = [furnishedRoom(1), seededRandom(1)];
  const farFromRoom = { rotation: NO_ROTATION, translation: [500_000, 5_000_000, 300] };
  const table = describeMap(transformPoints(farFromRoom, mapCloud(world, 0.05)));
  for (let scan = 0; scan < 2; scan++) {
    const roomFromScan = poseAt(freeStance(world, random), { rotation: NO_ROTATION, translation: [0, 0, 1] });
    const points = finite(lidarSweep(world, roomFromScan, random, { rings: 32, verticalFovDeg: 90 }).points);
    isNear(t, guessPoses(table, points)[0], compose(farFromRoom, roomFromScan), table.surface.sideM);
  }
});

t.test("clouds without a surface give no guess", async (t) => {
  const line = Float64Array.from({ length: 3000 }, (_, i) => (i % 3 === 0 ? i / 1000 : 1));
  const room = finite(roomCapture(1, cameraRig()).parent);
  t.same(guessPoses(describeMap(line), room), []);
  t.same(guessPoses(describeMap(room), line), []);
  t.same(guessPoses(describeMap(Float64Array.of(1, 2, 3)), Float64Array.of(1, 2, 3)), []);
});
