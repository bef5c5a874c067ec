import t from "tap";
import { allPairs, cyclesOf } from "../../../dist/calibration/rig/graph.js";
import { fitJointly } from "../../../dist/calibration/rig/joint-fit.js";
import { describeViews, surfacePair } from "../../../dist/calibration/views.js";
import { compose, IDENTITY, invert, separation } from "../../../dist/core/geometry/pose.js";
import { randomRotation, seededRandom } from "../../../dist/core/geometry/random.js";
import { rotationFromAxisAngle } from "../../../dist/core/geometry/rotation.js";
import { TRIO } from "./cameras.js";

const edgeOf = (poses, parent, child) => ({
  parent,
  child,
  parentFromChild: compose(invert(poses[parent]), poses[child]),
});

t.test("poses that are all off are drawn to the truth, also through a pair without the parent", async (t) => {
  const clouds = Object.values(TRIO.capture(1)).map((points) => points.filter(Number.isFinite));
  const truth = Object.values(TRIO.truth);
  const edges = allPairs(3).map(({ parent, child }) => {
    const views = describeViews([{ parent: clouds[parent], child: clouds[child] }], true);
    return { ...edgeOf(truth, parent, child), surfaces: views.map((pair) => surfacePair(pair, 1)) };
  });
  const off = (by) => ({ rotation: rotationFromAxisAngle([0.005, by / 2, 0]), translation: [by, -by, 0.01] });
  const start = [IDENTITY, compose(truth[1], off(0.02)), compose(truth[2], off(-0.02))];
  for (const used of [edges, [edges[0], edges[2]], [edges[1], edges[2]]]) {
    const errors = fitJointly(used, start).map((pose, i) => separation(pose, truth[i]));
    t.ok(
      errors.every(({ metres, degrees }) => metres < 0.005 && degrees < 0.15),
      JSON.stringify(errors),
    );
  }
});

t.test("every wrong edge of a loop opens one, and a bridge is in none", async (t) => {
  const random = seededRandom(1);
  const poses = Array.from({ length: 6 }, () => ({ rotation: randomRotation(random), translation: [random(), 1, 0] }));
  const edges = ["05", "15", "12", "23", "35", "34", "45"].map(([a, b]) => edgeOf(poses, Number(a), Number(b)));
  t.same(
    cyclesOf(edges).map(({ sensors }) => sensors.join("")),
    ["5123", "534"],
  );
  const worstM = edges.map((wrong) => {
    const parentFromChild = compose(wrong.parentFromChild, { ...IDENTITY, translation: [0.1, 0, 0] });
    const cycles = cyclesOf(edges.map((edge) => (edge === wrong ? { ...edge, parentFromChild } : edge)));
    return Math.max(...cycles.map(({ error }) => error.metres)).toFixed(6);
  });
  t.same(worstM, ["0.000000", ...Array(6).fill("0.100000")]);
});
