import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import t from "tap";
import {
  quaternionFromRotation,
  rotate,
  rotationFromAxisAngle,
  transpose,
} from "../../../dist/core/geometry/rotation.js";
import { distance } from "../../../dist/core/geometry/vector.js";
import { furnishedRoom, mapCloud } from "../../../dist/dev/simulation/index.js";
import { CLOUD, cloudAt, header, isNear, parameterClient, scene, watchDiagnostics } from "../harness/localizer.js";
import { NEEDS_ROS, rosNetwork, until } from "../harness/network.js";
import { startPeer } from "../harness/peer.js";

const [OK, WARN, ERROR] = [0, 1, 2];
const RELOCALIZE = ["std_srvs/srv/Trigger", "/goicp_localizer/relocalize"];

t.test("a node on a robot where everything goes wrong", NEEDS_ROS, async (t) => {
  const room = scene(t);
  const network = await rosNetwork(t);
  const preload = JSON.stringify(fileURLToPath(new URL("../harness/mortal-workers.cjs", import.meta.url)));
  const node = network.run("localizer", { map: "absent.pcd", timeout_s: 60 }, ["-r", "points:=/camera/points"], {
    NODE_OPTIONS: `--require ${preload}`,
  });
  const peer = startPeer(network);
  const status = await watchDiagnostics(peer);
  const parameters = parameterClient(peer);
  const certificates = await peer.subscribe("goicp_localizer/msg/Certificate", "/goicp_localizer/certificate");
  const seeds = await peer.subscribe("geometry_msgs/msg/PoseWithCovarianceStamped", "/initialpose");
  const { points, mapFromScan } = room.scan({ rotation: rotationFromAxisAngle([0.3, 0, 0]), translation: [0, 0, 1.1] });

  async function says(t, subject, level, pattern) {
    t.equal((await status(subject, pattern)).level, level, `${subject}: ${pattern}`);
    await node.logged(pattern);
  }

  t.test("says that its map did not load, and that no scans come", async (t) => {
    await says(t, "map", ERROR, /The map did not load.*absent\.pcd/);
    t.match(await peer.call(...RELOCALIZE), { success: false, message: /absent\.pcd/ });
    await parameters.set({ map: "" });
    await says(t, "input", WARN, /Nothing publishes \/camera\/points\. Start/);
    await says(t, "map", ERROR, /There is no map\. Name its file/);
    t.equal(node.log.match(/Nothing publishes/g).length <= 1 + process.uptime() / 10, true, "the log is throttled");
  });

  t.test("takes a map from a publisher that does not latch", async (t) => {
    const publishMap = await peer.advertise(CLOUD, "/map_points", { latched: false });
    const cloud = cloudAt(0, mapCloud(furnishedRoom(1), 0.06), "map");
    await publishMap({ ...cloud, header: header(0, "world") });
    await says(t, "map", WARN, /in the frame "world"\. Set global_frame_id/);
    await publishMap(cloud);
    t.equal((await status("map", /Ready/)).level, OK);
  });

  let publish;
  t.test("says why a publisher may not be heard", async (t) => {
    publish = await peer.advertise(CLOUD, "/camera/points", { reliable: false });
    await says(t, "input", WARN, /best-effort publisher, but nothing arrives/);
    t.match(await peer.call(...RELOCALIZE), { success: false, message: /No scan arrived/ });
    await peer.advertise(CLOUD, "/camera/points");
    await node.logged(/Subscribed to \/camera\/points as reliable/);
    publish = await peer.advertise(CLOUD, "/camera/points");
  });

  t.test("says that a scan is empty, stale, unplaced or in millimetres", async (t) => {
    await publish(cloudAt(1, []));
    await says(t, "scans", WARN, /dropped: the scan has no points/);
    await says(t, "clock", WARN, /behind the node's clock\. Set use_sim_time/);
    await parameters.set({ use_sim_time: true, base_frame_id: "base_link" });
    await publish(cloudAt(2, points));
    await says(t, "clock", WARN, /nothing arrives on \/clock/);
    await says(t, "scans", WARN, /TF does not join "lidar" and "base_link"\. Publish/);
    await parameters.set({ base_frame_id: "", timeout_s: 0.5 });
    await publish(
      cloudAt(
        3,
        points.map((metres) => 1000 * metres),
      ),
    );
    await says(t, "search", WARN, /set scan_scale to 0\.001/);
  });

  t.test("takes the scale from a parameter and the vertical from an IMU", async (t) => {
    await parameters.set({ scan_scale: 0.001, timeout_s: 60 });
    const publishImu = await peer.advertise("sensor_msgs/msg/Imu", "/imu", { reliable: false });
    const orientation = quaternionFromRotation(mapFromScan.rotation);
    const millimetres = points.map((metres) => 1000 * metres);
    // Best effort may lose the IMU's message, or the scan may overtake it.
    const certificate = await until(async () => {
      certificates.messages.length = 0;
      await publishImu({ header: header(4), orientation });
      await publish(cloudAt(4, millimetres));
      const answer = await certificates.stamped(4);
      return answer.search === "upright" && answer;
    });
    t.ok(distance(certificate.up, rotate(transpose(mapFromScan.rotation), [0, 0, 1])) < 1e-9);
    isNear(t, certificate.pose, mapFromScan);
    t.equal((await status("search", /^unique/)).level, OK);
  });

  t.test("outlives its workers, and without a base frame seeds nothing", async (t) => {
    await parameters.set({ scan_scale: 1, solver: "paper", tolerance: 0, timeout_s: 1000 });
    await publish(cloudAt(4, points.slice(0, 3 * 4000)));
    await until(async () => (await status("scans", /./)).values[0].value <= 4000);
    // Workers that die before the search has begun are replaced in silence.
    await until(
      async () => {
        node.child.kill("SIGUSR2");
        await sleep(500);
        return node.log.includes("a search thread died");
      },
      () => `a death in:\n${node.log}`,
    );
    await says(t, "scans", ERROR, /a search thread died/);
    await parameters.set({ solver: "fast", tolerance: "auto", mode: "on_request" });
    let answer;
    void peer.call(...RELOCALIZE).then((given) => (answer = given));
    t.match(await until(async () => answer ?? void (await publish(cloudAt(4, points)))), { success: true });
    t.strictSame(seeds.messages, []);
  });
});
