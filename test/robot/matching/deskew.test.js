import t from "tap";
import { IDENTITY, invert, transformPoint } from "../../../dist/core/geometry/pose.js";
import { distance, pointAt } from "../../../dist/core/geometry/vector.js";
import { AT_REST, deskewed, velocityAt, velocityOf } from "../../../dist/robot/matching/deskew.js";
import { rotationFromAxisAngle } from "../../../dist/core/geometry/rotation.js";
import { poseAt } from "../../../dist/dev/simulation/index.js";

const TARGETS = [
  [10, 0, 0],
  [0, -10, 1],
  [-3, 4, -2],
  [1, 1, 8],
];
const TIMES_S = [0.1, -0.1, 0.05, 0];

function worstErrorM(poseAfter, velocity) {
  const seen = TARGETS.flatMap((target, i) => transformPoint(invert(poseAfter(TIMES_S[i])), target));
  const still = deskewed(Float64Array.from(seen), TIMES_S, velocity);
  return Math.max(...TARGETS.map((target, i) => distance(pointAt(still, i), target)));
}

t.test("a steady motion about any axis is undone to 2 mm at 10 m", async (t) => {
  const poseAfter = (s) => ({
    rotation: rotationFromAxisAngle([0.2 * s, -0.3 * s, 0.8 * s]),
    translation: [2 * s, 0.5 * s, -0.2 * s],
  });
  t.ok(worstErrorM(poseAfter, AT_REST) > 0.5);
  t.ok(worstErrorM(poseAfter, velocityOf(poseAfter(0.1), 0.1)) < 0.002);
});

t.test("so is a drive along an arc, to 2 cm", async (t) => {
  const poseAfter = (s) => poseAt({ xM: Math.sin(s), yM: 1 - Math.cos(s), yawRad: s });
  t.ok(worstErrorM(poseAfter, velocityOf(poseAfter(0.1), 0.1)) < 0.02);
});

t.test("what is no return stays none, and a point with no time stays where it is", async (t) => {
  const still = deskewed(Float32Array.of(0, 0, 0, NaN, NaN, NaN, 1, 2, 3), [0.1, 0.1, NaN], [1, 0, 0, 0, 0, 1]);
  t.same([...still].map(String), [0, 0, 0, NaN, NaN, NaN, 1, 2, 3].map(String));
});

t.test("a sensor ahead of the base swings sideways in a turn", async (t) => {
  const turning = [0, 0, 0, 0, 0, 2];
  t.same(velocityAt({ ...IDENTITY, translation: [1, 0, 0] }, turning), [0, 2, 0, 0, 0, 2]);
  const facingLeft = velocityAt(poseAt({ xM: 1, yM: 0, yawRad: Math.PI / 2 }), turning);
  t.ok(distance(facingLeft, [2, 0, 0]) < 1e-12, "which is forward for one that faces left");
});
