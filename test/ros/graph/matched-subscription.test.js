import { resolve } from "node:path";
import t from "tap";
import { IDENTITY } from "../../../dist/core/geometry/pose.js";
import { CLOUD, cloudAt, scene, startLocalizer } from "../harness/localizer.js";
import { NEEDS_ROS, until } from "../harness/network.js";

const MOUNT = { ...IDENTITY, translation: [0, 0, 1.1] };

/** The size and layout of a 640 x 480 RGB-D frame, 4.9 MB, with `points` in its first pixels. */
function largeCloud(sec, points) {
  const pixels = new Float32Array(4 * 640 * 480).fill(NaN);
  points.forEach((value, i) => (pixels[i + Math.floor(i / 3)] = value));
  const layout = { width: 640, height: 480, point_step: 16, row_step: 640 * 16, data: new Uint8Array(pixels.buffer) };
  return { ...cloudAt(sec, points), ...layout };
}

/** Best effort may lose any one message, so this sends until one is answered. */
function sendUntilAnswered(publish, cloud, { messages }) {
  return until(async () => {
    await publish(cloud);
    return messages.some(({ header }) => header.stamp.sec === cloud.header.stamp.sec);
  });
}

t.test("the subscription follows the publisher's reliability", NEEDS_ROS, async (t) => {
  const room = scene(t);
  const { points } = room.scan(MOUNT);
  const { node, peer, certificates } = await startLocalizer(t, { map: room.map, timeout_s: 0.2 });

  const bestEffort = await peer.advertise(CLOUD, "/points", { reliable: false });
  t.ok(await sendUntilAnswered(bestEffort, cloudAt(1, points), certificates));

  await peer.advertise(CLOUD, "/points", { reliable: true });
  await node.logged(/Subscribed to \/points as reliable/);
  // Advertising again waits for the new subscription, so that one message is enough.
  const reliable = await peer.advertise(CLOUD, "/points", { reliable: true });
  await reliable(largeCloud(2, points));
  t.ok(await certificates.stamped(2), "a single 4.9 MB cloud arrives");
});

t.test("the shipped profile carries large clouds on best effort", NEEDS_ROS, async (t) => {
  const room = scene(t);
  const profile = resolve("config/fastdds_large_clouds.xml");
  const env = { FASTDDS_DEFAULT_PROFILES_FILE: profile, FASTRTPS_DEFAULT_PROFILES_FILE: profile };
  const { peer, certificates } = await startLocalizer(t, { map: room.map, timeout_s: 0.2 }, env);
  const publish = await peer.advertise(CLOUD, "/points", { reliable: false });
  t.ok(await sendUntilAnswered(publish, largeCloud(1, room.scan(MOUNT).points), certificates));
});
