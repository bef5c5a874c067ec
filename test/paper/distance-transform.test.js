import fc from "fast-check";
import t from "tap";
import { add, subtract } from "../../dist/geometry/vector.js";
import { DistanceTransform } from "../../dist/paper/distance-transform.js";
import { assertAtMost, distanceTo } from "../kernel/brute-force.js";
import { forAll, openRig } from "../kernel/rig.js";
import * as S from "../kernel/scenes.js";

t.test("no reading is more than the error above the true distance, nor below it inside the grid", async (t) => {
  let worst = 0;
  forAll(t, 18, { mapName: S.anyMap, side: fc.constantFrom(1, 7, 40) }, ({ random, mapName, side }) => {
    const { query, local, map } = openRig(S.MAPS[mapName](random), { mapBytes: 5 << 20 });
    const transform = new DistanceTransform(query, side);
    while (!transform.build(() => random() < 0.5));
    const sizeM = Math.max(...subtract(map.max, map.min), map.spacingM);
    for (const reach of [0.05, 0.25, 2, 100]) {
      const positions = S.listOf(400, () => add(S.oneOf(random, local), S.within(random, reach * sizeM)));
      const shift = S.within(random, sizeM);
      const readings = new Float64Array(positions.length);
      transform.measure(Float64Array.from(positions.flatMap((at) => subtract(at, shift))), shift, readings);
      positions.forEach((at, i) => {
        const excess = (readings[i] - distanceTo(local, at)) / transform.errorM;
        assertAtMost(reach <= 0.25 ? Math.abs(excess) : excess, 1, "a reading's error, in errors allowed");
        worst = Math.max(worst, excess);
      });
    }
  });
  t.ok(worst > 0.6, "and both half diagonals are needed");
});
