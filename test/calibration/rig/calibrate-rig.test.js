import { join } from "node:path";
import t from "tap";
import { separation } from "../../../dist/core/geometry/pose.js";
import { calibrateRig, loadRigCalibration, rigRecordOf, saveCalibration } from "../../../dist/index.js";
import { cameras, TRIO } from "./cameras.js";

t.setTimeout(300_000);

/** The poses and the checks need no search. With none at all, the machine's speed has no say in them. */
const QUICK = { threads: 1, signal: AbortSignal.abort(), accept: "fits" };
const capture = TRIO.capture(1);

function isAccurate(t, { sensors }, truth) {
  t.same(
    sensors.map(({ frame }) => frame),
    Object.keys(truth).slice(1),
  );
  for (const { frame, parentFromChild } of sensors) {
    const { metres, degrees } = separation(parentFromChild, truth[frame]);
    t.ok(metres < 0.005 && degrees < 0.2, `${frame} is ${metres} m and ${degrees}° off`);
  }
}

t.test("three cameras are fitted together, and the file keeps each pair's own transform", async (t) => {
  const millimetres = (points) => points.map((metres) => 1000 * metres);
  const given = { left: millimetres(capture.left), front: capture.front, right: millimetres(capture.right) };
  const rig = await calibrateRig(given, { ...QUICK, parentFrame: "front", scanScale: 0.001, rigSizeM: 0.7 });
  t.match(rig, { accepted: true, verdict: "undecided", refusal: { cause: "unproved" } });
  isAccurate(t, rig, TRIO.truth);
  t.same(
    rig.loops.map(({ frames }) => frames),
    [["front", "left", "right"]],
  );
  t.ok(rig.loops[0].error.metres > 0 && rig.loops[0].error.metres < 0.01);
  t.ok(rig.sensors.every(({ uncertainty }) => uncertainty.positionM.every((m) => m > 1e-5 && m < 0.005)));

  const path = join(t.testdir(), "rig.yaml");
  await saveCalibration(path, rigRecordOf(rig));
  const { mounts, pairs, loops } = await loadRigCalibration(path);
  t.same(loops, rig.loops);
  t.ok(separation(mounts[0].sensors.parentFromChild, rig.sensors[0].parentFromChild).metres < 1e-12);
  const [{ sensors, certificate, jointFitShift }] = pairs;
  t.same(sensors.parentFromChild.translation, rig.pairs[0].calibration.parentFromChild.translation);
  t.equal(certificate.upper_bound, rig.pairs[0].calibration.certificate.upperBound);
  const shiftM = separation(sensors.parentFromChild, mounts[0].sensors.parentFromChild).metres;
  t.ok(shiftM > 0 && Math.abs(shiftM - jointFitShift.metres) < 1e-9);
  for (const pair of pairs) t.same(pair.certificate.domain.region, [-0.7, -0.7, 0.7, 0.7, -0.7, 0.7]);
});

t.test("a sensor that shares no view with the parent is placed through another", async (t) => {
  const chain = cameras({ left: 35, right: -35, front: 0 });
  const rig = await calibrateRig(chain.capture(3), QUICK);
  t.same(
    rig.pairs.map(({ jointFitShift }) => jointFitShift && jointFitShift.metres < 1e-9),
    [undefined, true, true],
  );
  t.same(rig.loops, []);
  isAccurate(t, rig, chain.truth);
});

t.test("pairs that are proved make the rig unique", async (t) => {
  const close = cameras({ front: 0, left: 5, right: -5 });
  const rig = await calibrateRig(close.capture(3), { threads: 1, timeoutS: 600, rigSizeM: 0.12, sampleSize: 100 });
  t.match(rig, { accepted: true, verdict: "unique" }, rig.reason);
  isAccurate(t, rig, close.truth);
});

t.test("without the proof, the default gives no poses", async (t) => {
  const rig = await calibrateRig(capture, { ...QUICK, accept: undefined });
  t.hasStrict(rig, { accepted: false, refusal: { cause: "unproved", frames: ["left", "right"] } });
  t.same(rig.sensors, []);
  t.throws(() => rigRecordOf(rig), /nothing to record/);
});

t.test("bad input names the sensor", async (t) => {
  const { front, left } = capture;
  for (const [given, options, message] of [
    [[], {}, /no captures/],
    [{ front, left }, {}, /three sensors or more, not 2/],
    [[capture, { front, left }], {}, /capture 2 has no cloud of the sensor right/],
    [{ ...capture, right: [[1, 2, 3]] }, {}, /sensor right must be a Float32Array/],
    [{ ...capture, right: new Float32Array(30) }, {}, /none of the sensor right's 10 points/],
    [{ ...capture, right: Float32Array.of(1, 2, 3) }, {}, /sensor right has only 1 usable/],
    [{ ...capture, right: front.map((m, i) => (i % 3 === 2 ? 0 : m)) }, {}, /sensor right gives flat scans/],
    [{ ...capture, "a\nb": front }, {}, /cannot be a frame's name/],
    [capture, { parentFrame: "roof" }, /parentFrame must be one of front, left, right/],
    [capture, { region: [0, 0, 1, 1] }, /region limits one pair/],
  ]) {
    await t.rejects(calibrateRig(given, options), message);
  }
});
