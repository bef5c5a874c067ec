import fc from "fast-check";
import t from "tap";
import { invert, transformPoint } from "../../../../dist/core/geometry/pose.js";
import { randomRotation } from "../../../../dist/core/geometry/random.js";
import { add, norm } from "../../../../dist/core/geometry/vector.js";
import { MAX_SAMPLE, SUMS_GRADIENT, SUMS_WEIGHT } from "../../../../dist/core/wasm/layout.js";
import { TREE } from "../../../../dist/core/solvers/paper/distances.js";
import { ICP_SUMS, SAMPLE_POSE } from "../../../../dist/core/solvers/paper/layout.js";
import { assertAtMost, costOfDistances, distanceTo } from "../../../kernel/brute-force.js";
import { forAll, openRig } from "../../../kernel/rig.js";
import * as S from "../../../kernel/scenes.js";
import { buildTransform, kernelFloor, recordOf } from "./rig.js";

/** A sample near the map or far from it, with ties, and a pivot that may be far enough away for float32 to matter. */
function drawSample(random, { local, map }, count) {
  const { spacingM } = map;
  const lever = S.within(random, spacingM * S.oneOf(random, [1, 30, 1e5]));
  const pose = { rotation: randomRotation(random), translation: add(local[0], lever) };
  const spreadM = spacingM * S.oneOf(random, [0, 1e-3, 1, 1, 30, 1e4]);
  const places = S.listOf(S.oneOf(random, [2, count, count]), () =>
    add(S.oneOf(random, local), S.within(random, spreadM)),
  );
  const sample = S.listOf(count, (i) => transformPoint(invert(pose), places[i % places.length]));
  const objective = S.oneOf(random, ["l2", "truncated", "trimmed", "trimmed"]);
  const keptCount = objective === "trimmed" ? Math.ceil(random() * count) : count;
  const rule = { objective, keptCount, cutoffM: (spreadM + spacingM) * S.logUniform(random, 0.01, 2) };
  const distancesM = sample.map((point) => distanceTo(local, transformPoint(pose, point)));
  return { pose, sample, rule, distancesM, spreadM, farthestM: Math.max(...sample.map(norm)) };
}

t.test("a cube's floor is Theorem 2's in float64, or a little under it, wherever its sums are left", async (t) => {
  let [tight, leftEarly] = [0, 0];
  forAll(t, 40, { mapName: S.anyMap, side: fc.constantFrom(2, 24, 64) }, ({ random, mapName, side }) => {
    const rig = openRig(S.MAPS[mapName](random), { mapBytes: 5 << 20 });
    const transform = buildTransform(rig, side);
    for (const count of [1, 2, 3, 5, 63, 64, 65, 300, random() < 0.1 ? MAX_SAMPLE : 130]) {
      const { pose, sample, rule, distancesM, spreadM, farthestM } = drawSample(random, rig, count);
      const uncertainty = S.oneOf(random, [0, (random() * spreadM) / (2 * farthestM)]);
      const radiusM = S.oneOf(random, [0, (random() * spreadM) / 2]);
      const floorsM = (lessM) =>
        distancesM.map((d, i) => Math.max(0, d - uncertainty * norm(sample[i]) - radiusM - lessM));
      const theorem = (lessM) => costOfDistances(floorsM(lessM), rule);
      const cube = { rotation: pose.rotation, centre: pose.translation, uncertainty, radiusM };
      const exact = theorem(0);
      const whole = kernelFloor(rig, sample, rule, { ...cube, distances: TREE });
      const roundingM = 2 ** -17 * (farthestM + norm(pose.translation));
      assertAtMost((1 - 1e-4) * theorem(roundingM), whole, "the theorem's floor less float32");
      if (whole > 0.999 * exact) tight++;
      for (const distances of [TREE, transform]) {
        for (const limit of [1e30, exact * S.logUniform(random, 0.01, 2)]) {
          const floor = kernelFloor(rig, sample, rule, { ...cube, distances, limit });
          assertAtMost(floor, exact, `a floor of ${count} points`);
          if (distances !== TREE || floor >= 0.999 * whole) continue;
          assertAtMost(limit, floor, "the limit of a sum that was left");
          leftEarly++;
        }
      }
    }
  });
  t.ok(tight > 40 && leftEarly > 20, `${tight} floors are tight, and ${leftEarly} were left early`);
});

t.test("ICP's matching gives the cost, and sums the pairs that count", async (t) => {
  forAll(t, 40, { mapName: S.anyMap, count: fc.integer({ min: 1, max: 200 }) }, ({ random, mapName, count }) => {
    const rig = openRig(S.MAPS[mapName](random), { mapBytes: 5 << 20 });
    const { pose, sample, rule, distancesM, farthestM } = drawSample(random, rig, count);
    const record = recordOf(rig, sample, rule, pose.rotation);
    rig.heap.setAll(record, SAMPLE_POSE + 9, pose.translation);
    const rmsM = Math.sqrt(rig.kernel.matchSample(record));
    const exactM = Math.sqrt(costOfDistances(distancesM, rule));
    const roundingM = 2 ** -19 * (farthestM + norm(pose.translation)) + 1e-5 * exactM;
    assertAtMost(Math.abs(rmsM - exactM), roundingM, "the error of the RMS distance");
    const keptM = distancesM.toSorted((a, b) => a - b)[rule.keptCount - 1];
    const limitM = rule.objective === "truncated" ? rule.cutoffM : keptM;
    const within = (marginM) => distancesM.filter((d) => d <= limitM * (1 + Math.sign(marginM) * 1e-6) + marginM);
    const pairs = rig.heap.get(record, ICP_SUMS + SUMS_WEIGHT);
    assertAtMost(within(-2 * roundingM).length, pairs, "the pairs that surely count");
    assertAtMost(pairs, within(2 * roundingM).length, "the pairs that were summed");
    const pullM = norm([0, 1, 2].map((axis) => rig.heap.get(record, ICP_SUMS + SUMS_GRADIENT + axis)));
    assertAtMost(
      pullM,
      within(2 * roundingM).reduce((sum, d) => sum + d + roundingM, 0),
      "the residuals' sum",
    );
  });
});
