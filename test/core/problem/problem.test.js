import t from "tap";
import { randomRotation } from "../../../dist/core/geometry/random.js";
import { rotate } from "../../../dist/core/geometry/rotation.js";
import { cross, norm, Z_AXIS } from "../../../dist/core/geometry/vector.js";
import { measureExtent } from "../../../dist/core/problem/problem.js";
import { assertAtMost } from "../../kernel/brute-force.js";
import { forAll } from "../../kernel/rig.js";
import * as S from "../../kernel/scenes.js";

t.test("the inertia is not rounded below that about a flat sample's normal, which is the greatest", async (t) => {
  forAll(t, 50, {}, ({ random }) => {
    const rotation = randomRotation(random);
    const points = S.listOf(20, () => rotate(rotation, S.within(random, 1).with(2, 0)));
    const [x, y, z] = rotate(rotation, Z_AXIS);
    const aboutNormal = points.reduce((sum, point) => sum + norm(cross([x, y, z], point)) ** 2, 0);
    const { inertia, inertiaTensor } = measureExtent(Float64Array.from(points.flat()));
    const terms = [x * x, y * y, z * z, 2 * x * y, 2 * x * z, 2 * y * z];
    const byTensor = terms.reduce((sum, term, i) => sum + term * inertiaTensor[i], 0);
    assertAtMost(aboutNormal, Math.min(inertia, byTensor), "the inertia about the normal");
    assertAtMost(Math.max(inertia, byTensor), aboutNormal * (1 + 1e-8), "its bound");
  });
});
