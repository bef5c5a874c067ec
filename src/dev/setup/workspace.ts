import { execFileSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT, fingerprint, unlessStamped, withLock } from "./cache.js";
import { installNode } from "./install-node.js";
import { buildRclnodejs } from "./rclnodejs-build.js";
import { findOrInstallRos, type RosInstallation } from "./ros-installation.js";
import { run, step } from "./step.js";

const BUILD = join(CHECKOUT, "build/goicp_localizer");
/** The install prefix of the package as built in this checkout. */
export const PREFIX = join(CHECKOUT, "install/goicp_localizer");

/** What CMake reads. A change to anything else is installed without it. */
const COLCON_INPUTS = [
  "CMakeLists.txt",
  "package.xml",
  "config",
  "launch",
  "msg",
  "srv",
  "scripts/executable.sh.in",
  "scripts/node",
];

async function colconBuild({ env, prefix, key }: RosInstallation): Promise<void> {
  // CMake remembers the paths of the ROS, the Node and the checkout that it first saw.
  await unlessStamped(join(BUILD, ".configured-for"), fingerprint([], key, CHECKOUT, process.execPath), () => {
    for (const folder of [BUILD, PREFIX]) rmSync(folder, { recursive: true, force: true });
  });
  const python = join(prefix, "bin/python");
  const definitions = ["-DBUILD_TESTING=OFF", ...(existsSync(python) ? [`-DPython3_EXECUTABLE=${python}`] : [])];
  await run(["colcon", "build", "--paths", ".", "--cmake-args", ...definitions], { cwd: CHECKOUT, env });
}

function sourced(script: string, env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const print = 'source "$1" >&2 && exec "$2" -p "JSON.stringify(process.env)"';
  // With a socket for its input, bash takes itself for a remote shell and reads ~/.bashrc, which may reorder PATH.
  const json = execFileSync("bash", ["--norc", "-c", print, "bash", script, process.execPath], {
    env,
    encoding: "utf8",
  });
  return JSON.parse(json) as NodeJS.ProcessEnv;
}

/** Brings ROS and this checkout's colcon install up to date, and gives an environment with both sourced. */
export async function prepareWorkspace(): Promise<NodeJS.ProcessEnv> {
  const ros = await findOrInstallRos();
  // The install would do this too, but from inside colcon, where its progress cannot be seen.
  await buildRclnodejs(ros);
  return withLock(join(CHECKOUT, "build/.lock"), async () => {
    const inputs = COLCON_INPUTS.map((path) => join(CHECKOUT, path));
    await unlessStamped(join(PREFIX, ".built-from"), fingerprint(inputs, ros.key, CHECKOUT, process.execPath), () =>
      step("Building the package with colcon", () => colconBuild(ros)),
    );
    await installNode(ros, PREFIX);
    return sourced(join(CHECKOUT, "install/local_setup.bash"), ros.env);
  });
}
