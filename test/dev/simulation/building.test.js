import t from "tap";
import { generateBuilding } from "../../../dist/dev/simulation/index.js";

t.test("a seed gives one building, whose rooms all differ", async (t) => {
  const { rooms, solids } = generateBuilding(5, 4);
  t.same(generateBuilding(5, 4).solids, solids);
  t.notSame(generateBuilding(6, 4).rooms, rooms);
  t.equal(new Set(rooms.map((room) => room.name)).size, 9);
  t.equal(new Set(rooms.map(({ min, max }) => (max[0] - min[0]) * (max[1] - min[1]))).size, 9);
});
