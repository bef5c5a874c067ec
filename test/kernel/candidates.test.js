import fc from "fast-check";
import t from "tap";
import { add, scale } from "../../dist/geometry/vector.js";
import { assertAtMost, distanceTo } from "./brute-force.js";
import { forAll, measuredDistances, openRig } from "./rig.js";
import * as S from "./scenes.js";

const inFloat32 = (point) => point.map(Math.fround);

t.test("a voxel's list holds the nearest point, in dense clumps and far from the origin", async (t) => {
  const clumps = { farM: fc.constantFrom(0, 30, 1e4, 1e5), count: fc.constantFrom(3, 12, 40, 400) };
  forAll(t, 24, { ...clumps, reachM: fc.constantFrom(0.03, 0.3, Infinity) }, ({ random, farM, count, reachM }) => {
    const centre = scale(S.direction(random), farM);
    const clumpM = S.oneOf(random, [0.01, 0.05]);
    const points = [...S.ANCHORS, ...S.listOf(count, () => add(centre, S.within(random, clumpM)))];
    const rig = openRig(points, { mapBytes: 5 << 20 });
    const stored = rig.local.map(inFloat32);
    for (let block = 0; block < 40; block++) {
      const positions = S.listOf(16, () => {
        const offset = S.within(random, S.logUniform(random, 0.01, 1));
        return inFloat32(add(rig.local.at(-1), offset));
      });
      measuredDistances(rig, block % 8 ? "measureExactly" : "measureByTree", positions, reachM).forEach(
        (listedM, i) => {
          const trueM = distanceTo(stored, positions[i]);
          assertAtMost(listedM, trueM * (1 + 1e-6), "the listed distance");
          assertAtMost(Math.min(trueM, reachM) * (1 - 1e-6), listedM, "the true distance");
        },
      );
    }
  });
});
