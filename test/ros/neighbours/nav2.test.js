import { cpSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { installNode } from "../../../dist/dev/setup/install-node.js";
import { sourcedRos } from "../../../dist/dev/setup/ros-installation.js";
import { PREFIX } from "../../../dist/dev/setup/workspace.js";
import { freeStance, furnishedRoom, poseAt } from "../../../dist/dev/simulation/index.js";
import { emptyFolder } from "../../install/consumer.js";
import { GRID, WITH_COVARIANCE } from "../harness/feed.js";
import { foreignPackage } from "../harness/foreign-packages.js";
import { parameterClient, watchDiagnostics } from "../harness/localizer.js";
import { NEEDS_ROS, rosNetwork, until } from "../harness/network.js";
import { startPeer } from "../harness/peer.js";
import { gridOf, startRobot } from "../harness/robot.js";

const world = furnishedRoom(1);

t.test("clear_costmaps", NEEDS_ROS, async (t) => {
  const network = await rosNetwork(t);
  const env = await foreignPackage("nav2_msgs", network.env);
  const prefix = emptyFolder(t);
  cpSync(PREFIX, prefix, { recursive: true, verbatimSymlinks: true });
  await installNode(sourcedRos({ ...network.env, ...env }), prefix);
  const given = ["mode:=recover", "base_frame_id:=base_link", "use_sim_time:=true", "clear_costmaps:=true"];
  const program = join(prefix, "lib/goicp_localizer/localizer");
  const node = network.start([program, "--ros-args", ...given.flatMap((rule) => ["-p", rule])], env);
  const peer = startPeer(network, env);
  await (
    await peer.advertise(GRID, "/map", { latched: true })
  )(gridOf(world));
  const [seeds, status] = [await peer.subscribe(WITH_COVARIANCE, "/initialpose"), await watchDiagnostics(peer)];
  const robot = await startRobot(peer, world);
  const random = seededRandom(2);
  const during = (isDone) =>
    until(
      async () => isDone() || (robot.turn(0.2), void (await robot.tick())),
      () => node.log,
    );
  const serve = (name) =>
    peer.serve("nav2_msgs/srv/ClearEntireCostmap", `/${name}_costmap/clear_entirely_${name}_costmap`);
  async function getLost() {
    [robot.mapFromBase, seeds.messages.length] = [poseAt(freeStance(world, random)), 0];
    await during(() => seeds.messages.length > 1);
  }

  const local = await serve("local");
  await t.test("waits until AMCL has taken the seed, and names a costmap that is not there", async (t) => {
    await getLost();
    t.equal(local.length, 0);
    robot.believe(robot.mapFromBase);
    await during(() => local.length > 0);
    t.equal((await status("costmaps", /\/global_costmap\/\w+ does not answer\. Start Nav2/)).level, 1);
  });

  await t.test("clears both, once", async (t) => {
    const global = await serve("global");
    await getLost();
    robot.believe(robot.mapFromBase);
    await during(() => global.length > 0);
    await status("costmaps", /^Cleared/);
    t.strictSame([global.length, local.length], [1, 2]);
  });

  await t.test("says what to do in a build without Nav2", async (t) => {
    const other = network.run("localizer", { clear_costmaps: true }, ["-r", "__node:=other"]);
    await other.logged(/nav2_msgs is missing\. Source Nav2, build/);
    t.strictSame(await parameterClient(peer, "/other").get("clear_costmaps"), [true]);
  });
});
