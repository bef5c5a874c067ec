import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { IDENTITY } from "../../dist/core/geometry/pose.js";
import { CHECKOUT, userCache } from "../../dist/dev/setup/cache.js";
import { PREFIX } from "../../dist/dev/setup/workspace.js";
import { cloudAt, isNear, scene } from "../ros/harness/localizer.js";
import { NEEDS_ROS, rosNetwork } from "../ros/harness/network.js";
import { startPeer } from "../ros/harness/peer.js";
import { emptyFolder } from "./consumer.js";

t.test("the colcon install answers a scan with its sources and build folder gone", NEEDS_ROS, async (t) => {
  const network = await rosNetwork(t);
  const { map, scan } = scene(t);
  const moved = emptyFolder(t);
  cpSync(PREFIX, moved, { recursive: true, verbatimSymlinks: true });
  cpSync(map, join(moved, "map.pcd"));
  const programs = readdirSync(join(moved, "lib/goicp_localizer"), { withFileTypes: true });
  const folders = programs.filter((entry) => !entry.isFile());
  t.strictSame(folders, [], "ros2 run finds only our executables");

  const env = Object.fromEntries(
    Object.entries(network.env)
      .filter(([, value]) => value.includes(PREFIX))
      .map(([name, value]) => [name, value.replaceAll(PREFIX, moved)]),
  );
  // Empty folders are mounted over these for the node alone, since the other tests still need them.
  const builds = readdirSync(userCache("")).filter((name) => /^rclnodejs_\w+$/.test(name));
  const hidden = network.isIsolated ? [CHECKOUT, ...builds.map(userCache)] : [];
  if (!network.isIsolated) t.comment("Namespaces cannot be made here, so the install is only moved.");
  const script = `cd / && for folder; do mount -t tmpfs tmpfs "$folder" || exit; done
    exec "$0/lib/goicp_localizer/localizer" --ros-args -p "map:=$0/map.pcd" -p timeout_s:=60.0`;
  const apart = network.isIsolated ? ["unshare", "--mount"] : [];
  await network.start([...apart, "sh", "-c", script, moved, ...hidden], env).logged(/The map is ready/);

  const { points, mapFromScan } = scan({ ...IDENTITY, translation: [0, 0, 0.4] });
  const request = { scan: cloudAt(1, points), up: [0, 0, 1] };
  const answer = await startPeer(network).call("goicp_localizer/srv/Locate", "/goicp_localizer/locate", request);
  isNear(t, answer.certificate.pose, mapFromScan);
});
