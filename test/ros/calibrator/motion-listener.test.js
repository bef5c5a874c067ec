import { join } from "node:path";
import t from "tap";
import { separation } from "../../../dist/core/geometry/pose.js";
import { loadCalibration } from "../../../dist/index.js";
import { messageFromPoints } from "../../../dist/ros/messages/cloud.js";
import { BACK_TO_BACK, briskStretch, truthOf } from "../../calibration/moving-rigs.js";
import { launch } from "../harness/launch.js";
import { CLOUD } from "../harness/localizer.js";
import { NEEDS_ROS, rosNetwork, until } from "../harness/network.js";
import { startPeer } from "../harness/peer.js";

t.setTimeout(600_000);

const LAUNCH = "calibrate_rgbd.launch.xml";

function messageOf({ stampS, points }, frame_id) {
  const stamp = { sec: Math.floor(stampS), nanosec: Math.floor(1e9 * (stampS % 1)) };
  return messageFromPoints({ stamp, frame_id }, points);
}

t.test("the launch file calibrates cameras that stand back to back, from a turn and a drive", NEEDS_ROS, async (t) => {
  const [stretch, network] = [briskStretch(), await rosNetwork(t)];
  const output = join(t.testdir(), "rig.yaml");
  const quick = { capture_timeout_s: 200, timeout_s: 0.01, threads: 1 };
  const node = launch(network, LAUNCH, { parent: "/front", child: "/rear", motion_s: 7, output, ...quick });
  const peer = startPeer(network);
  const send = { parent: await peer.advertise(CLOUD, "/front"), child: await peer.advertise(CLOUD, "/rear") };
  const sendPair = async (i) => {
    for (const sensor of ["parent", "child"])
      if (stretch[sensor][i]) await send[sensor](messageOf(stretch[sensor][i], `${sensor}_optical`));
  };
  await until(
    async () => (await sendPair(0), /Recording for 7 s/.test(node.log)),
    () => `the recording's start in:\n${node.log}`,
  );
  for (let i = 1; i < stretch.parent.length; i++) await sendPair(i);
  t.equal(await node.exited, 0, node.log);

  const { sensors, certificate } = await loadCalibration(output);
  t.same([sensors.parentFrame, sensors.childFrame], ["parent_optical", "child_optical"]);
  const { metres, degrees } = separation(sensors.parentFromChild, truthOf(BACK_TO_BACK));
  t.ok(metres < 0.005 && degrees < 0.2, `${metres} m, ${degrees}°`);
  t.match(certificate.motion, { maps_fix_free: true });
  t.match(node.log, /The motion alone leaves the child free to slide along/);
});

t.test("a silent topic, and a parameter that motion does not use, are named", NEEDS_ROS, async (t) => {
  const [network, output] = [await rosNetwork(t), join(t.testdir(), "rig.yaml")];
  for (const [given, message] of [
    [{ child: "/rear", capture_timeout_s: 0.2 }, /No dense cloud arrived on \/parent or \/rear within 0.2 s/],
    [{ captures: 2 }, /captures is for a rig that stands still/],
  ]) {
    const node = launch(network, LAUNCH, { motion_s: 5, output, ...given });
    t.not(await node.exited, 0);
    t.match(node.log, message);
  }
});
