import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { messageOf } from "../../core/errors/input-error.js";
import { CHECKOUT } from "./cache.js";
import { installNode } from "./install-node.js";
import { sourcedRos } from "./ros-installation.js";
import { SetupError } from "./step.js";
import { prepareWorkspace } from "./workspace.js";

/** Runs a command in our place: it gets our streams and signals, and its exit status becomes ours. */
function handOver([command, ...args]: readonly string[], env: NodeJS.ProcessEnv, cwd?: string): void {
  const child = spawn(command, args, { env, cwd, stdio: "inherit" });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(signal, () => child.kill(signal));
  child.on("error", (error) => {
    console.error(`${command} could not be run: ${error.message}`);
    process.exit(127);
  });
  child.on("exit", (code, signal) => process.exit(signal ? 128 + constants.signals[signal] : code));
}

async function workspaceIfPossible(otherwise: string): Promise<NodeJS.ProcessEnv | undefined> {
  try {
    return await prepareWorkspace();
  } catch (error) {
    console.error(`[set-up] ${messageOf(error)}\n[set-up] ROS 2 could not be set up, so ${otherwise}.`);
    return undefined;
  }
}

/** A folder for prepared maps that goes when we do, so that generated maps do not fill the user's cache. */
function passingCache(): string {
  const folder = mkdtempSync(join(tmpdir(), "goicp_maps_"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

const TASKS: Record<string, (args: string[]) => Promise<void>> = {
  async start(args) {
    const demo = [process.execPath, join(CHECKOUT, "dist/dev/demo/main.js"), ...args];
    if (args.includes("--without-ros")) return handOver(demo, process.env);
    const env = await workspaceIfPossible("the demo runs without it");
    handOver(env ? demo : [...demo, "--without-ros"], env ?? process.env);
  },

  async test(args) {
    const env = process.env.CI ? await prepareWorkspace() : await workspaceIfPossible("its tests are skipped");
    const tap = [process.execPath, join(CHECKOUT, "node_modules/.bin/tap"), ...args];
    handOver(tap, { ...(env ?? { ...process.env, GOICP_WITHOUT_ROS: "1" }), GOICP_CACHE: passingCache() }, CHECKOUT);
  },

  async bench(args) {
    const env = await workspaceIfPossible("its benchmarks are skipped");
    handOver(
      [process.execPath, join(CHECKOUT, "bench/run.js"), ...args],
      env ?? { ...process.env, GOICP_WITHOUT_ROS: "1" },
    );
  },

  async ros(args) {
    if (args.length === 0) throw new SetupError("Name a command: npm run --silent ros -- COMMAND...");
    handOver(args, await prepareWorkspace());
  },

  /** The last step of `colcon build`; see CMakeLists.txt. */
  async install([prefix]) {
    const ros = sourcedRos(process.env);
    if (!ros) throw new SetupError("No ROS 2 is sourced. Source its setup.bash, then build again.");
    await installNode(ros, prefix);
  },
};

const [task, ...args] = process.argv.slice(2);
try {
  if (!Object.hasOwn(TASKS, task)) throw new SetupError(`The tasks are ${Object.keys(TASKS).join(", ")}.`);
  await TASKS[task](args);
} catch (error) {
  console.error(error instanceof SetupError ? `[set-up] ${error.message}` : error);
  process.exit(2);
}
