import t from "tap";
import { add, scale } from "../../../dist/core/geometry/vector.js";
import { readGrid } from "../../../dist/core/map/known-cells.js";
import { assertAtMost } from "../../kernel/brute-force.js";
import { forAll, openRig } from "../../kernel/rig.js";
import * as S from "../../kernel/scenes.js";
import { blockGrid } from "../../kernel/void-scenes.js";

const turnedBy = (cosine, sine) => [cosine, -sine, 0, sine, cosine, 0, 0, 0, 1];

t.test("the distance to a grid has no jumps, though its rotation was given to two digits", async (t) => {
  forAll(t, 2, {}, ({ random }) => {
    const { solid, query } = openRig(blockGrid(random, turnedBy(0.71, 0.71), [1, 2, 0]), { mapBytes: 4 << 20 });
    const stepM = 1e-3;
    for (let trial = 0; trial < 40; trial++) {
      const [start, way] = [S.oneOf(random, solid), S.direction(random)];
      const distancesM = S.listOf(100, (i) => query.solidDistance(...add(start, scale(way, i * stepM)), 1));
      for (let i = 1; i < distancesM.length; i++)
        assertAtMost(Math.abs(distancesM[i] - distancesM[i - 1]), stepM + 1e-12, "a step's change in the distance");
    }
  });
});

t.test("a grid whose origin is far from rigid is refused", async (t) => {
  const grid = blockGrid(() => 0, turnedBy(1, 1), [0, 0, 0]);
  t.throws(() => readGrid(grid, 1), { name: "InputError", message: /origin is not a rigid/ });
});
