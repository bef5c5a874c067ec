import { existsSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { separation } from "../../../dist/core/geometry/pose.js";
import { compose, loadRigCalibration, readCloud } from "../../../dist/index.js";
import { poseFromMessage } from "../../../dist/ros/messages/geometry.js";
import { cameraMount } from "../../../dist/dev/simulation/index.js";
import { cameras, TRIO } from "../../calibration/rig/cameras.js";
import { launch } from "../harness/launch.js";
import { CLOUD, cloudAt, transformAt } from "../harness/localizer.js";
import { NEEDS_ROS, rosNetwork, until } from "../harness/network.js";
import { startPeer } from "../harness/peer.js";

t.setTimeout(600_000);

const TF = "tf2_msgs/msg/TFMessage";
const LAUNCH = "calibrate_rgbd.launch.xml";
const QUICK = { frames: 1, capture_timeout_s: 200, timeout_s: 0.01, threads: 1 };

/** Sends each cloud on the topic of its name until the node has its capture. */
async function stream(peer, node, capture) {
  const senders = [];
  for (const [name, points] of Object.entries(capture)) {
    const send = await peer.advertise(CLOUD, `/${name}`);
    senders.push(() => send(cloudAt(1, points, `${name}_optical`)));
  }
  await until(
    async () => {
      for (const send of senders) await send();
      return /Captured\./.test(node.log);
    },
    () => `a capture in:\n${node.log}`,
  );
}

async function broadcastRig(peer) {
  const latched = await peer.subscribe(TF, "/tf_static", { latched: true });
  const { transforms } = await latched.first((message) => message.transforms.length === 2);
  return transforms.map(({ header, child_frame_id, transform: { translation, rotation } }) => ({
    frames: [header.frame_id, child_frame_id],
    pose: poseFromMessage({ position: translation, orientation: rotation }),
  }));
}

t.test("three cameras are saved in one file and broadcast, and the file is broadcast alike", NEEDS_ROS, async (t) => {
  const [network, folder, linkFromOptical] = [await rosNetwork(t), t.testdir(), cameraMount([0.01, 0.02, 0])];
  const files = { output: join(folder, "rig.yaml"), merged: join(folder, "rig.pcd") };
  const rig = { rig_topics: "/front,/left,/right", rig_size_m: 0.7, tf_broadcast: true };
  const node = launch(network, LAUNCH, { ...QUICK, ...files, ...rig });
  const peer = startPeer(network);
  const sendTf = await peer.advertise(TF, "/tf_static", { latched: true });
  await sendTf({ transforms: [transformAt(0, "left_link", "left_optical", linkFromOptical)] });
  await stream(peer, node, TRIO.capture(1));
  const live = await broadcastRig(peer);
  t.same(
    live.map(({ frames }) => frames.join(" ")),
    ["front_optical left_link", "front_optical right_optical"],
  );
  const errors = [
    separation(compose(live[0].pose, linkFromOptical), TRIO.truth.left),
    separation(live[1].pose, TRIO.truth.right),
  ];
  t.ok(
    errors.every(({ metres, degrees }) => metres < 0.005 && degrees < 0.2),
    JSON.stringify(errors),
  );
  await node.logged(/misses by .*<joint name="left_link_joint".*<joint name="right_optical_joint"/s);
  const { width } = await (await peer.subscribe(CLOUD, "/goicp_calibrator/merged_points", { latched: true })).first();
  t.equal((await readCloud(files.merged)).points.length, 3 * width);
  t.equal((await loadRigCalibration(files.output)).pairs[0].certificate.domain.region[2], 0.7);
  node.child.kill("SIGTERM");
  t.equal(await node.exited, 0);

  // A network of its own, so that nothing is left of the first node's message.
  const later = await rosNetwork(t);
  launch(later, LAUNCH, { load: files.output });
  for (const [i, { frames, pose }] of (await broadcastRig(startPeer(later))).entries()) {
    const { metres, degrees } = separation(pose, live[i].pose);
    t.same(frames, live[i].frames);
    t.ok(metres < 1e-9 && degrees < 1e-5);
  }
});

t.test("cameras that stand back to back are refused, and nothing is saved", NEEDS_ROS, async (t) => {
  const [network, folder] = [await rosNetwork(t), t.testdir()];
  const files = { output: join(folder, "rig.yaml"), merged: join(folder, "rig.pcd") };
  const node = launch(network, LAUNCH, { ...QUICK, ...files, parent: "/front", child: "/back", tf_broadcast: true });
  await stream(startPeer(network), node, cameras({ front: 0, back: 180 }).capture(1));
  t.equal(await node.exited, 1);
  t.match(node.log, /Refused, and nothing was saved/);
  t.notMatch(node.log, /static_transform_publisher/);
  t.same(Object.values(files).filter(existsSync), []);
});

t.test("arguments that contradict a rig end the node at once", NEEDS_ROS, async (t) => {
  const [network, output] = [await rosNetwork(t), join(t.testdir(), "rig.yaml")];
  for (const [given, message] of [
    [{ rig_topics: "/a,/b,/c", child: "/d" }, /child is for two sensors/],
    [{ rig: "a,b,c" }, /rig needs rig_topics/],
  ]) {
    const node = launch(network, LAUNCH, { ...given, output });
    t.equal(await node.exited, 2);
    t.match(node.log, message);
  }
});
