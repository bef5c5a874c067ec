import t from "tap";
import { IDENTITY } from "../../../dist/core/geometry/pose.js";
import { STATES } from "../../../dist/ros/messages/status.js";
import { CLOUD, cloudAt, isNear, parameterClient, scene } from "../harness/localizer.js";
import { NEEDS_ROS, rosNetwork, until } from "../harness/network.js";
import { startPeer } from "../harness/peer.js";

t.test("~/status repeats with no map or clock, and one search never makes it tracking", NEEDS_ROS, async (t) => {
  const room = scene(t);
  const network = await rosNetwork(t);
  network.run("localizer", { use_sim_time: true, up: [0, 0, 1], timeout_s: 60 });
  const peer = startPeer(network);
  const statuses = await peer.subscribe("goicp_localizer/msg/Status", "/goicp_localizer/status", { latched: true });
  await until(() => statuses.messages.length >= 3);
  t.match(statuses.messages.at(-1), { state: STATES.indexOf("searching"), has_pose: false, reason: /No map/ });

  await parameterClient(peer).set({ map: room.map });
  await statuses.first(({ reason }) => /Waiting for a usable scan/.test(reason));
  const { points, mapFromScan } = room.scan({ ...IDENTITY, translation: [0, 0, 1.1] });
  const publish = await peer.advertise(CLOUD, "/points");
  await publish(cloudAt(7, points));
  const status = await statuses.stamped(7);
  t.match(status, { state: STATES.indexOf("confirming"), has_pose: true, child_frame_id: "lidar", reason: /^unique/ });
  t.ok(status.on_map_fraction > 0.9);
  isNear(t, status.pose.pose, mapFromScan);
});
