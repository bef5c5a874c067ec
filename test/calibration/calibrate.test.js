import t from "tap";
import { separation, transformPoint } from "../../dist/core/geometry/pose.js";
import { randomRotation, seededRandom } from "../../dist/core/geometry/random.js";
import { calibrate, compose, InputError, invert, transformPoints } from "../../dist/index.js";
import { bareRoom, createWorld, boxBetween, furnishedRoom } from "../../dist/dev/simulation/index.js";
import { cameraRig, landmarkScene, roomCapture } from "./rigs.js";

t.setTimeout(300_000);

/** The transform and its checks need no search. With none at all, the machine's speed has no say in them. */
const QUICK = { threads: 1, signal: AbortSignal.abort(), accept: "fits" };
const rig = cameraRig(30);

function isAccurate(t, pose, truth) {
  const { metres, degrees } = separation(pose, truth);
  t.ok(metres < 0.005 && degrees < 0.2, `${(1000 * metres).toFixed(1)} mm and ${degrees.toFixed(3)}° off`);
}

function isRefused(t, result, cause) {
  t.equal(result.refusal?.cause, cause, result.reason);
  t.notOk(result.accepted);
  t.not(result.verdict, "unique");
}

function costByBruteForce({ sample, parentFromChild, clouds: { parent }, certificate: { cutoffM } }) {
  let sum = 0;
  for (let at = 0; at < sample.length; at += 3) {
    const [x, y, z] = transformPoint(parentFromChild, sample.subarray(at, at + 3));
    let least = cutoffM ** 2;
    for (let i = 0; i < parent.length; i += 3) {
      const squared = (parent[i] - x) ** 2 + (parent[i + 1] - y) ** 2 + (parent[i + 2] - z) ** 2;
      if (squared < least) least = squared;
    }
    sum += least;
  }
  return (3 * sum) / sample.length;
}

t.test("two cameras at any relative pose, with the certificate of the very pose reported", async (t) => {
  const { parent, child } = roomCapture(1, rig);
  const turn = { rotation: randomRotation(seededRandom(1)), translation: [0, 0, 0] };
  const millimetres = transformPoints(turn, child).map((metres) => 1000 * metres);
  const result = await calibrate({ parent, child: millimetres }, { ...QUICK, scanScale: 0.001 });
  isAccurate(t, result.parentFromChild, compose(rig.parentFromChild, invert(turn)));
  t.ok(result.accepted && result.lacksOnlyProof);
  t.match(result.reason, /was cancelled before every other was ruled out\.$/);
  t.ok(Math.abs(costByBruteForce(result) / result.certificate.upperBound - 1) < 1e-6);
  t.ok(result.certificate.margin > 0 && result.certificate.margin < 0.25, "the margin is of the inliers' share");
  t.ok(result.certificate.lead > 0 && result.certificate.lead < 0.008, "and so is the lead, which for locate is 0.01");
  t.ok(result.uncertainty.positionM.every((metres) => metres > 1e-5 && metres < 0.005));
  t.ok(result.freeSpaceConflict < 0.005);
});

