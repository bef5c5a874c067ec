import { cpSync, existsSync, realpathSync, rmSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT, fingerprint, makeOnce, unlessStamped, userCache, withLock } from "./cache.js";
import { withCompilerPaths } from "./compiler-paths.js";
import type { RosInstallation } from "./ros-installation.js";
import { requireTools, run, step } from "./step.js";

const PINS = join(CHECKOUT, "scripts/rclnodejs");

/** The interface packages that the nodes and rclnodejs itself use. Keep package.xml in step. */
const INTERFACES = [
  ...["action_msgs", "builtin_interfaces", "lifecycle_msgs", "rcl_interfaces", "rosgraph_msgs"],
  ...["diagnostic_msgs", "geometry_msgs", "nav_msgs", "sensor_msgs", "std_msgs", "std_srvs", "tf2_msgs"],
  "unique_identifier_msgs",
];
const INTERFACES_SINCE_IRON = ["service_msgs", "type_description_interfaces"];

export function generateMessages(rclnodejs: string, packages: string[], env: NodeJS.ProcessEnv): Promise<string> {
  return run([process.execPath, join(CHECKOUT, "scripts/generate-messages.cjs"), rclnodejs, ...packages], { env });
}

async function compileAddon(modules: string, env: NodeJS.ProcessEnv): Promise<void> {
  const rclnodejs = join(modules, "rclnodejs");
  const nodePrefix = join(realpathSync(process.execPath), "../..");
  // Without headers of its own, node-gyp downloads them.
  const headers = existsSync(join(nodePrefix, "include/node/node_api.h")) ? [`--nodedir=${nodePrefix}`] : [];
  const nodeGyp = join(modules, "node-gyp/bin/node-gyp.js");
  const options = { cwd: rclnodejs, env: withCompilerPaths(env, join(modules, "../empty_prefix")) };
  await run([process.execPath, nodeGyp, "rebuild", "--jobs=max", ...headers], options);

  // Only the addon is kept. A prebuilt one would be preferred to it, though made for another build of ROS.
  for (const name of ["prebuilds", "build/Release/obj.target", "build/Release/.deps", "build/node_gyp_bins"]) {
    rmSync(join(rclnodejs, name), { recursive: true, force: true });
  }
}

/** Builds rclnodejs for this ROS in the user's cache. Gives its node_modules folder, and a key for the contents. */
export async function buildRclnodejs({ env, key: rosKey }: RosInstallation): Promise<{ modules: string; key: string }> {
  const folder = userCache(`rclnodejs_${rosKey}_${fingerprint([PINS])}`);
  const modules = join(folder, "node_modules");
  await makeOnce(folder, async () => {
    await requireTools("python3", "make", "c++");
    await step("Compiling rclnodejs", async () => {
      cpSync(PINS, folder, { recursive: true });
      await run(["npm", "ci", "--prefix", folder, "--ignore-scripts", "--no-audit", "--no-fund"], { cwd: folder });
      await compileAddon(modules, env);
    });
  });
  const packages = env.ROS_DISTRO === "humble" ? INTERFACES : [...INTERFACES, ...INTERFACES_SINCE_IRON];
  const key = fingerprint([], folder, ...packages);
  await withLock(`${folder}.lock`, () =>
    unlessStamped(join(folder, ".messages"), key, () =>
      step("Generating the standard messages", () => generateMessages(join(modules, "rclnodejs"), packages, env)),
    ),
  );
  return { modules, key };
}
