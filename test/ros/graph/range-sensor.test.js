import { join } from "node:path";
import { fileURLToPath } from "node:url";
import t from "tap";
import { IDENTITY, separation } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { loadCalibration } from "../../../dist/index.js";
import * as sim from "../../../dist/dev/simulation/index.js";
import { cameraRig, roomCapture } from "../../calibration/rigs.js";
import { depthMessages } from "../../io/formats/messages/depth-messages.js";
import { advertiseAll, certificateAfter, TF } from "../harness/feed.js";
import { foreignPackage } from "../harness/foreign-packages.js";
import { launch } from "../harness/launch.js";
import { CLOUD, cloudAt, header, isNear, scene, transformAt, watchDiagnostics } from "../harness/localizer.js";
import { NEEDS_ROS, rosNetwork, until } from "../harness/network.js";
import { startPeer } from "../harness/peer.js";

const [IMAGE, INFO, LIVOX] = ["sensor_msgs/msg/Image", "sensor_msgs/msg/CameraInfo", "livox_ros_driver2/msg/CustomMsg"];
const CERTIFICATE = ["goicp_localizer/msg/Certificate", "/goicp_localizer/certificate"];
const MOUNT = { ...IDENTITY, translation: [0, 0, 1.1] };
const world = sim.furnishedRoom(1);

function livoxMessage(sec, coordinates) {
  const points = Array.from({ length: coordinates.length / 3 }, (_, i) => {
    const [x, y, z] = Array.from(coordinates.subarray(3 * i, 3 * i + 3), (metres) => metres || 0);
    return { offset_time: 5000 * i, x, y, z, reflectivity: 9, tag: 16, line: i % 4 };
  });
  return { header: header(sec, "livox_frame"), point_num: points.length, lidar_id: 192, points };
}

t.test("a named sensor", NEEDS_ROS, async (t) => {
  const room = scene(t);
  const network = await rosNetwork(t);
  const preload = JSON.stringify(fileURLToPath(new URL("../harness/count-contexts.cjs", import.meta.url)));
  const given = { map: room.map, points: "/camera/depth", timeout_s: 60, tolerance: "100%" };
  const node = launch(network, "relocalize.launch.xml", given, { NODE_OPTIONS: `--require ${preload}` });
  const peer = startPeer(network);
  const [certificates, status] = [await peer.subscribe(...CERTIFICATE), await watchDiagnostics(peer)];
  await node.logged(/The map is ready/);

  await t.test("is the only one that is listened to, in the only context", async (t) => {
    const topics = await peer.subscriptionsOf("goicp_localizer");
    t.ok(topics.includes("/camera/depth") && !topics.includes("/scan"), "scan is left alone", { topics });
    t.equal(node.log.match(/A context opens/g).length, 1);
  });

  await t.test("may be named by its default topic, and is never merged with itself", async (t) => {
    const [named, beside] = [
      ["-r", "points:=/points"],
      ["-p", "other_sensors:=scan"],
    ].map((args, i) => network.run("localizer", {}, ["-r", `__node:=node${i}`, ...args]));
    for (const other of [named, beside]) await other.logged(/Nothing publishes \/points\. Start/);
    const twice = network.run("localizer", { other_sensors: "/front" }, ["-r", "scan:=/front"]);
    t.equal(await twice.exited, 2);
    t.match(twice.log, /not the main one/);
    for (const other of [named, beside]) other.child.kill("SIGTERM");
  });

  await t.test("may be a depth image, once its CameraInfo has come", async (t) => {
    const [stance, mount] = [sim.freeStance(world, seededRandom(3)), sim.cameraMount([0, 0, 1], 15)];
    const frame = sim.depthFrame(world, sim.poseAt(stance, mount), seededRandom(1));
    const { image, info } = depthMessages(frame, header(5, "optical"));
    const send = await advertiseAll(peer, { "/camera/depth": IMAGE, "/tf_static": TF });
    await send["/tf_static"]({ transforms: [transformAt(0, "base_link", "optical", mount)] });
    await send["/camera/depth"](image);
    await status("scans", /No CameraInfo has come on \/camera\/camera_info\. Publish it/);
    const sendInfo = await peer.advertise(INFO, "/camera/camera_info");
    const certificate = await certificateAfter(certificates, () => (sendInfo(info), send["/camera/depth"](image)));
    isNear(t, certificate.pose, sim.poseAt(stance));
    await send["/camera/depth"]({ ...image, encoding: "rgb8" });
    await status("scans", /the image is rgb8.*Name the depth topic/);
  });
});

t.test("a Livox beside FAST-LIO", NEEDS_ROS, async (t) => {
  const room = scene(t);
  const network = await rosNetwork(t);
  const env = await foreignPackage("livox_ros_driver2", network.env);
  const given = { map: room.map, points: "/livox/lidar", timeout_s: 60, tolerance: "100%" };
  const node = launch(network, "fast_lio.launch.xml", given, env);
  const unaware = network.run("localizer", {}, ["-r", "__node:=unaware", "-r", "points:=/livox/lidar"]);
  const peer = startPeer(network, env);
  const send = await advertiseAll(peer, { "/livox/lidar": LIVOX, "/tf": TF, "/tf_static": TF });
  const [certificates, tf] = [await peer.subscribe(...CERTIFICATE), await peer.subscribe(TF, "/tf")];
  await send["/tf_static"]({ transforms: [transformAt(0, "body", "livox_frame", MOUNT)] });
  await node.logged(/The map is ready/);
  const stance = sim.freeStance(world, seededRandom(1));
  const { points } = sim.lidarSweep(world, sim.poseAt(stance, MOUNT), seededRandom(1), { beams: 240, rings: 16 });
  let sec = 100;
  const link = await until(
    async () => {
      await send["/tf"]({ transforms: [transformAt(++sec, "camera_init", "body", IDENTITY)] });
      await send["/livox/lidar"](livoxMessage(sec, points));
      return tf.messages.flatMap(({ transforms }) => transforms).find(({ header }) => header.frame_id === "map");
    },
    () => node.log,
  );
  t.match(certificates.messages[0], { verdict: 1, scan_frame_id: "livox_frame", child_frame_id: "body" });
  t.equal(link.child_frame_id, "camera_init");
  isNear(t, { position: link.transform.translation, orientation: link.transform.rotation }, sim.poseAt(stance));
  await unaware.logged(/CustomMsg, and that package is not sourced\. Source the driver's workspace/);
});

t.test("the calibrator takes a depth image beside a cloud", NEEDS_ROS, async (t) => {
  const network = await rosNetwork(t);
  const output = join(t.testdir(), "rig.yaml");
  const given = { output, frames: 1, capture_timeout_s: 200, timeout_s: 0.01, threads: 1, child_camera_info: "/lens" };
  const node = launch(network, "calibrate_rgbd.launch.xml", given);
  const send = await advertiseAll(startPeer(network), { "/parent": CLOUD, "/child": IMAGE, "/lens": INFO });
  const rig = cameraRig(30);
  const frames = roomCapture(1, rig);
  const { image, info } = depthMessages({ ...sim.DEPTH_CAMERA, points: frames.child }, header(1, "side"));
  await until(async () => {
    await Promise.all([
      send["/lens"](info),
      send["/child"](image),
      send["/parent"](cloudAt(1, frames.parent, "front")),
    ]);
    return /Captured/.test(node.log);
  });
  t.equal(await node.exited, 0, node.log);
  const error = separation((await loadCalibration(output)).sensors.parentFromChild, rig.parentFromChild);
  t.ok(error.metres < 0.02 && error.degrees < 0.5, "the transform is right", error);
});
