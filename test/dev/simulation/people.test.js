import t from "tap";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { bareRoom, crowd, person, withSolids } from "../../../dist/dev/simulation/index.js";
import { castRay } from "../../../dist/dev/simulation/solid-tree.js";

t.test("a person hides the wall", async (t) => {
  const world = withSolids(bareRoom(), person({ xM: 2, yM: 0, yawRad: 0 }));
  t.ok(Math.abs(castRay(world.tree, [0, 0, 1.2], [1, 0, 0]) - 1.89) < 1e-9);
});

t.test("a crowd walks about inside the walls", async (t) => {
  const people = crowd(bareRoom(), 3, seededRandom(1));
  const moments = Array.from({ length: 200 }, () => people.next().value);
  t.ok(moments.flat().every(({ centre: [x, y] }) => Math.abs(x) < 2.9 && Math.abs(y) < 1.9));
  t.ok(moments[0].every((solid, i) => solid.centre[0] !== moments[199][i].centre[0]));
});
