// One sample point against a few map points, where no margin but the one under test has any size.
import fc from "fast-check";
import t from "tap";
import { NO_ROTATION } from "../../dist/core/geometry/rotation.js";
import { add, scale } from "../../dist/core/geometry/vector.js";
import { assertAtMost } from "./brute-force.js";
import { boxAround, exactBounds, middleOf, poseAt } from "./cells.js";
import { forAll, goalOf, openRig, poseScan } from "./rig.js";
import * as S from "./scenes.js";

const SPACING_M = 0.00617;
const posedAmong = (points) =>
  poseScan(openRig([...S.ANCHORS, ...points], { mapBytes: 4 << 20 }), [[1, 0, 0]], { objective: "l2" });

function assertProbeIsLow(posed, translation, widthM) {
  const box = boxAround({ rotation: NO_ROTATION, translation }, [0, 0, 0, widthM, 0, 0]);
  const { middleCost } = exactBounds(posed, goalOf(1e30), box);
  assertAtMost(middleCost, posed.cost(poseAt(box.face, middleOf(box))), "the probe");
}

t.test("rough distances never raise a cost, on a map point or voxels from it", async (t) => {
  forAll(t, 8, {}, ({ random }) => {
    const point = S.within(random, SPACING_M);
    const posed = posedAmong([point]);
    for (let trial = 0; trial < 100; trial++) {
      const offM = SPACING_M * (trial % 2 ? 3 * random() : S.logUniform(random, 1e-4, 1));
      assertProbeIsLow(posed, add(point, scale(S.direction(random), offM)), SPACING_M);
    }
  });
});

t.test("nor does the choice between map points that nearly coincide at a voxel's corner", async (t) => {
  forAll(t, 30, { apartInSpacings: fc.constantFrom(1e-7, 1e-6, 1e-4, 2e-4) }, ({ random, apartInSpacings }) => {
    const points = S.listOf(12, () => S.within(random, apartInSpacings * SPACING_M));
    const posed = posedAmong(points);
    // Twice over, so that each point is also probed once its voxel has a list.
    for (const point of [...points, ...points]) assertProbeIsLow(posed, point, 0);
  });
});