t.test("a region around the child is proved, and a margin and a lead that are given are kept", async (t) => {
  const close = cameraRig(10);
  const [x, y, z] = close.parentFromChild.translation;
  const region = [x - 0.05, y - 0.05, x + 0.05, y + 0.05, z - 0.05, z + 0.05];
  const result = await calibrate(roomCapture(3, close), {
    threads: 1,
    timeoutS: 200,
    region,
    margin: 0.05,
    lead: 0.005,
  });
  t.match(result, { verdict: "unique", accepted: true, certificate: { margin: 0.05, lead: 0.005 } });
  t.match(result.reason, /every other within the search's limits that/);
  t.ok(result.certificate.rivalLowerBound >= 1.05 * result.certificate.upperBound);
  isAccurate(t, result.parentFromChild, close.parentFromChild);
});

t.test("one flat wall is refused with its three free motions", async (t) => {
  const wall = createWorld([], [boxBetween([1.5, -20, -20], [1.6, 20, 20])]);
  const narrow = { horizontalFovDeg: 70, maxDepthM: 4 };
  const result = await calibrate(rig.capture(wall, { xM: 0, yM: 0, yawRad: 0 }, seededRandom(1), narrow), QUICK);
  isRefused(t, result, "slides");
  t.same(
    result.slides.map(({ kind }) => kind),
    ["translation", "translation", "rotation"],
  );
  t.match(result.reason, /slide along \(.*\) or slide along \(.*\) or turn about \(/);
});

t.test("a wall against a whole room is refused as sliding, whichever is the parent", async (t) => {
  const [world, random] = [bareRoom(), seededRandom(1)];
  const stance = { xM: 0, yM: 0, yawRad: 0 };
  const room = cameraRig(0).capture(world, stance, random).parent;
  const wall = cameraRig(0).capture(world, stance, random, { horizontalFovDeg: 8 }).child;
  isRefused(t, await calibrate({ parent: room, child: wall }, QUICK), "slides");
  isRefused(t, await calibrate({ parent: wall, child: room }, QUICK), "slides");
});

t.test("a search that is cut short does not blame the overlap", async (t) => {
  const { parent, corners } = landmarkScene(1);
  const result = await calibrate({ parent, child: corners }, QUICK);
  isRefused(t, result, "unproved");
  t.match(result.reason, /cancelled before a pose that fits was found/);
});

t.test("captures that each slide fix the transform together", async (t) => {
  const [world, random] = [bareRoom(30, 6), seededRandom(1)];
  const captures = [0.9, 1.6, 2.2].map((yawRad, i) => rig.capture(world, { xM: 0, yM: 1.4 - 0.3 * i, yawRad }, random));
  t.notOk((await calibrate(captures[1], QUICK)).accepted);
  const together = await calibrate(captures, QUICK);
  t.ok(together.accepted, together.reason);
  t.equal(together.certificate.scansMerged, 3);
  isAccurate(t, together.parentFromChild, rig.parentFromChild);
});

t.test("views that share nothing are refused", async (t) => {
  const result = await calibrate(roomCapture(3, cameraRig(170)), QUICK);
  t.notOk(result.accepted, result.reason);
  t.match(result.refusal.cause, /^(overlap|free_space|slides|rival)$/);
});

t.test("frames of a still rig are merged, and those of a moving one refused", async (t) => {
  const [world, random] = [furnishedRoom(1), seededRandom(1)];
  const framesAt = (yaws) => {
    const shots = yaws.map((yawRad) => rig.capture(world, { xM: -1, yM: 0, yawRad }, random));
    return { parent: shots.map(({ parent }) => parent), child: shots.map(({ child }) => child) };
  };
  const still = await calibrate(framesAt([0.3, 0.3]), QUICK);
  t.ok(still.accepted, still.reason);
  isAccurate(t, still.parentFromChild, rig.parentFromChild);
  isRefused(t, await calibrate(framesAt([0.3, 0.31]), QUICK), "moved");
});

t.test("a dozen landmarks are unique at corners, and ambiguous on a floor", async (t) => {
  const { parent, corners, onTheFloor, parentFromChild } = landmarkScene(1);
  const fixed = await calibrate({ parent, child: corners }, { threads: 1, timeoutS: 200 });
  const { metres, degrees } = separation(fixed.parentFromChild, parentFromChild);
  t.equal(fixed.verdict, "unique");
  t.ok(metres < 0.04 && degrees < 1.5, `${metres} m, ${degrees}°`);
  const loose = await calibrate({ parent, child: onTheFloor }, { threads: 1, timeoutS: 200, accept: "fits" });
  t.match(loose, { verdict: "ambiguous", accepted: false });
});

t.test("bad input names the sensor", async (t) => {
  const { parent, corners } = landmarkScene(1);
  await t.rejects(calibrate({ parent: corners, child: parent }), /make the dense cloud the parent/);
  await t.rejects(calibrate({ parent, child: new Float32Array(30) }), /none of the child's 10 points is usable/);
  await t.rejects(calibrate([]), new InputError("there are no captures"));
  await t.rejects(calibrate({ parent, child: corners }, { cutoffM: -1 }), /cutoffM must be/);
});
