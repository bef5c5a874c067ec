import { cpSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import t from "tap";
import { CHECKOUT } from "../../dist/setup/cache.js";
import { PREFIX } from "../../dist/setup/workspace.js";
import { scene } from "../ros/harness/localizer.js";
import { NEEDS_ROS, rosNetwork } from "../ros/harness/network.js";

t.test("the install needs nothing from the checkout", NEEDS_ROS, async (t) => {
  const network = await rosNetwork(t);
  const moved = mkdtempSync(join(tmpdir(), "goicp_install_"));
  t.teardown(() => rmSync(moved, { recursive: true }));
  cpSync(PREFIX, moved, { recursive: true, verbatimSymlinks: true });
  cpSync(scene(t).map, join(moved, "map.pcd"));
  t.strictSame(
    readdirSync(join(moved, "lib/goicp_localizer"), { withFileTypes: true }).filter((entry) => !entry.isFile()),
    [],
  );

  const env = Object.fromEntries(
    Object.entries(network.env).map(([name, value]) => [name, value.replaceAll(PREFIX, moved)]),
  );
  // Where we may mount, the checkout is hidden from the node altogether.
  const hide = network.isIsolated ? 'mount -t tmpfs tmpfs "$1" && ' : "";
  const script = `cd / && ${hide}exec "$2/lib/goicp_localizer/localizer" --ros-args -p "map:=$2/map.pcd"`;
  t.ok(await network.start(["sh", "-c", script, "sh", CHECKOUT, moved], env).logged(/The map is ready/));
});
