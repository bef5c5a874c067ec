import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { transformPoint } from "../../dist/core/geometry/pose.js";
import { randomRotation } from "../../dist/core/geometry/random.js";
import { NO_ROTATION, rotate } from "../../dist/core/geometry/rotation.js";
import { add, distance, norm, scale, ZERO } from "../../dist/core/geometry/vector.js";
import { assertAtMost, costOfDistances, distanceTo } from "./brute-force.js";
import { boxAround, cheapestIn, cornersOf, exactBounds, middleOf, poseAt } from "./cells.js";
import { copies, enlargedCopy } from "./enlarged-copy.js";
import { cornerTable, forAll, goalOf, openRig, poseScan } from "./rig.js";
import * as S from "./scenes.js";

const COARSE = { mapBytes: 4 << 20 };
const NO_WIDTH = [0, 0, 0, 0, 0, 0];
/** So far off that a distance's rounding exceeds the margins that go with the spacing. */
const FAR_ROWS = S.ANCHORS.map((point) => point.map((metres) => metres && metres + 495));
const justAbove = (cost, changes) => goalOf(cost * (1 + 1e-9) + 1e-30, changes);
const someWidths = (random, turn, shiftM) =>
  S.listOf(6, (i) => (i < 3 ? turn : shiftM) * S.oneOf(random, [0, 1, random()]));

t.test("a box is kept while any pose in it is under the threshold, and its bound equals the plain twin", async (t) => {
  let discardedByCorners = 0;
  forAll(t, 36, { mapName: S.anyMap, objective: S.anyObjective }, ({ random, mapName, objective }) => {
    const rig = openRig(S.MAPS[mapName](random), COARSE);
    const { spacingM } = rig.map;
    const rotation = randomRotation(random);
    const scan = S.scanOf(random, rig.local, { rotation, translation: ZERO }, S.oneOf(random, [1, 2, 7, 19]), spacingM);
    const posed = poseScan(rig, scan.with(0, add(scan[0], [spacingM, 0, 0])), objective);
    const { pivot, extent, rule } = posed.problem;
    for (let trial = 0; trial < 6; trial++) {
      const sizeM = spacingM * S.logUniform(random, 0.01, 3);
      const translation = add(rotate(rotation, pivot), S.within(random, 3 * spacingM));
      const box = boxAround({ rotation, translation }, someWidths(random, sizeM / (extent.maxRadiusM + sizeM), sizeM));
      const least = cheapestIn(box, posed.cost);
      const { isDiscarded, firstOrder, chord } = exactBounds(posed, justAbove(least), box);
      assert.ok(!isDiscarded, `a pose of cost ${least} was discarded`);
      assertAtMost(firstOrder, least, "the first-order bound");

      const middle = poseAt(box.face, middleOf(box));
      const halfDiagonalM = distance(box.min.slice(3), box.max.slice(3)) / 2;
      // From the corner table, a distance may also lose a unit and a voxel's variance.
      const { pitchM, unitM } = rig.kernel.isByCorners.value ? cornerTable() : { pitchM: 0, unitM: 0 };
      const lossy = (metres) =>
        Math.sqrt(Math.max(0, metres ** 2 - 0.75 * pitchM ** 2 - 2 * unitM * (metres + pitchM)));
      const twin = (slackM, measured = (metres) => metres) => {
        const shortened = (point) =>
          measured(distanceTo(rig.local, transformPoint(middle, point))) - chord * norm(point) - halfDiagonalM - slackM;
        const distances = posed.sample.map((point) => Math.max(0, shortened(point)));
        return costOfDistances(distances, rule);
      };
      assertAtMost(firstOrder, twin(0), "the first-order bound");
      assertAtMost(
        twin(4e-3 * spacingM + 4e-6 * (norm(translation) + extent.maxRadiusM + sizeM), lossy) * (1 - 2e-5),
        firstOrder,
        "the twin",
      );
      if (exactBounds(posed, goalOf((firstOrder + least) / 2), box).isDiscarded) discardedByCorners++;
    }
  });
  t.ok(discardedByCorners > 10, "the corners decide boxes that the first order cannot");
});

