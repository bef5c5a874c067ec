import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { rotationFromAxisAngle } from "../../../../dist/core/geometry/rotation.js";
import { ZERO } from "../../../../dist/core/geometry/vector.js";
import { rootCells, rootTurns } from "../../../../dist/core/solvers/fast/roots.js";
import { coordinatesOf } from "../../../kernel/cells.js";
import { forAll, openRig, poseScan } from "../../../kernel/rig.js";
import * as S from "../../../kernel/scenes.js";

const ONE_ROUNDING_LESS = 1 - 2 ** -52;

t.test("a turn that lies on a limit is in a root box", async (t) => {
  forAll(t, 100, { isTilt: fc.boolean() }, ({ random, isTilt }) => {
    const rad = 1.1 * random();
    const rotation = rotationFromAxisAngle(ZERO.with(isTilt ? 0 : 2, rad));
    const { at } = coordinatesOf({ rotation, translation: ZERO }, 0);
    const boxes = rootTurns({ maxTiltRad: isTilt ? rad : 0, maxYawRad: isTilt ? 0 : rad }, 1);
    assert.ok(boxes.some(({ min, max }) => min.every((low, i) => low <= at[i] && at[i] <= max[i])));
  });
});

t.test("a reach that ends within rounding of a cell's face takes in the cell beyond", async (t) => {
  const rig = openRig([...S.ANCHORS, ZERO]);
  const level = 6;
  const { sideM } = rig.map.levels[level];
  const leastX = ({ problem }, clearanceM) =>
    Math.min(...rootCells(problem, rig.query, level, clearanceM).cells.map(([x]) => x));
  const reachM = 2 * sideM * ONE_ROUNDING_LESS;
  t.equal(leastX(poseScan(rig, [[1, 0, 0]]), reachM), -3, "from the map");
  t.equal(leastX(poseScan(rig, [[reachM, 0, 0]], { region: [0, -1, 1, 1] }), 9 * sideM), -3, "from a region");
});
