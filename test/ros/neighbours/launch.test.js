// These need ROS's own launch and launch_ros, which the private ROS lacks.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import t from "tap";
import { parameterClient } from "../harness/localizer.js";
import { NEEDS_ROS, rosNetwork, until } from "../harness/network.js";
import { startPeer } from "../harness/peer.js";

function hasLaunch() {
  try {
    return (execFileSync("python3", ["-c", "import launch_ros, launch_xml"], { stdio: "ignore" }), true);
  } catch {
    return false;
  }
}
const NEEDS_LAUNCH = { skip: NEEDS_ROS.skip || (!hasLaunch() && "launch_ros is not installed") };

const RUN = `import sys, launch
source = launch.launch_description_sources.AnyLaunchDescriptionSource(sys.argv[1])
given = [word.split(":=", 1) for word in sys.argv[2:]]
service = launch.LaunchService(noninteractive=True)
service.include_launch_description(launch.LaunchDescription([launch.actions.IncludeLaunchDescription(source, launch_arguments=given)]))
sys.exit(service.run())`;

/** Nav2's bring-up declares these four, and leaves them set. */
const NAV2 = `<launch>
  <arg name="map" default="/nav2/map.yaml"/><arg name="params_file" default="/nav2/params.yaml"/>
  <arg name="namespace" default=""/><arg name="use_sim_time" default="True"/>
  <log message="Nav2 has [$(var map)] [$(var params_file)] [$(var use_sim_time)] [$(var mode none)]"/>
</launch>`;
const ours = (name) => `<include file="$(find-pkg-share goicp_localizer)/launch/${name}.launch.xml"/>`;
const THEIRS = `<include file="$(dirname)/nav2.xml"/>`;
const UNTOUCHED = /Nav2 has \[\/nav2\/map\.yaml\] \[\/nav2\/params\.yaml\] \[True\] \[none\]/;

async function launched(t, body, ...args) {
  const folder = t.testdir({
    "robot.xml": `<launch>${body.replaceAll("$(dirname)", t.testdirName)}</launch>`,
    "nav2.xml": NAV2,
  });
  const network = await rosNetwork(t);
  // Only standard error is kept as the log.
  const run = network.start([
    "sh",
    "-c",
    'exec "$@" >&2',
    "sh",
    "python3",
    "-c",
    RUN,
    join(folder, "robot.xml"),
    ...args,
  ]);
  t.teardown(() => (run.child.kill("SIGINT"), run.exited));
  await until(() => /process started/.test(run.log) || run.child.exitCode !== null);
  if (run.child.exitCode !== null) throw new Error(run.log);
  const peer = startPeer(network);
  const { status } = await (await peer.subscribe("diagnostic_msgs/msg/DiagnosticArray", "/diagnostics")).first();
  const name = status[0].hardware_id;
  return { run, name, get: parameterClient(peer, name).get };
}

for (const file of ["recover", "track", "nav2", "autoware", "fast_lio"]) {
  t.test(`${file}.launch.xml before Nav2 leaves it its arguments`, NEEDS_LAUNCH, async (t) => {
    const { run, name, get } = await launched(t, ours(file) + THEIRS);
    t.match(run.log, UNTOUCHED);
    const mode = ["track", "fast_lio"].includes(file) ? "track" : "recover";
    t.strictSame([name, await get("map", "mode")], ["/goicp_localizer", ["", mode]]);
  });
}

t.test(
  "nav2.launch.xml after Nav2 follows the map server, with its own parameters and Nav2's clock",
  NEEDS_LAUNCH,
  async (t) => {
    const { run, get } = await launched(t, THEIRS + ours("nav2") + '<log message="Then [$(var map)]"/>');
    t.match(run.log, /Then \[\/nav2\/map\.yaml\]/);
    t.strictSame(await get("map", "base_frame_id", "use_sim_time"), ["", "base_link", true]);
  },
);

for (const [pushed, given, expected] of [
  ["robot1", "robot1", "/robot1"],
  ["robot1", "", "/robot1"],
  ["fleet", "robot1", "/fleet/robot1"],
  ["", "robot1", "/robot1"],
]) {
  t.test(`pushed "${pushed}" with the argument "${given}" is ${expected}`, NEEDS_LAUNCH, async (t) => {
    const body = `<group><push-ros-namespace namespace="${pushed}"/>${ours("recover")}</group>`;
    const { name, get } = await launched(t, body, `namespace:=${given}`, "cutoff_m:=0.3", "up:=[0, 0, 1]");
    t.strictSame([name, await get("cutoff_m", "up")], [`${expected}/goicp_localizer`, [0.3, [0, 0, 1]]]);
  });
}
