// Simulated kidnappings. The robot drives on after each, as one that has not noticed would.
import { seededRandom } from "../../dist/core/geometry/random.js";
import * as sim from "../../dist/dev/simulation/index.js";
import { during } from "../support/followed-robot.js";
import { RIGS } from "../support/sensors.js";
import { building, wanderer } from "./building.js";
import { countOf, percentiles } from "./figures.js";

const GIVE_UP_S = 60;
const SETTLE_S = 2;
const MIN_APART_M = 2;

export async function kidnap(rig, count = RIGS[rig].sensor.isLaser ? 100 : 20) {
  const { robot, followed, route, close } = await wanderer(rig);
  const places = seededRandom(6);
  const isRight = (row) => row.isRight;
  const isWrong = (row) => row.isWrong;
  const wrongScans = [countOf(await followed.drive(during(GIVE_UP_S, route), isRight), isWrong)];
  const [seconds, metres] = [[], []];
  for (let i = 1; i <= count; i++) {
    let stance;
    do stance = sim.freeStance(building, places);
    while (Math.hypot(stance.xM - robot.stance.xM, stance.yM - robot.stance.yM) < MIN_APART_M);
    robot.kidnapTo(stance);
    const { nowS, drivenM } = robot;
    const onward = sim.wander(building, stance, seededRandom(i));
    const rows = await followed.drive(during(GIVE_UP_S, onward), isRight);
    if (rows.at(-1).isRight) {
      seconds.push(robot.nowS - nowS);
      metres.push(robot.drivenM - drivenM);
    }
    rows.push(...(await followed.drive(during(SETTLE_S, onward))));
    wrongScans.push(countOf(rows, isWrong));
  }
  await close();
  return {
    Sensor: RIGS[rig].label,
    Recovered: `${seconds.length} of ${count}`,
    "Wrong trials": countOf(wrongScans, (scans) => scans > 0),
    "Wrong scans": wrongScans.reduce((sum, scans) => sum + scans),
    "Seconds: median; most": percentiles(seconds, 0.5, 1),
    "Driven m: median; most": percentiles(metres, 0.5, 1),
  };
}
