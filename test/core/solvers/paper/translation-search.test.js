import assert from "node:assert/strict";
import t from "tap";
import {
  axisAngleFromRotation,
  radFromDeg,
  multiply,
  rotationFromAxisAngle,
} from "../../../../dist/core/geometry/rotation.js";
import { add, norm, scale, subtract } from "../../../../dist/core/geometry/vector.js";
import { divide } from "../../../../dist/core/solvers/paper/cubes.js";
import { TREE } from "../../../../dist/core/solvers/paper/distances.js";
import { initialRotationCube, mayHoldRotations } from "../../../../dist/core/solvers/paper/initial-cubes.js";
import { searchTranslations } from "../../../../dist/core/solvers/paper/translation-search.js";
import { localFromSampleOf } from "../../../../dist/core/problem/problem.js";
import { assertAtMost } from "../../../kernel/brute-force.js";
import { forAll, openRig, poseScan } from "../../../kernel/rig.js";
import * as S from "../../../kernel/scenes.js";
import { drawDomain } from "../fast/domains.js";
import { buildTransform, loadSample } from "./rig.js";

/** The cubes that hold a rotation, from the initial one down. None of them may be ruled out. */
function cubesAround(domain, rotation) {
  const vector = axisAngleFromRotation(rotation);
  const holds = ({ centre, halfSides }) =>
    subtract(vector, centre).every((offset, axis) => Math.abs(offset) <= halfSides[axis] + 1e-12);
  const cubes = [initialRotationCube(domain)];
  while (cubes.length < 14) {
    cubes.push(divide(cubes.at(-1)).find(holds));
    assert.ok(cubes.at(-1) && mayHoldRotations(domain, cubes.at(-1)), "a rotation of the domain is in no cube");
  }
  return cubes;
}

/** A ball that the pose is only just outside of, in position or in angle. */
function ballBeside({ radiusM, radiusDeg }, { rotation, translation }, random) {
  const step = scale(S.direction(random), 1.001);
  return random() < 0.5
    ? { rotation, translation: add(translation, scale(step, radiusM)) }
    : { rotation: multiply(rotationFromAxisAngle(scale(step, radFromDeg(radiusDeg))), rotation), translation };
}

t.test("no pose of the domain costs less than the floor of a rotation cube that holds it", async (t) => {
  let tight = 0;
  forAll(t, 27, { mapName: S.anyMap }, ({ random, mapName }) => {
    const points = S.MAPS[mapName](random);
    const rig = openRig(points, { mapBytes: 5 << 20 });
    const transform = buildTransform(rig, 32);
    for (let round = 0; round < 24; round++) {
      const { spacingM } = rig.map;
      const sensor = add(points[0], S.within(random, 20 * spacingM));
      const drawn = drawDomain(random, S.oneOf(random, ["planar", "upright", "full"]), sensor, 30 * spacingM);
      const { limits, mapFromScan } = drawn;
      // A scan taken from far away leaves the pose outside the initial translation cube.
      const away = S.within(random, spacingM * S.oneOf(random, [0, 0, 0, 1000]));
      const takenFrom = { ...mapFromScan, translation: add(sensor, away) };
      const scan = S.scanOf(random, points, takenFrom, S.oneOf(random, [1, 2, 12]), spacingM);
      const { problem, cost } = poseScan(rig, scan, { ...limits, ...S.oneOf(random, S.OBJECTIVES) });
      loadSample(rig, problem);
      const pose = localFromSampleOf(problem, mapFromScan);
      const { centre, halfSides } = S.oneOf(random, cubesAround(problem.domain, pose.rotation));
      const distances = S.oneOf(random, [transform, TREE]);
      let looks = S.oneOf(random, [1, 300, 300]);
      const task = {
        problem,
        crew: rig.crew,
        clock: { isOver: () => looks-- <= 0 },
        distances,
        errorM: distances.errorM,
        maxCubes: S.oneOf(random, [3, 1e4, 1e4]),
        smallestM: S.oneOf(random, [0, spacingM]),
      };
      const ceiling = cost(pose) * S.oneOf(random, [0.5, 1.01, 4]);
      const balls = S.oneOf(random, [[], [ballBeside(problem, pose, random)]]);
      const goal = { ceiling, target: ceiling, epsilon: 0, balls };
      const { floor } = searchTranslations(task, rotationFromAxisAngle(centre), halfSides, goal);
      assertAtMost(floor, cost(pose) * (1 + 1e-9), `the floor of a cube of ${norm(halfSides)} rad`);
      if (floor > 0.4 * cost(pose)) tight++;
    }
  });
  t.ok(tight > 50, "and many floors come near");
});
