import t from "tap";
import { compose, invert } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { messageFromPose, poseFromMessage, secondsFromTime } from "../../../dist/ros/messages/geometry.js";
import { depthFrame, freeStance, furnishedRoom, poseAt } from "../../../dist/dev/simulation/index.js";
import { CLOUD, cloudAt, header, isNear, parameterClient, watchDiagnostics } from "../harness/localizer.js";
import { NEEDS_ROS, rosNetwork, until } from "../harness/network.js";
import { startPeer } from "../harness/peer.js";
import { BASE_FROM_CAMERA, gridOf, startRobot } from "../harness/robot.js";

const WITH_COVARIANCE = "geometry_msgs/msg/PoseWithCovarianceStamped";

t.test("a robot with a laser and a Nav2 map on its topic", NEEDS_ROS, async (t) => {
  const world = furnishedRoom(1);
  const random = seededRandom(2);
  const somewhere = () => poseAt(freeStance(world, random));
  const network = await rosNetwork(t);
  const given = { mode: "recover", base_frame_id: "base_link", use_sim_time: true, timeout_s: 60 };
  const node = network.run("localizer", given);
  const peer = startPeer(network);
  const publishMap = await peer.advertise("nav_msgs/msg/OccupancyGrid", "/map", { latched: true });
  await publishMap(gridOf(world));
  const seeds = await peer.subscribe(WITH_COVARIANCE, "/initialpose");
  const certificates = await peer.subscribe("goicp_localizer/msg/Certificate", "/goicp_localizer/certificate");
  const status = await watchDiagnostics(peer);
  const robot = await startRobot(peer, world);
  const parameters = parameterClient(peer);
  await node.logged(/The map is ready/);

  /** Keeps the robot running until `promise` settles. */
  async function during(promise, tick = () => robot.tick()) {
    let isSettled = false;
    const settled = promise.finally(() => (isSettled = true));
    await until(async () => isSettled || void (await tick()));
    return settled;
  }
  const seedsReach = (count) => until(() => seeds.messages.length >= count);
  const isSeedRight = (t, { header, pose }) => isNear(t, pose.pose, robot.truths.get(header.stamp.sec));

  t.test("is seeded while it turns, again and again until its localizer is up", async (t) => {
    robot.mapFromBase = somewhere();
    await during(seedsReach(3), () => (robot.turn(0.2), robot.tick()));
    for (const seed of seeds.messages.slice(0, 3)) isSeedRight(t, seed);
    const [{ header, pose }] = seeds.messages;
    t.equal(header.frame_id, "map");
    t.ok(pose.covariance[0] >= 0.25 ** 2 && pose.covariance[35] >= 0.087 ** 2, "the covariance has its floor");
    t.match(certificates.messages[0], { verdict: 1, search: "planar", child_frame_id: "base_link", scans_merged: 1 });
    const seeding = await during(status("recovery", /Seeding \/initialpose/));
    t.match(seeding, { level: 1, values: [{ key: "state", value: "seeding" }, { key: "believed_inlier_fraction" }] });
    certificates.messages.length = 0;

    robot.believe(robot.mapFromBase);
    t.equal((await during(status("recovery", /^Checking/))).level, 0);
    t.equal(certificates.messages.length, 0, "a tracked robot is not searched for");
  });

  t.test("is left alone while its sensor is covered", async (t) => {
    seeds.messages.length = 0;
    await during(status("recovery", /Uncover/), () => robot.tick({ ranges: new Array(360).fill(0.12) }));
    await during(status("recovery", /^Checking/));
    t.same(seeds.messages, []);
  });

  t.test("is found after a kidnapping in a bag that has looped", async (t) => {
    robot.sec = 10;
    robot.truths.clear();
    robot.mapFromBase = somewhere();
    await during(seedsReach(1), () => (robot.turn(0.2), robot.tick()));
    isSeedRight(t, seeds.messages[0]);
    t.match(node.log, /WARN.*The robot has no pose\. /);
    robot.believe(robot.mapFromBase);
    await during(status("recovery", /^Checking/));
  });

  t.test("is seeded on request while it is followed", async (t) => {
    seeds.messages.length = 0;
    t.match(await during(peer.call("std_srvs/srv/Trigger", "/goicp_localizer/relocalize")), { success: true });
    isSeedRight(t, await seeds.first());
  });

  t.test("is searched for on request only, and then seeded", async (t) => {
    await parameters.set({ mode: "on_request" });
    await during(status("scans", /Waiting for ~\/relocalize/));
    [seeds.messages.length, certificates.messages.length, robot.mapFromOdom] = [0, 0, undefined];
    const answer = await during(peer.call("std_srvs/srv/Trigger", "/goicp_localizer/relocalize"));
    t.match(answer, { success: true, message: /^unique: / });
    isSeedRight(t, await seeds.first());
    await during(status("scans", /Waiting/));
    t.equal(certificates.messages.length, 1);
  });

  t.test("gets map to odom, dated ahead, only with tf_broadcast", async (t) => {
    const { messages } = await peer.subscribe("tf2_msgs/msg/TFMessage", "/tf");
    const sent = () => messages.flatMap(({ transforms }) => transforms).filter((tf) => tf.header.frame_id === "map");
    await during(until(() => messages.length > 5));
    t.strictSame(sent(), []);
    await parameters.set({ tf_broadcast: true, transform_tolerance: 0.5 });
    await during(
      until(() => sent().length > 2),
      () => robot.tick({ withScan: false }),
    );
    const { header, child_frame_id, transform } = sent().at(-1);
    t.equal(child_frame_id, "odom");
    t.ok(Math.abs((secondsFromTime(header.stamp) % 1) - 0.623456789) < 1e-6);
    const mapFromOdom = poseFromMessage({ position: transform.translation, orientation: transform.rotation });
    isNear(t, messageFromPose(compose(mapFromOdom, robot.odomFromBase)), robot.mapFromBase);
  });

  t.test("gets no map to odom from a lone search once the mode is track", async (t) => {
    await parameters.set({ mode: "track" });
    const { messages } = await peer.subscribe("tf2_msgs/msg/TFMessage", "/tf");
    const fromS = robot.sec + 1;
    const later = () =>
      messages.flatMap(({ transforms }) => transforms).filter((tf) => tf.header.stamp.sec > fromS + 1);
    await during(
      until(() => later().length > 10),
      () => robot.tick({ withScan: false }),
    );
    t.ok(later().every(({ header }) => header.frame_id === "odom"));
  });

  t.test("is found by its depth camera in the flat map", async (t) => {
    await parameters.set({ mode: "every_scan", min_height_m: 0.25, max_height_m: 0.35 });
    const publish = await peer.advertise(CLOUD, "/points");
    // It faces a bare corner, which a camera cannot tell from the others.
    robot.turn(3);
    await robot.tick({ withScan: false });
    const { points } = depthFrame(world, compose(robot.mapFromBase, BASE_FROM_CAMERA), random);
    await publish(cloudAt(robot.sec, points, "camera"));
    const certificate = await certificates.stamped(robot.sec);
    t.match(certificate, { verdict: 1, search: "planar", scan_frame_id: "camera" });
    isNear(t, certificate.pose, robot.mapFromBase);
    t.ok(Math.abs(certificate.fixed_z_m - 0.9) < 1e-6, "the camera is at its height");
  });

  t.test("starts from its last pose, carried along odometry, or from a hint", async (t) => {
    // With no time to search, only a guess can give the pose.
    await parameters.set({ timeout_s: 1e-6 });
    const poseFrom = async (sec) => (await during(certificates.first(({ header }) => header.stamp.sec > sec))).pose;
    robot.turn(2);
    isNear(t, await poseFrom(robot.sec), robot.mapFromBase);

    const hint = await peer.advertise(WITH_COVARIANCE, "/goicp_localizer/pose_hint");
    await hint({ header: header(0, "odom"), pose: { pose: messageFromPose(invert(robot.odomFromBase)) } });
    await node.logged(/pose_hint was dropped: It is in the frame "odom"/);
    await parameters.set({ mode: "on_request" });
    await during(status("scans", /Waiting/));
    robot.mapFromBase = somewhere();
    await hint({ header: header(0, "map"), pose: { pose: messageFromPose(robot.mapFromBase) } });
    await node.logged(/starts from the hint/);
    await parameters.set({ mode: "every_scan" });
    isNear(t, await poseFrom(robot.sec), robot.mapFromBase);
  });

  t.test("keeps its map when the same is sent again, or a broken one", async (t) => {
    await publishMap(gridOf(world));
    await publishMap({ ...gridOf(world), data: [100] });
    await status("map", /dropped: the grid has 1 cells/);
    t.equal(node.log.match(/Loading the map/g).length, 1);
  });
});
