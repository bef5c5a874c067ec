import t from "tap";
import { cloudOf, lidar } from "../../../bench/support/sensors.js";
import { openTiles } from "../../../dist/core/engine/tiled/open-tiles.js";
import { openSpill } from "../../../dist/io/stored/spill-file.js";
import * as sim from "../../../dist/dev/simulation/index.js";
import { stanceIn, staysTracked, trackedRobotAt } from "./robots.js";

t.test("a robot is found and tracked in a map that is searched in tiles", async (t) => {
  const world = sim.generateBuilding(1, 1);
  const cloud = cloudOf(world);
  const farWall = cloud.filter((_, i) => i < 30_000).map((value, i) => (i % 3 === 0 ? value + 200 : value));
  const options = { threads: 1, singleUse: true, tolerance: "100%", timeoutS: 250, maxRangeM: 10 };
  const map = await openTiles([cloud, farWall], await openSpill(false), options, 5000);
  t.teardown(() => map.close());
  t.ok(map.map.tiles.count > 1);
  const [here, there] = [0, 1].map((room) => stanceIn(room, world));
  const followed = await trackedRobotAt(t, map, here, { world, sensor: lidar({ beams: 240, rings: 16 }) });
  const rows = await followed.drive(sim.drive(world, followed.robot.stance, there, { stepM: 0.08, stepDeg: 6 }));
  staysTracked(t, rows, 0.08);

  followed.follower.suggest({ ...rows.at(-1).truth, translation: [5000, 0, 0] });
  staysTracked(t, await followed.stand(0.5), 0.08);
});
