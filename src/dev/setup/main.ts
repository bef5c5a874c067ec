import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { messageOf } from "../../core/errors/input-error.js";
import { type Suite, suiteIn } from "../suite/test-files.js";
import { CHECKOUT } from "./cache.js";
import { handOver, runInFront } from "./hand-over.js";
import { installNode } from "./install-node.js";
import { sourcedRos } from "./ros-installation.js";
import { startDemo } from "./start-demo.js";
import { SetupError } from "./step.js";
import { prepareWorkspace } from "./workspace.js";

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

function testEnvironment(withRos: NodeJS.ProcessEnv | undefined): NodeJS.ProcessEnv {
  return { ...(withRos ?? { ...process.env, GOICP_WITHOUT_ROS: "1" }), GOICP_CACHE: passingCache() };
}

async function testEnvironmentWithRos(): Promise<NodeJS.ProcessEnv> {
  return testEnvironment(await (process.env.CI ? prepareWorkspace() : workspaceIfPossible("its tests are skipped")));
}

const suite = (part: keyof Suite): string[] => [
  process.execPath,
  join(CHECKOUT, "dist/dev/suite/main.js"),
  ...suiteIn(CHECKOUT)[part],
];

const TASKS: Record<string, (args: string[]) => Promise<void>> = {
  start: async (args) => process.exit(await startDemo(args)),

  /** With files or flags, it is tap's own command. */
  async test(args) {
    const tap = [process.execPath, join(CHECKOUT, "node_modules/.bin/tap"), ...args];
    if (args.length > 0) await handOver(tap, await testEnvironmentWithRos(), CHECKOUT);
    // The quick ones need no ROS, so they do not wait for a set-up that is under way.
    const quick = await runInFront(suite("quick"), testEnvironment(undefined), CHECKOUT);
    if (quick > 1) process.exit(quick);
    process.exit((await runInFront(suite("slow"), await testEnvironmentWithRos(), CHECKOUT)) || quick);
  },

  "test:quick": () => handOver(suite("quick"), testEnvironment(undefined), CHECKOUT),

  async bench(args) {
    const env = await workspaceIfPossible("its benchmarks are skipped");
    await handOver(
      [process.execPath, join(CHECKOUT, "bench/run.js"), ...args],
      env ?? { ...process.env, GOICP_WITHOUT_ROS: "1" },
    );
  },

  async ros(args) {
    if (args.length === 0) throw new SetupError("Name a command: npm run --silent ros -- COMMAND...");
    await handOver(args, await prepareWorkspace());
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
