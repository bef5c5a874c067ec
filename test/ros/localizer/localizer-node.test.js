import t from "tap";
import { decodePointCloud2 } from "../../../dist/io/formats/messages/point-cloud2.js";
import { compose, IDENTITY, invert, transformPoints } from "../../../dist/core/geometry/pose.js";
import { rotate, rotationFromAxisAngle } from "../../../dist/core/geometry/rotation.js";
import { distance } from "../../../dist/core/geometry/vector.js";
import { poseFromMessage } from "../../../dist/ros/messages/geometry.js";
import { bareRoom } from "../../../dist/dev/simulation/index.js";
import {
  CLOUD,
  cloudAt,
  header,
  isNear,
  parameterClient,
  scene,
  startLocalizer,
  transformAt,
} from "../harness/localizer.js";
import { NEEDS_ROS } from "../harness/network.js";

const [UNIQUE, AMBIGUOUS] = [1, 2];
const TF = "tf2_msgs/msg/TFMessage";
const LEVEL = { ...IDENTITY, translation: [0, 0, 1.1] };
const pointsOf = (cloud) => decodePointCloud2({ ...cloud, data: Buffer.from(cloud.data, "base64") });

t.test("a scan gives the sensor's pose with its certificate", NEEDS_ROS, async (t) => {
  const room = scene(t);
  const { node, peer, certificates, poses } = await startLocalizer(t, { map: room.map, up: [0, 0, 1], timeout_s: 60 });
  const withCovariance = await peer.subscribe(
    "geometry_msgs/msg/PoseWithCovarianceStamped",
    "/goicp_localizer/pose_with_covariance",
  );
  const aligned = await peer.subscribe(CLOUD, "/goicp_localizer/aligned_points");
  const publish = await peer.advertise(CLOUD, "/points");
  const { points, mapFromScan } = room.scan(LEVEL);

  await publish({ ...cloudAt(1, points), data: new Uint8Array(5) });
  t.ok(await node.logged(/A scan was dropped: The cloud has 5 bytes/), "a broken cloud stops nothing");

  await publish(cloudAt(2, points));
  const certificate = await certificates.stamped(2);
  t.hasStrict(certificate, { header: header(2, "map"), child_frame_id: "lidar", verdict: UNIQUE, search: "upright" });
  isNear(t, certificate.pose, mapFromScan);
  t.ok(certificate.lower_bound <= certificate.upper_bound && certificate.upper_bound < certificate.bar);
  t.ok(certificate.rival_lower_bound >= certificate.bar);
  t.equal(certificate.sample.length, 3 * certificate.sample_size);
  t.match(certificate.map_hash, /^[0-9a-f]{64}$/);
  const late = await peer.subscribe("goicp_localizer/msg/Certificate", "/goicp_localizer/certificate", {
    latched: true,
  });
  t.strictSame(await late.first(), certificate, "a late subscriber gets it too");
  t.strictSame(await poses.stamped(2), { header: certificate.header, pose: certificate.pose });
  t.strictSame((await withCovariance.stamped(2)).pose, { pose: certificate.pose, covariance: certificate.covariance });

  const expected = transformPoints(poseFromMessage(certificate.pose), decodePointCloud2(cloudAt(2, points)));
  t.ok(pointsOf(await aligned.stamped(2)).every((value, i) => Math.abs(value - expected[i]) < 1e-5));

  const map = pointsOf(await (await peer.subscribe(CLOUD, "/goicp_localizer/map", { latched: true })).first());
  t.ok(map.length > 30_000, "a late subscriber gets the map");
  let sumM2 = 0;
  const sample = transformPoints(poseFromMessage(certificate.scan_pose), certificate.sample);
  for (let i = 0; i < sample.length; i += 3) {
    let leastM2 = certificate.cutoff_m ** 2;
    for (let j = 0; j < map.length; j += 3) {
      leastM2 = Math.min(
        leastM2,
        (sample[i] - map[j]) ** 2 + (sample[i + 1] - map[j + 1]) ** 2 + (sample[i + 2] - map[j + 2]) ** 2,
      );
    }
    sumM2 += leastM2;
  }
  t.ok(Math.abs(sumM2 / certificate.sample_size / certificate.upper_bound - 1) < 1e-3, "the cost can be recomputed");
});

