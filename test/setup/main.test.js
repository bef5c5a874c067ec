import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import t from "tap";
import { CHECKOUT, userCache } from "../../dist/setup/cache.js";
import { PREFIX } from "../../dist/setup/workspace.js";
import { scene } from "../ros/harness/localizer.js";
import { NEEDS_ROS, rosNetwork } from "../ros/harness/network.js";

const setUp = (args, env) =>
  spawnSync(process.execPath, [join(CHECKOUT, "scripts/run.js"), ...args], {
    encoding: "utf8",
    env: { ...process.env, ...env },
  });

t.test("the rclnodejs that is built is the optional peer that the package declares", async (t) => {
  const read = (path) => JSON.parse(readFileSync(join(CHECKOUT, path), "utf8"));
  const built = read("scripts/rclnodejs/package-lock.json").packages["node_modules/rclnodejs"];
  t.equal(read("package.json").peerDependencies.rclnodejs, built.version);
});

t.test("ros passes on the arguments, the output and the exit status", NEEDS_ROS, async (t) => {
  const script = "import sys, rclpy; from goicp_localizer.srv import Locate; print(sys.argv[1]); sys.exit(7)";
  t.hasStrict(setUp(["ros", "python3", "-c", script, "two $words"]), { stdout: "two $words\n", status: 7 });
  t.match(setUp(["ros", "no-such-command"]), { status: 127, stderr: /no-such-command could not be run/ });
});

t.test("ros does not read the user's .bashrc", NEEDS_ROS, async (t) => {
  const home = t.testdir({ ".bashrc": "export READ_BASHRC=1" });
  const env = { HOME: home, SHLVL: "0", XDG_CACHE_HOME: join(userCache(""), "..") };
  t.hasStrict(setUp(["ros", "printenv", "READ_BASHRC"], env), { stdout: "", status: 1 });
});

t.test("in CI, a ROS that cannot be set up fails the tests", NEEDS_ROS, async (t) => {
  const folder = t.testdir({ bin: {} });
  cpSync("/bin/false", join(folder, "bin/python3"), { dereference: true });
  const env = { CI: "true", AMENT_PREFIX_PATH: "", XDG_CACHE_HOME: folder, PATH: `${folder}/bin:${process.env.PATH}` };
  t.match(setUp(["test", "--version"], env), { status: 2, stderr: /needs python3.*apt-get install/ });
  t.match(setUp(["test", "--version"], { ...env, CI: "" }), { status: 0, stderr: /its tests are skipped/ });
});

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
