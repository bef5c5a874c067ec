import t from "tap";
import { compose, IDENTITY } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { rotationFromAxisAngle } from "../../../dist/core/geometry/rotation.js";
import * as sim from "../../../dist/dev/simulation/index.js";
import { advertiseAll, GRID, headerAt, LASER, laserMessage, TF, watchStatus } from "../harness/feed.js";
import { errorOf, transformAt, watchDiagnostics } from "../harness/localizer.js";
import { NEEDS_ROS, rosNetwork, until } from "../harness/network.js";
import { startPeer } from "../harness/peer.js";
import { gridOf } from "../harness/robot.js";

const MOUNTS = {
  front: { ...IDENTITY, translation: [0.25, 0, 0.3] },
  // Facing back, and upside down.
  rear: { rotation: rotationFromAxisAngle([0, Math.PI, 0]), translation: [-0.25, 0, 0.3] },
};

t.test("a front and a rear laser, which scan at different moments", NEEDS_ROS, async (t) => {
  const [world, random] = [sim.furnishedRoom(1), seededRandom(1)];
  const network = await rosNetwork(t);
  const given = {
    mode: "track",
    base_frame_id: "base_link",
    other_sensors: ["/rear"],
    timeout_s: 100,
    tolerance: "100%",
  };
  const node = network.run("localizer", given, ["-r", "scan:=/front"]);
  const peer = startPeer(network);
  const send = await advertiseAll(peer, { "/map": GRID, "/front": LASER, "/rear": LASER, "/tf": TF, "/tf_static": TF });
  await send["/map"](gridOf(world));
  await send["/tf_static"]({
    transforms: Object.entries(MOUNTS).map(([frame, mount]) => transformAt(0, "base_link", frame, mount)),
  });
  const inputs = await peer.subscribe("goicp_localizer/msg/CostInputs", "/goicp_localizer/cost_inputs");
  const [statusAt, diagnosed] = [await watchStatus(peer), await watchDiagnostics(peer)];
  await node.logged(/The map is ready/);

  const route = sim.wander(world, sim.freeStance(world, random), random, { stepM: 0.05, stepDeg: 6 });
  let nowS = 100;
  async function step(frames) {
    let truth;
    for (const frame of ["rear", "front"]) {
      [nowS, truth] = [nowS + 0.1, sim.poseAt(route.next().value)];
      await send["/tf"]({
        transforms: [{ ...transformAt(0, "odom", "base_link", truth), header: headerAt(nowS, "odom") }],
      });
      const sweep = sim.laserSweep(world, compose(truth, MOUNTS[frame]), random, { horizontalFovDeg: 170, beams: 170 });
      if (frames.includes(frame)) await send[`/${frame}`](laserMessage(headerAt(nowS, frame), sweep));
    }
    return { truth, ...(await statusAt(nowS)) };
  }

  await until(async () => (await step(["front", "rear"])).state === "tracking");
  const { ray_origins: origins } = inputs.messages[0];
  t.ok(
    origins.some((metres, i) => i % 3 === 0 && metres < -0.4),
    "the rear one's rays begin at the rear",
  );
  const rows = [];
  for (let scan = 0; scan < 30; scan++) rows.push(await step(["front", "rear"]));
  t.ok(
    rows.every((row) => row.state === "tracking" && row.on_map_fraction > 0.95),
    "both fit the map while it turns",
  );
  t.ok(rows.every(({ pose, truth }) => errorOf(pose.pose, truth).metres < 0.05));
  await diagnosed("other_sensors", /All are merged/);

  for (let scan = 0; scan < 5; scan++) await step(["front"]);
  await diagnosed("other_sensors", /\/rear is left out: its last scan is .* Check its driver/);
  t.ok(await until(async () => (await step(["front"])).state === "tracking"), "it goes on with the front alone");
});
