import { cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { CHECKOUT, fingerprint, unlessStamped } from "./cache.js";
import { buildRclnodejs, generateMessages } from "./rclnodejs-build.js";
import type { RosInstallation } from "./ros-installation.js";
import { step } from "./step.js";

/** Their services are called where they are sourced at the build. */
const OPTIONAL_INTERFACES = ["nav2_msgs"];

function replaceFolder(from: string, to: string): void {
  rmSync(to, { recursive: true, force: true });
  cpSync(from, to, { recursive: true, verbatimSymlinks: true });
}

function copyRuntimePackages(lockFile: string, to: string): void {
  const { packages } = JSON.parse(readFileSync(lockFile, "utf8")) as { packages: Record<string, { dev?: boolean }> };
  rmSync(join(to, "node_modules"), { recursive: true, force: true });
  for (const [path, { dev }] of Object.entries(packages)) {
    if (path !== "" && !dev && existsSync(join(CHECKOUT, path))) replaceFolder(join(CHECKOUT, path), join(to, path));
  }
}

/**
 * Puts all the JavaScript that the executables need under the package's install `prefix`, as copies, so that it
 * outlives the sources and the cache. It goes into share/, since `ros2 run` takes any program under lib/ for ours.
 */
export async function installNode(ros: RosInstallation, prefix: string): Promise<void> {
  const share = join(prefix, "share/goicp_localizer");
  const home = join(share, "node");
  const lockFile = join(CHECKOUT, "package-lock.json");
  const program = [join(CHECKOUT, "dist"), join(CHECKOUT, "package.json")];

  await unlessStamped(join(home, ".packages"), fingerprint([lockFile]), () => copyRuntimePackages(lockFile, home));
  await unlessStamped(join(home, ".program"), fingerprint(program), () => {
    replaceFolder(program[0], join(home, "dist"));
    cpSync(program[1], join(home, "package.json"));
  });

  const rclnodejs = await buildRclnodejs(ros);
  const modules = join(share, "rclnodejs/node_modules");
  const optional = OPTIONAL_INTERFACES.flatMap((name) => {
    const folders = ros.env.AMENT_PREFIX_PATH?.split(delimiter).map((sourced) => join(sourced, "share", name, "srv"));
    const folder = folders?.find(existsSync);
    return folder ? [{ name, folder }] : [];
  });
  const definitions = [join(CHECKOUT, "msg"), join(CHECKOUT, "srv"), ...optional.map(({ folder }) => folder)];
  const key = fingerprint(definitions, rclnodejs.key);
  await unlessStamped(join(modules, ".messages"), key, () =>
    step("Generating this package's messages", () => {
      replaceFolder(rclnodejs.modules, modules);
      const env = { ...ros.env, AMENT_PREFIX_PATH: [prefix, ros.env.AMENT_PREFIX_PATH].join(delimiter) };
      return generateMessages(
        join(modules, "rclnodejs"),
        ["goicp_localizer", ...optional.map(({ name }) => name)],
        env,
      );
    }),
  );
}
