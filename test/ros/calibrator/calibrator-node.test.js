import { existsSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { separation } from "../../../dist/core/geometry/pose.js";
import { compose, loadCalibration } from "../../../dist/index.js";
import { CALIBRATOR_PARAMETERS } from "../../../dist/ros/calibrator/parameter-table.js";
import { poseFromMessage } from "../../../dist/ros/messages/geometry.js";
import { parameterName } from "../../../dist/core/settings/spelling.js";
import { cameraMount } from "../../../dist/dev/simulation/index.js";
import { linkFromCommand } from "../../calibration/printed-command.js";
import { cameraRig, roomCapture } from "../../calibration/rigs.js";
import { launch, launchText, pairsIn } from "../harness/launch.js";
import { CLOUD, cloudAt, transformAt } from "../harness/localizer.js";
import { NEEDS_ROS, rosNetwork, until } from "../harness/network.js";
import { startPeer } from "../harness/peer.js";

t.setTimeout(600_000);

const TF = "tf2_msgs/msg/TFMessage";
const LAUNCH = "calibrate_rgbd.launch.xml";

t.test("the launch file passes on every parameter", async (t) => {
  const names = Object.keys(CALIBRATOR_PARAMETERS).map(parameterName).sort();
  for (const pattern of [/<arg name="(\w+)" default="unset"/g, /<param name="(\w+)" value="\$\(var \1\)"/g]) {
    t.same(
      pairsIn(launchText(LAUNCH), pattern)
        .map(([name]) => name)
        .sort(),
      names,
    );
  }
});

t.test(
  "two captures are calibrated and saved, and the command and the file give the transform",
  NEEDS_ROS,
  async (t) => {
    const [rig, linkFromOptical, network] = [cameraRig(30), cameraMount([0.01, 0.02, 0]), await rosNetwork(t)];
    const output = join(t.testdir(), "rig.yaml");
    const topics = { parent: "/front/points", child: "/side/points" };
    const quick = { frames: 2, capture_timeout_s: 200, timeout_s: 0.01, threads: 1 };
    const node = launch(network, LAUNCH, { ...topics, ...quick, output, captures: 2 });
    const peer = startPeer(network);
    const sendTf = await peer.advertise(TF, "/tf_static", { latched: true });
    await sendTf({ transforms: [transformAt(0, "side_link", "side_optical", linkFromOptical)] });
    const [sendParent, sendChild] = [
      await peer.advertise(CLOUD, topics.parent),
      await peer.advertise(CLOUD, topics.child),
    ];
    const stream = ({ parent, child }, done) =>
      until(
        async () => {
          await sendParent(cloudAt(1, parent, "front_optical"));
          await sendChild(cloudAt(1, child, "side_optical"));
          return done.test(node.log);
        },
        () => `${done} in:\n${node.log}`,
      );
    await stream(roomCapture(1, rig), /Capture 1 is done/);
    const second = roomCapture(3, rig);
    await stream(second, /./);
    t.match(await peer.call("std_srvs/srv/Trigger", "/goicp_calibrator/capture"), { success: true });
    await stream(second, /Captured\./);
    t.equal(await node.exited, 0, node.log);

    const printed = linkFromCommand(node.log);
    t.same(printed.frames, ["front_optical", "side_link"]);
    const { metres, degrees } = separation(compose(printed.pose, linkFromOptical), rig.parentFromChild);
    t.ok(metres < 0.005 && degrees < 0.2, `${metres} m, ${degrees}°`);
    const { certificate } = await loadCalibration(output);
    t.hasStrict(certificate, { scans_merged: 2, objective: "truncated" }, "auto leaves the rays to the checks");
    for (const name of ["lead", "unlisted_lower_bound", "stray_radius_m"]) t.type(certificate[name], "number", name);

    launch(network, LAUNCH, { load: output });
    const latched = await peer.subscribe(TF, "/tf_static", { latched: true });
    const [{ transform }] = (await latched.first(({ transforms }) => transforms[0].child_frame_id === "side_link"))
      .transforms;
    const apart = separation(
      poseFromMessage({ position: transform.translation, orientation: transform.rotation }),
      printed.pose,
    );
    t.ok(apart.metres < 1e-5 && apart.degrees < 1e-4);
  },
);

t.test("a silent topic is refused by name", NEEDS_ROS, async (t) => {
  const output = join(t.testdir(), "rig.yaml");
  const node = launch(await rosNetwork(t), LAUNCH, { child: "/side/points", output, capture_timeout_s: 0.2 });
  t.equal(await node.exited, 1);
  t.match(node.log, /No points arrived on \/side\/points within 0.2 s\. Nothing publishes it/);
  t.notOk(existsSync(output));
});