t.test("a minimum anywhere in a box keeps it, whichever probes stand for the box", async (t) => {
  forAll(t, 24, copies, ({ random, ...drawn }) => {
    const { posed, minimum } = enlargedCopy(random, drawn);
    const goal = justAbove(posed.cost(minimum), { minimaOnly: true });
    for (let trial = 0; trial < 60; trial++) {
      const widths = someWidths(random, S.logUniform(random, 1e-3, 0.4), S.logUniform(random, 1e-3, 0.3));
      const box = boxAround(minimum, widths, () => S.oftenAtAnEnd(random));
      for (const isTurnFree of [true, false])
        assert.ok(!exactBounds(posed, goal, box, { isTurnFree, isPositionFree: true }).isDiscarded);
    }
  });
});

t.test("some corner is within the documented loss of any pose, and a valley across a slope is kept", async (t) => {
  forAll(t, 16, copies, ({ random, ...drawn }) => {
    const { posed, minimum } = enlargedCopy(random, drawn);
    const { sampleSize, extent } = posed.problem;
    for (let trial = 0; trial < 20; trial++) {
      const pose = { ...minimum, translation: add(minimum.translation, [0.1, 0, 0]) };
      const widths = someWidths(random, S.logUniform(random, 1e-3, 0.1), 0.02).with(3, 0.02);
      const centred = boxAround(pose, widths);
      const box = { ...centred, min: centred.min.with(3, pose.translation[0]) };
      const cost = posed.cost(pose);
      const { isDiscarded, loss, chord } = exactBounds(posed, justAbove(cost), box);
      assert.ok(!isDiscarded, "the valley was discarded");
      const cornerCosts = cornersOf(box).map((corner) => posed.cost(poseAt(box.face, corner)));
      assertAtMost(Math.min(...cornerCosts), cost + loss, "the lowest corner");
      const turning = extent.inertia + Math.sqrt(cost * sampleSize * extent.inertia);
      const shifting = distance(box.min.slice(3), box.max.slice(3)) ** 2 / 4;
      const documented = shifting + (turning * chord ** 2) / (1 - chord ** 2 / 2) ** 5 / sampleSize;
      assertAtMost(documented * (1 - 1e-12), loss, "the documented loss");
    }
  });
});

t.test("float32 never raises a cost", async (t) => {
  const sizes = fc.constantFrom(
    { name: "a far position", farM: 1e4, armM: 0.05, offM: 0.02 },
    { name: "a wide sample", farM: 0, armM: 1e3, offM: 0.02 },
    { name: "distances far above both", farM: 0, armM: 1e-4, offM: 1e-4, hasNoPartner: true },
  );
  forAll(t, 30, { sizes, objective: S.anyObjective }, ({ random, objective, sizes: { farM, armM, offM, ...size } }) => {
    const arm = scale(S.direction(random), armM);
    const scan = [arm, scale(arm, -1)];
    const truth = { rotation: randomRotation(random), translation: scale(S.direction(random), farM) };
    const points = size.hasNoPartner ? FAR_ROWS : [...S.ANCHORS, ...scan.map((point) => transformPoint(truth, point))];
    const posed = poseScan(openRig(points, COARSE), scan, {
      ...objective,
      cutoffM: 0.1 + random(),
    });
    for (let trial = 0; trial < 30; trial++) {
      const box = boxAround({ ...truth, translation: add(truth.translation, S.within(random, offM)) }, NO_WIDTH);
      const { middleCost, firstOrder } = exactBounds(posed, goalOf(1e30), box);
      assertAtMost(Math.max(middleCost, firstOrder), posed.cost(poseAt(box.face, box.min)), "the probe");
    }
  });
});

t.test("nor a bound over a box that nearly reaches a map point", async (t) => {
  const posed = poseScan(openRig(FAR_ROWS, COARSE), [[1, 0, 0]], { objective: "l2" });
  forAll(t, 100, {}, ({ random }) => {
    const halfM = 500 - S.logUniform(random, 1e-5, 1e-2);
    const box = boxAround({ rotation: NO_ROTATION, translation: ZERO }, NO_WIDTH.with(3, 2 * halfM));
    assertAtMost(exactBounds(posed, goalOf(1e30), box).firstOrder, (500 - halfM) ** 2, "the first-order bound");
  });
});
