import { join } from "node:path";
import t from "tap";
import { gridOf } from "../../../bench/support/sensors.js";
import { encodePcd } from "../../../dist/io/formats/write-pcd.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { rotationFromAxisAngle } from "../../../dist/core/geometry/rotation.js";
import * as sim from "../../../dist/dev/simulation/index.js";
import { recordDrive, startPlayer } from "../harness/drive.js";
import { GRID } from "../harness/feed.js";
import { errorOf, watchDiagnostics } from "../harness/localizer.js";
import { NEEDS_ROS, rosNetwork, until } from "../harness/network.js";
import { startPeer } from "../harness/peer.js";
import { messageOfGrid } from "../harness/robot.js";

const world = sim.generateBuilding(1, 1);
const grid = gridOf(world);

/** With its recent scans drawn in: a few hundred cells change, and the grid gains rows, which moves its origin. */
function redrawn(count) {
  const random = seededRandom(count);
  const cells = [...new Array(count * grid.width).fill(-1), ...grid.cells];
  const flips = cells.map((cell, i) => (cell === 0 && cells[i + 1] === 100 && random() < 0.2 ? 100 : cell));
  const [x, y, z] = grid.mapFromGrid.translation;
  const mapFromGrid = { ...grid.mapFromGrid, translation: [x, y - count * grid.resolutionM, z] };
  return messageOfGrid({ ...grid, height: grid.height + count, cells: flips, mapFromGrid });
}

t.test("a map that is redrawn again and again", NEEDS_ROS, async (t) => {
  const network = await rosNetwork(t);
  const node = network.run("localizer", { mode: "track", base_frame_id: "base_link", use_sim_time: true });
  const peer = startPeer(network);
  const publishMap = await peer.advertise(GRID, "/map", { latched: true });
  const { play } = await startPlayer(peer);
  const loads = () => node.log.match(/The map is ready/g)?.length;
  await publishMap(redrawn(1));
  await until(loads);
  const route = sim.wander(world, sim.freeStance(world, seededRandom(1)), seededRandom(1), { stepM: 0.1, stepDeg: 8 });
  const steps = recordDrive(world, [Array.from({ length: 1500 }, () => route.next().value)]);
  const step = async () => ({ ...steps[0], ...(await play(steps.shift())) });
  await until(async () => (await step()).state === "tracking");

  await t.test("never loses the robot, and is loaded twice a minute at most", async (t) => {
    const certificates = await peer.subscribe("goicp_localizer/msg/Certificate", "/goicp_localizer/certificate");
    const rows = [];
    await publishMap(redrawn(2));
    await until(async () => rows.push(await step()) && loads() === 2);
    const loadedAtMs = performance.now();
    for (const count of [3, 4, 5]) {
      await publishMap(redrawn(count));
      for (let scan = 0; scan < 25; scan++) rows.push(await step());
    }
    await until(() => loads() === 3);
    t.ok(performance.now() - loadedAtMs > 29_000, "the newest waits its turn");
    for (let scan = 0; scan < 5; scan++) rows.push(await step());
    t.strictSame([...new Set(rows.map(({ state }) => state))], ["tracking"]);
    t.ok(rows.every(({ pose, truth }) => errorOf(pose.pose, truth).metres < 0.1));
    t.strictSame(certificates.messages, [], "nothing is searched for");
  });

  await t.test("gives way at once to another map, in which nothing is known", async (t) => {
    const other = gridOf(sim.generateBuilding(2, 1));
    await publishMap(
      messageOfGrid({ ...other, mapFromGrid: { ...other.mapFromGrid, rotation: rotationFromAxisAngle([0, 0, 0.5]) } }),
    );
    await node.logged(/WARN.*origin has a yaw of 28\.6°.*AMCL/);
    await until(() => loads() === 4);
    t.not((await step()).state, "tracking");
  });

  await t.test("does not replace a file that is being loaded", async (t) => {
    const cloud = sim.mapCloud(world, 0.05);
    const map = join(t.testdir({ "map.pcd": Buffer.from(encodePcd(cloud)) }), "map.pcd");
    const loading = peer.call("goicp_localizer/srv/LoadMap", "/goicp_localizer/load_map", { map });
    await node.logged(/Loading the map .*map\.pcd/);
    await publishMap(redrawn(6));
    t.match(await loading, { success: true });
    await (
      await watchDiagnostics(peer)
    )("map", /^Ready/);
    t.match([...node.log.matchAll(/Loading the map (.*)/g)].at(-1)[1], /map\.pcd$/);
  });
});
