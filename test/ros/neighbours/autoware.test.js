import { join } from "node:path";
import t from "tap";
import { encodePcd } from "../../../dist/io/formats/write-pcd.js";
import { compose, IDENTITY, transformPoints } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { radFromDeg, rotate, rotationFromAxisAngle, transpose } from "../../../dist/core/geometry/rotation.js";
import { messageFromPoints } from "../../../dist/ros/messages/cloud.js";
import * as sim from "../../../dist/dev/simulation/index.js";
import { advertiseAll, headerAt, TF, watchStatus, WITH_COVARIANCE } from "../harness/feed.js";
import { launch } from "../harness/launch.js";
import { CLOUD, errorOf, parameterClient, transformAt } from "../harness/localizer.js";
import { NEEDS_ROS, rosNetwork, until } from "../harness/network.js";
import { startPeer } from "../harness/peer.js";

const [POINTS, IMU] = ["/sensing/lidar/concatenated/pointcloud", "/sensing/imu/imu_data"];
const TWIST = "/sensing/vehicle_velocity_converter/twist_with_covariance";
const PERIOD_S = 0.2;
const MAP_FROM_SLOPE = { ...IDENTITY, rotation: rotationFromAxisAngle([0, radFromDeg(4), 0]) };
const MOUNT = { ...IDENTITY, translation: [0, 0, 1.1] };

/** Its pose initializer: requests queue, each takes 2.6 s with TF off, and one within 3 s of any motion drops the pose. */
class Autoware {
  state = "uninitialized";
  taken = [];
  refusals = 0;
  movedAtS = -Infinity;

  /** `requests` is the queue. */
  advance(nowS, speedMps, requests) {
    if (speedMps >= 1e-3) this.movedAtS = nowS;
    if (this.state === "initializing" && nowS >= this.busyUntilS) this.state = "initialized";
    while (this.state !== "initializing" && requests.length > 0) {
      const request = requests.shift();
      const isStopped = nowS - this.movedAtS >= 3;
      [this.state, this.busyUntilS] = [isStopped ? "initializing" : "uninitialized", nowS + 2.6];
      if (isStopped) this.taken.push(request);
      else this.refusals++;
    }
  }
}

t.test("a vehicle on a slope of 4°, with autoware.launch.xml", NEEDS_ROS, async (t) => {
  const [world, random] = [sim.furnishedRoom(1), seededRandom(1)];
  const cloud = transformPoints(MAP_FROM_SLOPE, sim.mapCloud(world, 0.05));
  const map = join(t.testdir({ "map.pcd": Buffer.from(encodePcd(cloud)) }), "map.pcd");
  const network = await rosNetwork(t);
  const node = launch(network, "autoware.launch.xml", { map, use_sim_time: true, timeout_s: 60, tolerance: "100%" });
  const peer = startPeer(network);
  const send = await advertiseAll(peer, {
    ...{ "/clock": "rosgraph_msgs/msg/Clock", "/tf": TF, "/tf_static": TF, [POINTS]: CLOUD },
    ...{ [IMU]: "sensor_msgs/msg/Imu", [TWIST]: "geometry_msgs/msg/TwistWithCovarianceStamped" },
  });
  await send["/tf_static"]({ transforms: ["lidar", "imu"].map((frame) => transformAt(0, "base_link", frame, MOUNT)) });
  const [seeds, statusAt] = [await peer.subscribe(WITH_COVARIANCE, "/initialpose"), await watchStatus(peer)];
  await node.logged(/The map is ready/);

  const autoware = new Autoware();
  let [nowS, stance, truth] = [100, sim.freeStance(world, random), undefined];
  const route = sim.wander(world, stance, random, { stepM: 0.1, stepDeg: 5 });
  async function tick(speedMps) {
    if (speedMps > 0.1) stance = route.next().value;
    [nowS, truth] = [nowS + PERIOD_S, compose(MAP_FROM_SLOPE, sim.poseAt(stance))];
    autoware.advance(nowS, speedMps, seeds.messages);
    const [x, y, z] = rotate(transpose(truth.rotation), [0, 0, 9.8]);
    const { points } = sim.lidarSweep(world, sim.poseAt(stance, MOUNT), random, { beams: 240, rings: 16 });
    const belief = { ...transformAt(0, "map", "base_link", truth), header: headerAt(nowS, "map") };
    await Promise.all([
      send["/clock"]({ clock: headerAt(nowS).stamp }),
      send[IMU]({ header: headerAt(nowS, "imu"), linear_acceleration: { x, y, z } }),
      send[TWIST]({ header: headerAt(nowS, "base_link"), twist: { twist: { linear: { x: speedMps } } } }),
      send["/tf"]({ transforms: autoware.state === "initialized" ? [belief] : [] }),
      send[POINTS](messageFromPoints(headerAt(nowS, "lidar"), points)),
    ]);
    return statusAt(nowS);
  }
  async function pass(seconds, speedMps) {
    for (const endS = nowS + seconds; nowS < endS;) await tick(speedMps);
  }

  await t.test("is found while it drives, and not seeded until it has stood", async (t) => {
    await until(async () => (await tick(0.5)).state === "tracking");
    let answer;
    void peer.call("std_srvs/srv/Trigger", "/goicp_localizer/relocalize").then((given) => (answer = given));
    await until(async () => (await tick(0.5), answer));
    t.match(answer, { success: false, message: /^unique: No seed is sent until .* stand for 3\.5 s/ });
    // Too slow for its scans to show.
    await pass(5, 0.002);
    t.match(autoware, { state: "uninitialized", taken: { length: 0 }, refusals: 0 });
    await node.logged(/The robot is found\. No seed is sent .* Stop it/);
  });

  await t.test("is then seeded once, with its lean", async (t) => {
    await pass(16, 0);
    t.match(autoware, { state: "initialized", taken: { length: 1 }, refusals: 0 });
    const error = errorOf(autoware.taken[0].pose.pose, truth);
    t.ok(error.metres < 0.05 && error.degrees < 0.5, "the seed is right", error);
  });

  await t.test("starts under the default period too, since the seeds back off", async (t) => {
    await parameterClient(peer).set({ seed_period_s: 1 });
    Object.assign(autoware, { state: "uninitialized", taken: [] });
    await pass(20, 0);
    t.equal(autoware.state, "initialized");
    t.ok(autoware.taken.length <= 4 && seeds.messages.length === 0, "after a few", { count: autoware.taken.length });
  });
});
