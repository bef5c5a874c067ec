import t from "tap";
import { IDENTITY } from "../../../dist/core/geometry/pose.js";
import { certificateAfter } from "../harness/feed.js";
import { CLOUD, cloudAt, parameterClient, scene, watchDiagnostics } from "../harness/localizer.js";
import { NEEDS_ROS, rosNetwork } from "../harness/network.js";
import { startPeer } from "../harness/peer.js";

t.test("a managed node", NEEDS_ROS, async (t) => {
  const room = scene(t);
  const network = await rosNetwork(t);
  const node = network.run("localizer", { managed: true, map: "absent.pcd", up: [0, 0, 1], timeout_s: 60 });
  const peer = startPeer(network);
  const call = (type, name, request) => peer.call(`lifecycle_msgs/srv/${type}`, `/goicp_localizer/${name}`, request);
  const change = async (transition) => (await call("ChangeState", "change_state", { transition })).success;
  const state = async () => (await call("GetState", "get_state")).current_state;
  const events = await peer.subscribe("lifecycle_msgs/msg/TransitionEvent", "/goicp_localizer/transition_event");
  const certificates = await peer.subscribe("goicp_localizer/msg/Certificate", "/goicp_localizer/certificate");
  const [send, diagnosed] = [await peer.advertise(CLOUD, "/points"), await watchDiagnostics(peer)];
  const { points } = room.scan({ ...IDENTITY, translation: [0, 0, 1.1] });

  await t.test("stays unconfigured when its map does not load, and takes no step out of turn", async (t) => {
    t.strictSame([await change({ id: 1 }), await change({ id: 3 })], [false, false]);
    t.strictSame(await state(), { id: 1, label: "unconfigured" });
    await node.logged(
      /did not configure: .*absent\.pcd[^]*cannot take transition 3\. It can take configure or shutdown/,
    );
    const { available_transitions: offered } = await call("GetAvailableTransitions", "get_available_transitions");
    t.strictSame(
      offered.map(({ transition }) => transition.id),
      [1, 5],
    );
  });

  await t.test("loads its map when configured, and works only while active", async (t) => {
    await parameterClient(peer).set({ map: room.map });
    t.notMatch(node.log, /The map is ready/);
    t.ok(await change({ label: "configure" }));
    await send(cloudAt(1, points));
    await diagnosed("input", /Scans arrive/);
    t.match(await peer.call("std_srvs/srv/Trigger", "/goicp_localizer/relocalize"), {
      success: false,
      message: /not active/,
    });
    t.strictSame(certificates.messages, []);
    t.ok(await change({ id: 3 }));
    t.match(await certificateAfter(certificates, () => send(cloudAt(2, points))), {
      verdict: 1,
      header: { stamp: { sec: 2 } },
    });
    const goals = events.messages.map(({ goal_state }) => goal_state.label);
    t.strictSame(goals, ["configuring", "unconfigured", "configuring", "inactive", "activating", "active"]);
  });

  await t.test("can be cleaned up and brought up again", async (t) => {
    for (const label of ["deactivate", "cleanup"]) t.ok(await change({ label }), label);
    const statuses = await peer.subscribe("goicp_localizer/msg/Status", "/goicp_localizer/status", { latched: true });
    t.match(await statuses.first(), { state: 0, has_pose: false, reason: /not active/ });
    for (const label of ["configure", "activate"]) t.ok(await change({ label }), label);
    t.ok(await certificateAfter(certificates, () => send(cloudAt(3, points))));
    t.ok(await change({ label: "shutdown" }));
    t.strictSame(await state(), { id: 4, label: "finalized" });
  });
});