t.test("a last fit that a tight tolerance rules out is sent beside the certified pose", NEEDS_ROS, async (t) => {
  const room = scene(t);
  const settings = { up: [0, 0, 1], timeout_s: 120, tolerance: "2%", sample_size: 48 };
  const { peer, certificates, poses } = await startLocalizer(t, { map: room.map, ...settings });
  const lastFits = await peer.subscribe("geometry_msgs/msg/PoseStamped", "/goicp_localizer/last_fit");
  const publish = await peer.advertise(CLOUD, "/points");
  const { points, mapFromScan } = room.scan(LEVEL);
  await publish(cloudAt(1, points));
  const certificate = await certificates.stamped(1);
  t.hasStrict(certificate, { verdict: UNIQUE, optimal: true, refined: false });
  t.strictSame((await poses.stamped(1)).pose, certificate.pose);
  const { pose } = await lastFits.stamped(1);
  isNear(t, pose, mapFromScan);
  t.notSame(pose, certificate.pose);
});

t.test("TF gives the base's pose and the vertical", NEEDS_ROS, async (t) => {
  const room = scene(t);
  const { node, peer, certificates } = await startLocalizer(t, {
    map: room.map,
    base_frame_id: "base_link",
    timeout_s: 60,
  });
  const publish = await peer.advertise(CLOUD, "/points");
  const baseFromLidar = { rotation: rotationFromAxisAngle([0.2, 0.3, 1]), translation: [0.15, 0.05, 1.1] };
  const { points, mapFromBase, mapFromScan } = room.scan(baseFromLidar);
  const up = rotate(invert(mapFromScan).rotation, [0, 0, 1]);

  await publish(cloudAt(1, points));
  t.ok(await node.logged(/dropped: TF does not join "lidar" and "base_link"/));

  const publishStatic = await peer.advertise(TF, "/tf_static", { latched: true });
  const publishMoving = await peer.advertise(TF, "/tf");
  // Topics keep no order among themselves. The complaint about the loop tells that its message has arrived.
  const loop = transformAt(3, "a", "a", IDENTITY);
  await publishStatic({ transforms: [transformAt(0, "base_link", "lidar", baseFromLidar), loop] });
  await node.logged(/A transform on \/tf_static was ignored/);
  await publish(cloudAt(2, points, "/lidar"));
  const level = await certificates.stamped(2);
  t.hasStrict(level, { child_frame_id: "base_link", verdict: UNIQUE, search: "upright" });
  t.ok(distance(level.up, up) < 1e-9);
  isNear(t, level.pose, mapFromBase);
  isNear(t, level.scan_pose, mapFromScan);

  // The base pitches from 0 to 0.4 rad in two seconds, and the scan is taken halfway.
  const pitched = (rad) => ({ ...IDENTITY, rotation: rotationFromAxisAngle([0, rad, 0]) });
  const leaning = room.scan(compose(pitched(0.2), baseFromLidar));
  await publishMoving({
    transforms: [
      transformAt(3, "odom", "base_link", pitched(0)),
      loop,
      transformAt(5, "odom", "base_link", pitched(0.4)),
    ],
  });
  await node.logged(/A transform on \/tf was ignored.*joins a frame to itself/);
  await publish(cloudAt(4, leaning.points));
  const tilted = await certificates.stamped(4);
  t.ok(distance(tilted.up, rotate(invert(leaning.mapFromScan).rotation, [0, 0, 1])) < 1e-6);
  isNear(t, tilted.pose, compose(leaning.mapFromBase, pitched(0.2)));
});

t.test("an ambiguous pose is sent only when accept allows it", NEEDS_ROS, async (t) => {
  const room = scene(t, bareRoom());
  const { peer, certificates, poses } = await startLocalizer(t, { map: room.map, search: "planar", timeout_s: 60 });
  const alternatives = await peer.subscribe("geometry_msgs/msg/PoseArray", "/goicp_localizer/alternatives");
  const publish = await peer.advertise(CLOUD, "/points");
  // As seen from the floor, where a planar search keeps the sensor.
  const points = transformPoints(LEVEL, room.scan(LEVEL).points);

  await publish(cloudAt(1, points));
  const certificate = await certificates.stamped(1);
  t.equal(certificate.verdict, AMBIGUOUS);
  t.ok(certificate.alternatives.length > 0);
  t.strictSame(
    (await alternatives.stamped(1)).poses,
    certificate.alternatives.map(({ pose }) => pose),
  );

  await parameterClient(peer).set({ accept: "fits" });
  await publish(cloudAt(2, points));
  t.equal((await poses.first()).header.stamp.sec, 2);
});
