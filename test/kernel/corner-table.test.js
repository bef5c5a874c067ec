import fc from "fast-check";
import t from "tap";
import { add, mapAxes } from "../../dist/core/geometry/vector.js";
import { assertAtMost, distanceTo } from "./brute-force.js";
import { cornerDistances, cornerTable, forAll, openRig } from "./rig.js";
import * as S from "./scenes.js";

const inFloat32 = (point) => point.map(Math.fround);
/** What the probe takes off for placing a point. */
const slackM = (position) => 2 ** -21 * position.reduce((sum, metres) => sum + Math.abs(metres), 0);

t.test("a distance from the corners is never above the true one, and loses at most a voxel's variance", async (t) => {
  const seen = { all: 0, tight: 0 };
  forAll(t, 40, { mapName: S.anyMap, mapBytes: fc.constantFrom(5 << 20, 48 << 20) }, ({ random, ...drawn }) => {
    const rig = openRig(S.MAPS[drawn.mapName](random), drawn);
    const { pitchM, unitM } = cornerTable();
    for (let block = 0; pitchM > 0 && block < 40; block++) {
      const positions = S.listOf(16, () =>
        inFloat32(add(S.oneOf(random, rig.local), S.within(random, S.logUniform(random, 1, 600) * unitM))),
      );
      cornerDistances(rig, positions).forEach((measuredM, i) => {
        const trueM = distanceTo(rig.local, positions[i]);
        assertAtMost(measuredM, trueM + slackM(positions[i]), "the distance from the corners");
        const leastM = Math.max(0, Math.min(trueM, 255 * unitM - 2 * pitchM) - 2 * unitM);
        seen.all++;
        if (measuredM ** 2 >= leastM ** 2 - 0.75 * pitchM ** 2 - 2 * unitM * pitchM) seen.tight++;
      });
    }
  });
  t.ok(seen.all > 10_000 && seen.tight > 0.9 * seen.all, `${seen.tight} of ${seen.all} are tight`);
});

t.test("nor where every corner is a whole number of units away, so that only the blend is rounded", async (t) => {
  const rig = openRig(S.ANCHORS);
  forAll(t, 200, {}, ({ random }) => {
    // Here the table has no brick, so the true value is the cap less the variance.
    const positions = S.listOf(16, () => inFloat32(mapAxes(() => -0.4 + 0.1 * random())));
    const { pitchM, unitM } = cornerTable();
    cornerDistances(rig, positions).forEach((measuredM, i) => {
      const shares = positions[i]
        .map((metres) => Math.fround(metres * Math.fround(1 / pitchM)))
        .map((u) => u - Math.floor(u));
      const variance = shares.reduce((sum, share) => sum + share * (1 - share), 0) * pitchM ** 2;
      assertAtMost(measuredM ** 2, (255 * unitM) ** 2 - variance, "the blend");
    });
  });
});

t.test("a flat map has no corner table", async (t) => {
  openRig(S.ANCHORS);
  t.ok(cornerTable().pitchM > 0);
  openRig(S.ANCHORS.map(([x, y]) => [x, y, 0]));
  t.equal(cornerTable().pitchM, 0);
});
