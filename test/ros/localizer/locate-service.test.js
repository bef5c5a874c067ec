import { writeFileSync } from "node:fs";
import t from "tap";
import { encodePcd } from "../../../dist/io/formats/write-pcd.js";
import { IDENTITY } from "../../../dist/core/geometry/pose.js";
import { mapSlice, furnishedRoom } from "../../../dist/dev/simulation/index.js";
import { cloudAt, header, isNear, parameterClient, scene } from "../harness/localizer.js";
import { NEEDS_ROS, rosNetwork, twoMachines } from "../harness/network.js";
import { startPeer } from "../harness/peer.js";

const LOCATE = ["goicp_localizer/srv/Locate", "/goicp_localizer/locate"];
const LOAD_MAP = ["goicp_localizer/srv/LoadMap", "/goicp_localizer/load_map"];

t.test("a robot uses the localizer of another machine", NEEDS_ROS, async (t) => {
  const machines = await twoMachines(t);
  t.pass("the two are in network namespaces of their own", { skip: !machines && "namespaces cannot be made here" });
  const [server, robot = server] = machines ?? [await rosNetwork(t)];
  const room = scene(t);
  // The node's own vertical is wrong for the robot's scans.
  server.run("localizer", { map: room.map, mode: "on_request", up: [1, 0, 0], timeout_s: 60, locate_queue_size: 2 });
  const peer = startPeer(robot);
  const parameters = parameterClient(peer);
  const certificates = await peer.subscribe("goicp_localizer/msg/Certificate", "/goicp_localizer/certificate");
  const { points, mapFromScan } = room.scan({ ...IDENTITY, translation: [0, 0, 0.4] });
  const request = { scan: cloudAt(7, points), up: [0, 0, 1] };
  let firstHash;

  t.test("and gets a certificate within its limits", async (t) => {
    const { success, message, certificate } = await peer.call(...LOCATE, { ...request, region: [-9, -8, 9, 8] });
    t.ok(success, message);
    t.hasStrict(certificate, { header: header(7, "map"), verdict: 1, up: [0, 0, 1], region: [-9, -8, 9, 8] });
    isNear(t, certificate.pose, mapFromScan);
    firstHash = certificate.map_hash;
    const { certificate: free } = await peer.call(...LOCATE, { scan: request.scan, timeout_s: 0.01 });
    t.hasStrict(free, { search: "full", region: [] });
  });

  t.test("and is told what is wrong with a request", async (t) => {
    for (const [wrong, message] of [
      [{ scan: {} }, /no points/],
      [{ scan: { ...request.scan, data: new Uint8Array(3) } }, /has 3 bytes/],
      [{ up: [0, 1] }, /^up must be/],
      [{ search: "sideways" }, /^search must be/],
      [{ timeout_s: -1 }, /^timeout_s must be/],
    ]) {
      t.match(await peer.call(...LOCATE, { ...request, ...wrong }), { success: false, message });
    }
  });

  t.test("and every call of a burst is answered, those beyond the queue with a refusal", async (t) => {
    await parameters.set({ solver: "paper", tolerance: 0 });
    const answers = await peer.burst(
      ...LOCATE,
      { ...request, scan: cloudAt(8, points.slice(0, 3000)), timeout_s: 1 },
      30,
    );
    await parameters.set({ solver: "fast", tolerance: "auto" });
    t.match(answers.slice(0, 2), [{ success: true }, { success: true }]);
    const refused = answers.filter(({ success }) => !success);
    t.ok(refused.length > 15 && refused.every(({ message }) => /queue is full/.test(message)));
  });

  t.test("and swaps its map, unless the new one does not load", async (t) => {
    const kept = { success: false, message: /absent\.pcd.*old one stays/, map_hash: firstHash };
    t.match(await peer.call(...LOAD_MAP, { map: "absent.pcd" }), kept);
    t.match(await peer.call(...LOAD_MAP, {}), { ...kept, message: /names no map/ });
    t.strictSame(await parameters.get("map"), [room.map]);

    const flat = room.map.replace(/map\.pcd$/, "flat.pcd");
    writeFileSync(flat, encodePcd(mapSlice(furnishedRoom(1), 0.3, 0.03)));
    const { success, map_hash } = await peer.call(...LOAD_MAP, { map: flat });
    t.ok(success && map_hash !== firstHash);
    t.strictSame(await parameters.get("map"), [flat]);
    const { certificate } = await peer.call(...LOCATE, { ...request, sensor_height_m: 0.4 });
    t.hasStrict(certificate, { map_hash, search: "planar", verdict: 1 });
    isNear(t, certificate.pose, mapFromScan);
  });

  t.test("and none of its certificates is published", async (t) => t.strictSame(certificates.messages, []));
});
