import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { compose, invert, loadCalibration, readCloud } from "goicp-localizer";
import t from "tap";
import { parse } from "yaml";
import { CLOUD, cloudAt, header, isNear, parameterClient, transformAt } from "../ros/harness/localizer.js";
import { NEEDS_ROS, rosNetwork, until } from "../ros/harness/network.js";
import { startPeer } from "../ros/harness/peer.js";
import { poseAt } from "./7967b58/examples/scene.js";
import * as RELEASED from "./7967b58/parameters.js";
import * as scenes from "./scenes.js";

t.setTimeout(600_000);

const { MAP_FROM_LASER, planOf, ROOM, sweepIn, xyzText } = scenes;
const TF = "tf2_msgs/msg/TFMessage";
const TRIGGER = "std_srvs/srv/Trigger";
const POSE_WITH_COVARIANCE = "geometry_msgs/msg/PoseWithCovarianceStamped";
const [LATCHED, BEST_EFFORT] = [{ latched: true }, { reliable: false }];

/** The peer waits until DDS matches it, which needs the name, the type and a compatible QoS. */
const INPUTS = {
  "/points": [CLOUD],
  "/scan": ["sensor_msgs/msg/LaserScan", BEST_EFFORT],
  "/imu": ["sensor_msgs/msg/Imu", BEST_EFFORT],
  "/map": ["nav_msgs/msg/OccupancyGrid", LATCHED],
  "/map_points": [CLOUD, LATCHED],
  "/goicp_localizer/pose_hint": [POSE_WITH_COVARIANCE],
  "/tf": [TF],
  "/tf_static": [TF, LATCHED],
  "/clock": ["rosgraph_msgs/msg/Clock", BEST_EFFORT],
};
const OUTPUTS = {
  "/goicp_localizer/certificate": ["goicp_localizer/msg/Certificate", LATCHED],
  "/goicp_localizer/pose": ["geometry_msgs/msg/PoseStamped"],
  "/goicp_localizer/pose_with_covariance": [POSE_WITH_COVARIANCE],
  "/goicp_localizer/map": [CLOUD, LATCHED],
  "/goicp_localizer/aligned_points": [CLOUD],
  "/goicp_localizer/alternatives": ["geometry_msgs/msg/PoseArray"],
  "/initialpose": [POSE_WITH_COVARIANCE],
  "/tf": [TF],
  "/diagnostics": ["diagnostic_msgs/msg/DiagnosticArray"],
};

const released = (path) => fileURLToPath(new URL(`7967b58/${path}`, import.meta.url));

async function connect(link, topics) {
  const joined = Object.entries(topics).map(async ([topic, [type, qos]]) => [topic, await link(type, topic, qos)]);
  return Object.fromEntries(await Promise.all(joined));
}

/** As rcl_interfaces/ParameterType numbers them. */
function typeOf(name, value) {
  if (typeof value === "number") return RELEASED.WHOLE_NUMBERS.includes(name) ? 2 : 3;
  return { boolean: 1, string: 4, object: 8 }[typeof value];
}

async function holds(t, client, values, message) {
  const names = Object.keys(values);
  const [found, types] = await Promise.all([client.get(...names), client.types(names)]);
  t.strictSame(
    Object.fromEntries(names.map((name, i) => [name, [found[i], types[i]]])),
    Object.fromEntries(names.map((name) => [name, [values[name], typeOf(name, values[name])]])),
    message,
  );
}

async function checkParameters(t, client, atStart, others) {
  const names = Object.keys(atStart);
  const listed = await client.list();
  const missing = names.filter((name) => !listed.includes(name));
  t.strictSame(missing, [], "every parameter is listed");
  const described = (await client.describe(names)).map(({ name }) => name);
  t.strictSame(described, names);
  const pinned = Object.entries(atStart).filter(([name]) => !RELEASED.FREE_DEFAULTS.includes(name));
  await holds(t, client, Object.fromEntries(pinned), "the defaults and their types");
  for (const values of [...RELEASED.OTHER_SETTINGS, ...others, atStart]) {
    t.hasStrict(await client.setAtomically(values), { successful: true, reason: "" });
    await holds(t, client, values, "released values are taken");
  }
  t.hasStrict(await client.set({ seed: 2 }), [{ successful: true }]);
}

