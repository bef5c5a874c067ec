import fc from "fast-check";
import t from "tap";
import { multiply, radFromDeg, rotate, rotationFromAxisAngle } from "../../../../dist/core/geometry/rotation.js";
import { add, scale, ZERO } from "../../../../dist/core/geometry/vector.js";
import { forAll, openRig, poseScan } from "../../../kernel/rig.js";
import * as S from "../../../kernel/scenes.js";
import { assertSurvives } from "./witness.js";

/** Its cost depends only on the angle and the distance from the true pose, so the cheapest rival is known. */
const OCTAHEDRON = S.listOf(6, (i) => ZERO.with(i % 3, i < 3 ? 1 : -1));

t.test("a pinned walk keeps the cheapest rival, pressed against either radius", async (t) => {
  const cases = { search: fc.constantFrom("full", "upright", "planar"), isTurned: fc.boolean() };
  forAll(t, 60, cases, ({ random, search, isTurned }) => {
    const [radiusM, radiusDeg] = isTurned ? [0.3, 1 + 5 * random()] : [0.02 + 0.1 * random(), 30];
    const axis = search === "full" ? S.direction(random) : [0, 0, S.oneOf(random, [1, -1])];
    const [x, y, z] = S.direction(random);
    const way = search === "planar" ? scale([x, y, 0], 1 / Math.hypot(x, y)) : [x, y, z];
    const truth = { rotation: rotationFromAxisAngle(scale(axis, 3 * random())), translation: ZERO };
    const rig = openRig(OCTAHEDRON.map((point) => rotate(truth.rotation, scale(point, 1.02))));
    const posed = poseScan(rig, OCTAHEDRON, { search, radiusM, radiusDeg, objective: "l2" });
    const along = (radii) => ({
      rotation: multiply(
        rotationFromAxisAngle(scale(axis, isTurned ? radii * radFromDeg(radiusDeg) : 0)),
        truth.rotation,
      ),
      translation: add(scale(rig.map.origin, -1), scale(way, isTurned ? 0 : radii * radiusM)),
    });
    // The ball is off centre, so that one point of its rim is the cheapest.
    const offset = 0.1 + 0.4 * random();
    const guard = along(-offset);
    assertSurvives(posed, along(1 - offset), { minimaOnly: true, isPinned: true, guard, balls: [guard], findBelow: 0 });
  });
});
