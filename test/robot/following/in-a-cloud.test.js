import t from "tap";
import { isInEllipse } from "../../../bench/support/follow-score.js";
import { cloudOf, gridOf, lidar, RIGS } from "../../../bench/support/sensors.js";
import * as sim from "../../../dist/dev/simulation/index.js";
import { always, getsTracked, neverWrong, opened, roam, stanceIn, staysTracked, trackedRobotAt } from "./robots.js";

const world = sim.generateBuilding(1, 1);
const [cloud, grid] = [await opened(cloudOf(world)), await opened(gridOf(world))];
const [here, there] = [0, 1].map((room) => stanceIn(room, world));
const SMALL_LIDAR = lidar({ beams: 240, rings: 16 });

for (const [name, map, options] of [
  ["a LiDAR in a cloud", cloud, { sensor: SMALL_LIDAR, faults: { driftDegPerM: 3.2 } }],
  ["a skewed LiDAR without odometry in a cloud", cloud, { sensor: SMALL_LIDAR, isSkewed: true, hasOdometry: false }],
  ["a depth camera in a cloud", cloud, { sensor: RIGS["camera-cloud"].sensor }],
  ["a depth camera in a grid", grid, { sensor: RIGS["camera-grid"].sensor }],
]) {
  t.test(`${name} is tracked from room to room, and found after a kidnapping`, async (t) => {
    const followed = await trackedRobotAt(t, map, here, { world, ...options });
    const rows = await followed.drive(sim.drive(world, followed.robot.stance, there, { stepM: 0.08, stepDeg: 6 }));
    staysTracked(t, rows, 0.08);
    const inside = rows.filter((row) => row.isRight && isInEllipse(row, row.truth)).length;
    t.ok(inside >= 0.8 * rows.filter(({ isRight }) => isRight).length, "its covariance bears its errors out");
    followed.robot.kidnapTo(here);
    t.not((await followed.step()).state, "tracking");
    await getsTracked(t, followed);
    neverWrong(t, await roam(followed, 1));
  });
}

t.test("a view that is out of step and sees through walls is not made good by a later fit", async (t) => {
  const followed = await trackedRobotAt(t, cloud, here, { world, sensor: SMALL_LIDAR });
  const { stance } = followed.robot;
  followed.robot.kidnapTo(there);
  await followed.step();
  // As a look-alike would, the next scans fit as before.
  followed.robot.kidnapTo(stance);
  always(t, await followed.stand(1), ({ state }) => state !== "tracking", "it waits for a new proof");
  await getsTracked(t, followed);
});
