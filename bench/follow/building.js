// The building that the simulated parts drive in.
import { seededRandom } from "../../dist/core/geometry/random.js";
import { openMap } from "../../dist/index.js";
import * as sim from "../../dist/dev/simulation/index.js";
import { FollowedRobot } from "../support/followed-robot.js";
import { RIGS } from "../support/sensors.js";
import { SimulatedRobot } from "../support/simulated-robot.js";

export const building = sim.generateBuilding(1);

/** A followed robot with a random route. Its wheels drift by 1° in each metre. */
export async function wanderer(rig, { people, other } = {}) {
  const { sensor, mapOf } = RIGS[rig];
  const localizer = await openMap(mapOf(building));
  const stance = sim.freeStance(building, seededRandom(1));
  const crowd = people && sim.crowd(building, people, seededRandom(2));
  const robot = new SimulatedRobot(building, sensor, stance, seededRandom(3), { faults: { driftDegPerM: 1 }, crowd });
  const followed = new FollowedRobot(localizer, robot, { other });
  const close = () => (followed.follower.stop(), localizer.close());
  return { robot, followed, route: sim.wander(building, stance, seededRandom(4)), close };
}
