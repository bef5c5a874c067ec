import t from "tap";
import { separation } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import * as sim from "../../../dist/dev/simulation/index.js";

t.test("a robot drives to every room in small steps and touches nothing", async (t) => {
  for (const seed of [1, 2, 3]) {
    const world = sim.generateBuilding(seed);
    const random = seededRandom(seed);
    const from = sim.freeStance(world, random, world.rooms.slice(-1));
    for (const room of world.rooms) {
      const to = sim.freeStance(world, random, [room]);
      const stances = [from, ...sim.drive(world, from, to)];
      const steps = stances.slice(1).map((stance, i) => separation(sim.poseAt(stances[i]), sim.poseAt(stance)));
      t.same(stances.at(-1), to);
      t.ok(steps.every(({ metres, degrees }) => metres < 0.0501 && degrees < 6.001));
      t.ok(stances.every(({ xM, yM }) => sim.clearanceM(world, xM, yM) >= sim.ROBOT_RADIUS_M));
    }
  }
});

t.test("there is no way into a closed room, and a wanderer stays in its own", async (t) => {
  const world = sim.twinRooms(1);
  const random = seededRandom(1);
  const [from, to] = world.rooms.map((room) => sim.freeStance(world, random, [room]));
  t.equal(sim.drive(world, from, to), undefined);
  const walk = sim.wander(world, from, random);
  const xs = Array.from({ length: 1000 }, () => walk.next().value.xM);
  t.ok(Math.max(...xs) < 3 && Math.max(...xs) - Math.min(...xs) > 1);
});
