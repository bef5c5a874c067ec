import t from "tap";
import { NO_ROTATION } from "../../dist/geometry/rotation.js";
import { openRig, poseScan } from "../kernel/rig.js";
import { ANCHORS, listOf } from "../kernel/scenes.js";
import { assertSurvives } from "./witness.js";

t.test("a planar search keeps its plane when that lies within rounding of a cell's face", async (t) => {
  const rig = openRig(ANCHORS);
  const { sideM } = rig.map.levels[0];
  const isInNoCell = (z) => Math.floor(z / sideM) * sideM > z;
  const heights = listOf(5000, (i) => (i + 1) * sideM * (1 - 2 ** -53)).filter(isInNoCell);
  t.ok(heights.length > 0);
  for (const z of heights.slice(0, 3)) {
    const posed = poseScan(rig, [[1, 0, 0]], { search: "planar", objective: "l2", region: [-9, -9, 9, 9, z, z] });
    t.doesNotThrow(() => assertSurvives(posed, { rotation: NO_ROTATION, translation: [5, 0, z] }));
  }
});

t.test("a region too far away for a cell's index is not taken for empty", async (t) => {
  const rig = openRig(ANCHORS);
  const x = 2 ** 32 * rig.map.spacingM;
  const posed = poseScan(rig, [[1, 0, 0]], { objective: "l2", region: [x - 1, 0, x - 1, 0, 0, 0] });
  t.doesNotThrow(() => assertSurvives(posed, { rotation: NO_ROTATION, translation: [x, 0, 0] }));
});
