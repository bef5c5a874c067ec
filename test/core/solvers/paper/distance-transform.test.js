import fc from "fast-check";
import t from "tap";
import { NO_ROTATION } from "../../../../dist/core/geometry/rotation.js";
import { add, subtract } from "../../../../dist/core/geometry/vector.js";
import { DistanceTransform } from "../../../../dist/core/solvers/paper/distance-transform.js";
import { assertAtMost, distanceTo } from "../../../kernel/brute-force.js";
import { forAll, openRig } from "../../../kernel/rig.js";
import * as S from "../../../kernel/scenes.js";
import { buildTransform, kernelFloor } from "./rig.js";

const ONE_POINT = { objective: "l2", keptCount: 1 };

t.test("no reading is more than the error above the true distance, nor below it inside the grid", async (t) => {
  let worst = 0;
  forAll(t, 18, { mapName: S.anyMap, side: fc.constantFrom(2, 7, 40) }, ({ random, mapName, side }) => {
    const rig = openRig(S.MAPS[mapName](random), { mapBytes: 5 << 20 });
    const { local, map } = rig;
    const transform = buildTransform(rig, side, () => random() < 0.5);
    const sizeM = Math.max(...subtract(map.max, map.min), map.spacingM);
    for (const reach of [0.05, 0.25, 2, 100]) {
      const positions = S.listOf(400, () => add(S.oneOf(random, local), S.within(random, reach * sizeM)));
      const shift = S.within(random, sizeM);
      positions.forEach((at) => {
        const cube = { distances: transform, rotation: NO_ROTATION, centre: shift, errorM: 0 };
        const readingM = Math.sqrt(kernelFloor(rig, [subtract(at, shift)], ONE_POINT, cube));
        const excess = (readingM - distanceTo(local, at)) / transform.errorM;
        assertAtMost(reach <= 0.25 ? Math.abs(excess) : excess, 1, "a reading's error, in errors allowed");
        worst = Math.max(worst, excess);
      });
    }
  });
  t.ok(worst > 0.6, "and both half diagonals are needed");
});

t.test("a transform takes fewer voxels rather than more than its room", async (t) => {
  const rig = openRig(
    S.listOf(50, (i) => [Math.cos(i), Math.sin(i), i / 25]),
    { mapBytes: 5 << 20 },
  );
  const memory = new Uint16Array(2000).fill(7);
  const transform = new DistanceTransform(rig.query, memory.subarray(0, 1000), 300);
  t.ok(transform.build(() => false));
  t.ok(memory.subarray(1000).every((value) => value === 7));
  t.equal(transform.errorM, buildTransform(rig, 10).errorM);
});
