import t from "tap";
import { allPairs } from "../../../dist/calibration/rig/graph.js";
import { solveRig } from "../../../dist/calibration/rig/solve.js";
import { describeViews } from "../../../dist/calibration/views.js";
import { compose, IDENTITY, invert } from "../../../dist/core/geometry/pose.js";
import { radFromDeg, rotationFromAxisAngle } from "../../../dist/core/geometry/rotation.js";
import { TRIO } from "./cameras.js";

const frames = Object.keys(TRIO.truth);
const truth = Object.values(TRIO.truth);
const clouds = Object.values(TRIO.capture(1)).map((points) => points.filter(Number.isFinite));
const [frontLeft, frontRight, leftRight] = allPairs(3).map(({ parent, child }) => ({
  parent,
  child,
  parentFrame: frames[parent],
  childFrame: frames[child],
  parentFromChild: compose(invert(truth[parent]), truth[child]),
  calibration: { accepted: true },
  views: describeViews([{ parent: clouds[parent], child: clouds[child] }], true),
}));

const off = (pair, by) => ({ ...pair, parentFromChild: compose(pair.parentFromChild, { ...IDENTITY, ...by }) });
const refused = (pair) => ({ ...pair, calibration: { accepted: false } });

t.test("a loop that misses in position or in rotation is refused, with its error", async (t) => {
  for (const [by, error] of [
    [{ translation: [0.1, 0, 0] }, /0\.1 m and/],
    [{ rotation: rotationFromAxisAngle([0, radFromDeg(1.5), 0]) }, / and 1\.5°, and/],
  ]) {
    const { refusal, sensors } = solveRig(frames, [frontLeft, frontRight, off(leftRight, by)], true);
    t.match(refusal, { cause: "loop", frames, reason: /^The loop through front, left and right does not close/ });
    t.match(refusal.reason, error);
    t.equal(sensors, undefined);
  }
});

t.test("errors that cancel in the loop are found by the joint fit", async (t) => {
  const by = { rotation: rotationFromAxisAngle([0, 0, radFromDeg(1.5)]) };
  const { refusal, loops } = solveRig(frames, [frontLeft, off(frontRight, by), off(leftRight, by)], true);
  t.ok(loops[0].error.degrees < 1e-4);
  t.match(refusal, { cause: "strained", frames: ["front", "right"] });
});

t.test("a wrong pair in no loop is found by the free space of a pair that was not used", async (t) => {
  t.equal(solveRig(frames, [frontLeft, frontRight, refused(leftRight)], true).refusal, undefined);
  const wrong = off(frontRight, { translation: [0, 0, -0.6] });
  const { refusal } = solveRig(frames, [frontLeft, wrong, refused(leftRight)], true);
  t.match(refusal, { cause: "free_space", frames: ["left", "right"] });
});
