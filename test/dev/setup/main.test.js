import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { CHECKOUT, userCache } from "../../../dist/dev/setup/cache.js";
import { NEEDS_ROS } from "../../ros/harness/network.js";

const setUp = (args, env) =>
  spawnSync(process.execPath, [join(CHECKOUT, "scripts/run.js"), ...args], {
    encoding: "utf8",
    env: { ...process.env, ...env },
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

t.test("a private ROS that has no pins is refused by name", NEEDS_ROS, async (t) => {
  const refused = setUp(["ros", "true"], { AMENT_PREFIX_PATH: "", GOICP_PRIVATE_ROS: "humble" });
  t.match(refused, { status: 2, stderr: /GOICP_PRIVATE_ROS must be kilted or jazzy, not humble/ });
});
