import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { add, scale } from "../../dist/core/geometry/vector.js";
import { assertAtMost, distanceTo } from "./brute-force.js";
import { forAll, measuredDistances, openRig } from "./rig.js";
import * as S from "./scenes.js";

const inFloat32 = (point) => point.map(Math.fround);

function assertListsHoldTheNearest({ random, farM, count, clumpM, reachM, mostOffM }) {
  const centre = scale(S.direction(random), farM);
  const points = [...S.ANCHORS, ...S.listOf(count, () => add(centre, S.within(random, clumpM)))];
  const rig = openRig(points, { mapBytes: 5 << 20 });
  const stored = rig.local.map(inFloat32);
  for (let block = 0; block < 40; block++) {
    const positions = S.listOf(16, () => {
      const offset = S.within(random, S.logUniform(random, 0.01, mostOffM));
      return inFloat32(add(rig.local.at(-1), offset));
    });
    // The tree answers at first, and the voxels' lists once they have been met often enough.
    const visits = S.listOf(6, () => measuredDistances(rig, positions, reachM));
    assert.deepEqual(visits.at(-1), visits[0]);
    visits[0].forEach((measuredM, i) => {
      const trueM = distanceTo(stored, positions[i]);
      assertAtMost(measuredM, trueM * (1 + 1e-6), "the measured distance");
      assertAtMost(Math.min(trueM, reachM) * (1 - 1e-6), measuredM, "the true distance");
    });
  }
}

t.test("a voxel's list holds the nearest point, in dense clumps and far from the origin", async (t) => {
  const cases = {
    farM: fc.constantFrom(0, 30, 1e4, 1e5),
    count: fc.constantFrom(3, 12, 40, 400),
    clumpM: fc.constantFrom(0.01, 0.05),
    reachM: fc.constantFrom(0.03, 0.3, Infinity),
  };
  forAll(t, 24, cases, (drawn) => assertListsHoldTheNearest({ ...drawn, mostOffM: 1 }));
});

t.test("also where a step of float32 is much of a voxel", async (t) => {
  forAll(t, 8, { farM: fc.constantFrom(5e4, 2e5) }, (drawn) =>
    assertListsHoldTheNearest({ ...drawn, count: 12, clumpM: 0.03, reachM: Infinity, mostOffM: 0.05 }),
  );
});
