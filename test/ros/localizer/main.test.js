import t from "tap";
import { IDENTITY } from "../../../dist/core/geometry/pose.js";
import { CLOUD, cloudAt, parameterClient, scene, startLocalizer } from "../harness/localizer.js";
import { NEEDS_ROS } from "../harness/network.js";

/** No search closes a gap of zero, so each lasts until its deadline. */
const ENDLESS = { solver: "paper", tolerance: 0, timeout_s: 1000 };
const MOUNT = { ...IDENTITY, translation: [0, 0, 1.1] };

for (const signal of ["SIGINT", "SIGTERM"]) {
  t.test(`${signal} in mid-search exits with 0`, NEEDS_ROS, async (t) => {
    const room = scene(t);
    const { node, peer, certificates } = await startLocalizer(t, { map: room.map, ...ENDLESS });
    const publish = await peer.advertise(CLOUD, "/points");
    await publish(cloudAt(1, room.scan(MOUNT).points));
    for (let i = 0; i < 5; i++) t.strictSame(await parameterClient(peer).get("timeout_s"), [1000], "it still answers");
    t.strictSame(certificates.messages, []);
    node.child.kill(signal);
    t.equal(await node.exited, 0, node.log.split("\n").at(-2));
  });
}

t.test("only the newest scan waits for a search", NEEDS_ROS, async (t) => {
  const room = scene(t);
  const { peer, certificates } = await startLocalizer(t, { map: room.map, ...ENDLESS, timeout_s: 3 });
  const publish = await peer.advertise(CLOUD, "/points");
  const { points } = room.scan(MOUNT);
  await Promise.all([1, 2, 3, 4, 5, 6].map((sec) => publish(cloudAt(sec, points))));
  await certificates.stamped(6);
  t.ok(certificates.messages.length <= 2, "the first to arrive and the last");
});
