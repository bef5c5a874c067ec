import t from "tap";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import * as sim from "../../../dist/dev/simulation/index.js";
import { cellAt, distanceToM, listOf, occupiedIn } from "./plan-view.js";

t.test("walls and what stands at the height are filled in", async (t) => {
  const world = sim.withSolids(sim.bareRoom(6, 4), [sim.box([0, 0, 0], [1, 1, 1]), sim.box([2, 0, 0], [1, 1, 0.2])]);
  const grid = sim.floorPlan(world, 0.3, { outerWallM: 1 });
  const at = (...xs) => xs.map((xM) => cellAt(grid, xM, 0));
  t.strictSame(at(0, 0.45, 0.6, 2, 2.85), [100, 100, 0, 0, 0], "a pillar, and not a low step");
  t.strictSame(at(2.97, 3.5, 3.97, 4.03), [100, 100, 100, -1], "the outer wall");
  t.equal(cellAt(sim.floorPlan(world, 0.1), 2, 0), sim.OCCUPIED);
});

t.test("a building's plan has every face, and its floor and doors are free", async (t) => {
  const [world, random] = [sim.generateBuilding(1, 1), seededRandom(1)];
  const grid = sim.floorPlan(world, 0.3);
  const occupied = occupiedIn(grid);
  t.ok(listOf(sim.mapSlice(world, 0.3, 0.2)).every((face) => distanceToM(occupied, face) < 0.06));
  const [from, to] = world.rooms.map((room) => sim.freeStance(world, random, [room]));
  t.ok(sim.drive(world, from, to).every(({ xM, yM }) => cellAt(grid, xM, yM) === sim.FREE));
});