t.test("the localizer's parameters", NEEDS_ROS, async (t) => {
  const network = await rosNetwork(t);
  const node = network.run("localizer");
  await checkParameters(t, parameterClient(startPeer(network)), RELEASED.LOCALIZER, RELEASED.OTHER_LOCALIZER);
  node.child.kill("SIGTERM");
  t.equal(await node.exited, 0);
  t.equal(await network.run("localizer", { cutoff_m: -1 }).exited, 2, "a bad value at the start");
});

t.test("the localizer, with the released parameter file", NEEDS_ROS, async (t) => {
  const file = released("config/localizer.yaml");
  const given = { use_sim_time: true, tf_broadcast: true, threads: 1, timeout_s: 200 };
  const network = await rosNetwork(t);
  const node = network.run("localizer", given, ["--params-file", file]);
  const peer = startPeer(network);
  // Inputs first, or the peer's two ends of /tf would match each other.
  const send = await connect(peer.advertise, INPUTS);
  const heard = await connect(peer.subscribe, OUTPUTS);
  const [plan, sweep] = [planOf(ROOM), sweepIn(ROOM)];

  await t.test("holds every value of the file", async (t) => {
    const values = parse(readFileSync(file, "utf8"))["/**"].ros__parameters;
    await holds(t, parameterClient(peer), { ...values, ...given }, "the values");
    t.notMatch(node.log, /There is no parameter/);
    await node.logged(/WARN.*objective: truncated switches off .* min_inlier_fraction: 0\.8 switches off .* to auto/);
  });

  await t.test("answers a scan on every topic, and seeds on request", async (t) => {
    const baseFromLidar = poseAt([0.2, 0, 0.3], 0);
    const mapFromBase = compose(MAP_FROM_LASER, invert(baseFromLidar));
    const onTheFloor = { ...mapFromBase, translation: mapFromBase.translation.with(2, 0) };
    await send["/map_points"](cloudAt(0, plan, "map"));
    await send["/tf_static"]({ transforms: [transformAt(0, "base_link", "lidar", baseFromLidar)] });
    t.equal((await heard["/goicp_localizer/map"].first()).header.frame_id, "map");

    // A sensor streams, so no single message has to arrive at the right moment.
    let sec = 100;
    const streamUntil = (isDone) =>
      until(
        async () => {
          await send["/clock"]({ clock: header(++sec).stamp });
          await send["/tf"]({ transforms: [transformAt(sec, "odom", "base_link", poseAt([0, 0, 0], 0))] });
          await send["/points"](cloudAt(sec, sweep));
          return isDone();
        },
        () => `${isDone} after:\n${node.log}`,
      );
    const isOurs = ({ transforms }) => transforms[0].header.frame_id === "map";
    const results = ["certificate", "pose", "pose_with_covariance", "aligned_points", "alternatives"];
    const firstOn = (name) => heard[`/goicp_localizer/${name}`].messages[0];
    await streamUntil(() => results.every(firstOn) && heard["/tf"].messages.some(isOurs));

    const certificate = firstOn("certificate");
    t.hasStrict(certificate, { verdict: 1, child_frame_id: "base_link", scan_frame_id: "lidar", search: "planar" });
    const { child_frame_id, transform } = heard["/tf"].messages.find(isOurs).transforms[0];
    t.equal(child_frame_id, "odom");
    const mapFromOdom = { position: transform.translation, orientation: transform.rotation };
    for (const pose of [certificate.pose, firstOn("pose").pose, firstOn("pose_with_covariance").pose.pose, mapFromOdom])
      isNear(t, pose, onTheFloor);

    let answer;
    peer.call(TRIGGER, "/goicp_localizer/relocalize").then((response) => (answer = response), t.threw);
    await streamUntil(() => answer && heard["/initialpose"].messages.length > 0);
    t.match(answer, { success: true, message: /^unique/ });
    isNear(t, heard["/initialpose"].messages[0].pose.pose, onTheFloor);

    const named = (name) => (message) => message.status.some((status) => status.name === `goicp_localizer: ${name}`);
    for (const name of ["map", "search"]) await heard["/diagnostics"].first(named(name));
  });

  await t.test("swaps its map and locates a scan by service", async (t) => {
    const map = join(t.testdir({ "plan.xyz": xyzText(plan) }), "plan.xyz");
    const loaded = await peer.call("goicp_localizer/srv/LoadMap", "/goicp_localizer/load_map", { map });
    t.match(loaded, { success: true, map_hash: /^[\da-f]{64}$/ });
    const request = { scan: cloudAt(1, sweep), up: [0, 0, 1], region: [-2, -1, 2, 1], sensor_height_m: 0.3 };
    const located = await peer.call("goicp_localizer/srv/Locate", "/goicp_localizer/locate", request);
    t.hasStrict(located, { success: true, certificate: { verdict: 1, map_hash: loaded.map_hash } });
  });

  t.equal(node.log.match(/The parameter file keeps/g).length, 1, "the old defaults get one warning");
});

