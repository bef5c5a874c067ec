import t from "tap";
import { rotate, rotationFromAxisAngle } from "../../../../dist/core/geometry/rotation.js";
import { add, distance, mapAxes, ZERO } from "../../../../dist/core/geometry/vector.js";
import { rotationUncertainty } from "../../../../dist/core/solvers/paper/theorems.js";
import { assertAtMost } from "../../../kernel/brute-force.js";
import { forAll } from "../../../kernel/rig.js";
import * as S from "../../../kernel/scenes.js";

t.test("Theorem 1: no motion of a cube moves a point beyond its radius", async (t) => {
  let tightest = 0;
  forAll(t, 3000, {}, ({ random }) => {
    const centre = S.oneOf(random, [ZERO, S.within(random, Math.PI)]);
    const size = S.logUniform(random, 1e-4, Math.PI);
    const halfSides = mapAxes(() => size * S.oneOf(random, [0, 1, 1, random()]));
    const offset = mapAxes((axis) => halfSides[axis] * (2 * S.oftenAtAnEnd(random) - 1));
    const point = S.direction(random);
    const moved = distance(...[centre, add(centre, offset)].map((r) => rotate(rotationFromAxisAngle(r), point)));
    assertAtMost(moved, rotationUncertainty(halfSides), "a turned point's travel");
    if (moved > 0) tightest = Math.max(tightest, moved / rotationUncertainty(halfSides));
  });
  t.ok(tightest > 0.999, "and some reach it");
});
