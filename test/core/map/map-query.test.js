import assert from "node:assert/strict";
import fc from "fast-check";
import { KDTree } from "mnemonist";
import t from "tap";
import { add, distance, scale, ZERO } from "../../../dist/core/geometry/vector.js";
import { assertAtMost, distanceTo } from "../../kernel/brute-force.js";
import { forAll, openRig } from "../../kernel/rig.js";
import * as S from "../../kernel/scenes.js";

const COARSE = { mapBytes: 3 << 20 };

function assertDistance({ query }, at, expectedM, reachM = Infinity) {
  const errorM = Math.abs(query.exactDistance(...at, reachM) - Math.min(expectedM, reachM));
  assertAtMost(errorM, 1e-14 * expectedM, "the exact distance's error");
  assertAtMost(query.distanceFloor(...at), expectedM, "the floor");
}

t.test("distances are those of another k-d tree, for any number of leaves", async (t) => {
  const count = fc.oneof(fc.constantFrom(1, 16, 17, 64, 65, 257, 1025), fc.integer({ min: 1, max: 3000 }));
  forAll(t, 20, { count, offsetM: fc.constantFrom(0, 5e6) }, ({ random, count, offsetM }) => {
    const points = S.listOf(count, () => add(S.within(random, 10), [offsetM, -offsetM, 0]));
    const rig = openRig(points, COARSE);
    const tree = KDTree.from(
      rig.local.map((point) => [point, point]),
      3,
    );
    for (let trial = 0; trial < 100; trial++) {
      const at = S.within(random, S.oneOf(random, [10, 12, 1e4]));
      assertDistance(rig, at, distance(at, tree.nearestNeighbor(at)), S.oneOf(random, [Infinity, 3 * random()]));
    }
  });
});

t.test("points that float32 cannot tell apart are told apart", async (t) => {
  forAll(t, 27, { mapName: S.anyMap }, ({ random, mapName }) => {
    const rig = openRig(S.MAPS[mapName](random), COARSE);
    for (let trial = 0; trial < 100; trial++) {
      const [a, b] = [S.oneOf(random, rig.local), S.oneOf(random, rig.local)];
      const at = add(scale(add(a, b), 0.5), S.within(random, 1e-8 * distance(a, b)));
      const expectedM = distanceTo(rig.local, at);
      assertDistance(rig, at, expectedM, S.oneOf(random, [Infinity, expectedM * (1 + 1e-9)]));
    }
  });
});

t.test("so are more ties than the list of candidates holds", async (t) => {
  forAll(t, 1, {}, ({ random }) => {
    const half = S.listOf(1500, () => scale(S.direction(random), 1 + 1e-9 * random()));
    const rig = openRig([...half, ...half.map((point) => scale(point, -1))], COARSE);
    const centre = scale(rig.map.origin, -1);
    assert.equal(rig.kernel.gather(...ZERO, 2), -1);
    assertDistance(rig, centre, distanceTo(rig.local, centre));
  });
});