t.test("the calibrator's parameters, and a released calibration on /tf_static", NEEDS_ROS, async (t) => {
  const load = released("calibration.yaml");
  const network = await rosNetwork(t);
  // With a file to publish it keeps running, whatever its timeouts.
  network.run("calibrator", { load });
  const peer = startPeer(network);
  const client = parameterClient(peer, "/goicp_calibrator");
  await checkParameters(t, client, { ...RELEASED.CALIBRATOR, load }, RELEASED.OTHER_CALIBRATOR);
  const { transforms } = await (await peer.subscribe(TF, "/tf_static", LATCHED)).first();
  const { parent_frame, child_frame, translation_m } = parse(readFileSync(load, "utf8")).root_link;
  t.hasStrict(transforms, [
    { header: { frame_id: parent_frame }, child_frame_id: child_frame, transform: { translation: translation_m } },
  ]);
});

t.test("the calibrator's topics, service and files", NEEDS_ROS, async (t) => {
  const folder = t.testdir();
  const files = { output: join(folder, "rig.yaml"), merged: join(folder, "rig.pcd") };
  const patient = { capture_timeout_s: 200, timeout_s: 200, threads: 1 };
  const network = await rosNetwork(t);
  const node = network.run("calibrator", { ...files, ...patient, ...scenes.RIG_LIMITS, frames: 1, tf_broadcast: true });
  const peer = startPeer(network);
  const send = await connect(peer.advertise, { "/parent": [CLOUD], "/child": [CLOUD] });
  t.hasStrict(await peer.call(TRIGGER, "/goicp_calibrator/capture"), { success: false }, "no capture waits for a call");

  const { parent, child } = scenes.rigCapture();
  await until(
    async () => {
      await Promise.all([send["/parent"](cloudAt(1, parent, "front")), send["/child"](cloudAt(1, child, "side"))]);
      return /Captured/.test(node.log);
    },
    () => `a capture in:\n${node.log}`,
  );
  const heard = await connect(peer.subscribe, {
    "/tf_static": [TF, LATCHED],
    "/goicp_calibrator/merged_points": [CLOUD, LATCHED],
  });
  const [{ transform }] = (await heard["/tf_static"].first()).transforms;
  isNear(t, { position: transform.translation, orientation: transform.rotation }, scenes.PARENT_FROM_CHILD);
  const { width } = await heard["/goicp_calibrator/merged_points"].first();
  t.equal((await readCloud(files.merged)).points.length, 3 * width);
  t.hasStrict((await loadCalibration(files.output)).sensors, { parentFrame: "front", childFrame: "side" });
});
