import t from "tap";
import { gridOf } from "../../../bench/support/sensors.js";
import * as sim from "../../../dist/dev/simulation/index.js";
import { building, getsTracked, opened, roam, robotAt, stanceIn, staysTracked, trackedRobotAt } from "./robots.js";

const map = await opened(gridOf(building));
const here = stanceIn(0);

for (const [name, options] of Object.entries({
  "wheels that drift 32° in 10 m": { faults: { driftDegPerM: 3.2 } },
  "wheels that never turn": { faults: { isStalled: true } },
  "no odometry": { hasOdometry: false },
  "skewed sweeps": { isSkewed: true },
})) {
  t.test(`a robot with ${name} is found and tracked`, async (t) => {
    staysTracked(t, await roam(await trackedRobotAt(t, map, here, options), 10));
  });
}

t.test("wheels that stall for a while, or odometry that goes and comes back, change nothing", async (t) => {
  const followed = await trackedRobotAt(t, map, here);
  for (const [isStalled, hasOdometry] of [
    [true, true],
    [false, true],
    [false, false],
    [false, true],
  ]) {
    followed.robot.wheels.faults = { isStalled };
    followed.robot.hasOdometry = hasOdometry;
    staysTracked(t, await roam(followed, 3));
  }
});

t.test("nor does odometry that jumps", async (t) => {
  const followed = await trackedRobotAt(t, map, here);
  for (const [xM, yM, yawRad] of [
    [0.3, 0, 0],
    [0, 0, 0.5],
    [2, -1, 1],
    [500, 0, 3],
  ]) {
    followed.robot.wheels.jump(sim.poseAt({ xM, yM, yawRad }));
    staysTracked(t, await roam(followed, 1.5));
  }
});

t.test("nor do wheels that report reversing as forward", async (t) => {
  const followed = await trackedRobotAt(t, map, here, { faults: { isUnsigned: true } });
  const way = sim.drive(building, followed.robot.stance, stanceIn(6), { stepM: 0.1, stepDeg: 6 });
  staysTracked(t, await followed.drive([...way, ...way.toReversed()]));
});

t.test("per-point times improve a fast turn", async (t) => {
  const errorsDeg = [];
  for (const hasTimes of [true, false]) {
    const followed = robotAt(t, map, here, { isSkewed: true });
    await getsTracked(t, followed);
    const { robot } = followed;
    let row;
    // Up to 120° in a second.
    for (let i = 1; i <= 30; i++) {
      const { scan, truth } = robot.step({ ...robot.stance, yawRad: robot.stance.yawRad + 0.021 * Math.min(i, 10) });
      row = await followed.take({ scan: hasTimes ? scan : { ...scan, pointTimesS: undefined }, truth });
    }
    errorsDeg.push(row.degrees ?? Infinity);
    if (hasTimes) staysTracked(t, [row], 0.05);
  }
  t.ok(errorsDeg[0] < 0.5 && errorsDeg[1] > 2, "the heading", { errorsDeg });
});
