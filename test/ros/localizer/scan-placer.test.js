import t from "tap";
import { IDENTITY } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import * as sim from "../../../dist/dev/simulation/index.js";
import { advertiseAll, certificateAfter, GRID, LASER, laserMessage, TF } from "../harness/feed.js";
import {
  CLOUD,
  cloudAt,
  header,
  isNear,
  parameterClient,
  scene,
  transformAt,
  watchDiagnostics,
} from "../harness/localizer.js";
import { NEEDS_ROS, rosNetwork } from "../harness/network.js";
import { startPeer } from "../harness/peer.js";
import { gridOf } from "../harness/robot.js";

const UPSIDE_DOWN = { x: 1, y: 0, z: 0, w: 0 };
const LEANING = { x: Math.sin(0.1), y: 0, z: 0, w: Math.cos(0.1) };
const MOUNT = { ...IDENTITY, translation: [0, 0, 0.3] };

t.test("an IMU that cannot be trusted", NEEDS_ROS, async (t) => {
  const [world, room] = [sim.furnishedRoom(1), scene(t)];
  const network = await rosNetwork(t);
  network.run("localizer", { base_frame_id: "base_link", timeout_s: 100, tolerance: "100%" });
  const peer = startPeer(network);
  const types = {
    "/map": GRID,
    "/scan": LASER,
    "/points": CLOUD,
    "/imu": "sensor_msgs/msg/Imu",
    "/tf": TF,
    "/tf_static": TF,
  };
  const send = await advertiseAll(peer, types);
  await send["/map"](gridOf(world));
  await send["/tf_static"]({ transforms: ["lidar", "imu"].map((frame) => transformAt(0, "base_link", frame, MOUNT)) });
  const certificates = await peer.subscribe("goicp_localizer/msg/Certificate", "/goicp_localizer/certificate");
  const status = await watchDiagnostics(peer);
  const stance = sim.freeStance(world, seededRandom(2));
  const mapFromScan = sim.poseAt(stance, MOUNT);

  let sec = 0;
  async function check(t, { orientation, felt: [x, y, z], said, search, sendScan }) {
    const stampS = (sec += 10);
    const sendAll = async () => {
      await send["/imu"]({ header: header(stampS, "imu"), orientation, linear_acceleration: { x, y, z } });
      await send["/tf"]({ transforms: [transformAt(stampS, "odom", "base_link", IDENTITY)] });
      await sendScan(stampS);
    };
    const certificate = await certificateAfter(
      certificates,
      sendAll,
      (each) => each.header.stamp.sec === stampS && each.search === search,
    );
    await status("imu", said);
    t.equal(certificate.verdict, 1);
    isNear(t, certificate.pose, sim.poseAt(stance));
  }

  const sweep = sim.laserSweep(world, mapFromScan, seededRandom(1));
  const flat = { search: "planar", sendScan: (stampS) => send["/scan"](laserMessage(header(stampS), sweep)) };
  await t.test("whose orientation contradicts its acceleration is dropped", (t) =>
    check(t, { ...flat, orientation: UPSIDE_DOWN, felt: [0, 0, 9.8], said: /180° apart, so both are dropped\. Check/ }),
  );
  await t.test("that contradicts the odometry is dropped in a flat map", (t) =>
    check(t, {
      ...flat,
      orientation: UPSIDE_DOWN,
      felt: [0, 0, -9.8],
      said: /180° from that of the odometry, so the IMU's is dropped/,
    }),
  );
  await t.test("does not lean a laser in a flat map", (t) =>
    check(t, { ...flat, orientation: LEANING, felt: [0, 1.9, 9.6], said: /a flat scan in a flat map is planar/ }),
  );
  await t.test("that contradicts the odometry leaves no vertical in a cloud", async (t) => {
    await parameterClient(peer).set({ map: room.map });
    const { points } = sim.lidarSweep(world, mapFromScan, seededRandom(1));
    const sendScan = (stampS) => send["/points"](cloudAt(stampS, points));
    await check(t, {
      search: "full",
      sendScan,
      orientation: UPSIDE_DOWN,
      felt: [0, 0, -9.8],
      said: /both are dropped, and every rotation/,
    });
  });
});
