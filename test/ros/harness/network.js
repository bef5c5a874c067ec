import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { PREFIX, prepareWorkspace } from "../../../dist/dev/setup/workspace.js";

/** The options of a test that needs ROS. `npm test` sets the variable when there is none, but never in CI. */
export const NEEDS_ROS = {
  skip: process.env.GOICP_WITHOUT_ROS && !process.env.CI ? "ROS 2 could not be set up" : false,
};

/** Long, because it only matters when a test fails. */
const PATIENCE_MS = 90_000;

/** Waits until `condition` gives something, and gives that. */
export async function until(condition, describe = () => String(condition)) {
  for (const deadline = performance.now() + PATIENCE_MS; performance.now() < deadline; await sleep(20)) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`Gave up waiting for ${describe()}`);
}

let workspace;

/** Where we may, a network with only loopback, and shared memory of its own. Gives the process that holds it. */
async function isolate(children) {
  const prepare = "ip link set lo up && mount -t tmpfs tmpfs /dev/shm";
  if (spawnSync("unshare", ["--net", "--mount", "sh", "-c", prepare]).status !== 0) return undefined;
  const holder = spawn("unshare", ["--net", "--mount", "sh", "-c", `${prepare} && echo && exec cat`]);
  children.push(holder);
  await once(holder.stdout, "data");
  return holder.pid;
}

/** A ROS graph that nothing else can see. Whatever is started in it ends with the test. */
export async function rosNetwork(t) {
  const children = [];
  // Logs and remembered poses go here, so no test meets those of another, or the user's.
  const rosHome = mkdtempSync(join(tmpdir(), "goicp_ros_home_"));
  t.teardown(() => {
    children.forEach((child) => child.kill("SIGKILL"));
    rmSync(rosHome, { recursive: true, force: true, maxRetries: 3 });
  });
  const env = {
    ...(await (workspace ??= prepareWorkspace())),
    // From 1 to 100, the ports of DDS stay below those that Linux hands out.
    ROS_DOMAIN_ID: String(1 + (process.pid % 100)),
    ROS_AUTOMATIC_DISCOVERY_RANGE: "LOCALHOST",
    ROS_HOME: rosHome,
    ROS_STATIC_PEERS: "",
    ROS_DISCOVERY_SERVER: "",
  };
  if (env.ROS_DISTRO === "humble") env.ROS_LOCALHOST_ONLY = "1";
  const holderPid = await isolate(children);
  const enter = holderPid ? ["nsenter", `--target=${holderPid}`, "--net", "--mount", `--wd=${process.cwd()}`] : [];

  function start(command, moreEnv = {}) {
    // tap adds its own loaders to every child's NODE_OPTIONS, and the node should run as it does for users.
    const withoutTap = ["env", `NODE_OPTIONS=${moreEnv.NODE_OPTIONS ?? ""}`];
    // Teardown does not run when the test itself is killed, so the kernel is asked to end the child then.
    const [program, ...args] = [...enter, "setpriv", "--pdeathsig", "KILL", ...withoutTap, ...command];
    const child = spawn(program, args, { env: { ...env, ...moreEnv } });
    children.push(child);
    const started = {
      child,
      log: "",
      exited: once(child, "close").then(([code, signal]) => signal ?? code),
      logged: (pattern) =>
        until(
          () => started.log.match(pattern),
          () => `${pattern} in:\n${started.log}`,
        ),
    };
    child.stderr.on("data", (chunk) => (started.log += chunk));
    return started;
  }

  return {
    env,
    isIsolated: enter.length > 0,
    holderPid,
    start,
    /** Starts one of the package's installed executables, as `ros2 run` would. */
    run(executable, parameters = {}, rosArgs = [], moreEnv = {}) {
      const given = Object.entries(parameters).flatMap(([name, value]) => ["-p", `${name}:=${JSON.stringify(value)}`]);
      return start([join(PREFIX, "lib/goicp_localizer", executable), "--ros-args", ...rosArgs, ...given], moreEnv);
    },
  };
}

/** Two machines, as far as DDS can tell, with one cable between them and no other. Undefined where we may not. */
export async function twoMachines(t) {
  const machines = [await rosNetwork(t), await rosNetwork(t)];
  if (!machines.every(({ isIsolated }) => isIsolated)) return undefined;
  const cable = `ip link add cable type veth peer name cable netns ${machines[1].holderPid}`;
  if ((await machines[0].start(["sh", "-c", cable]).exited) !== 0) return undefined;
  for (const [i, machine] of machines.entries()) {
    const plugged = machine.start(["sh", "-c", `ip address add 10.0.0.${i + 1}/24 dev cable && ip link set cable up`]);
    if ((await plugged.exited) !== 0) throw new Error(plugged.log);
    Object.assign(machine.env, { ROS_AUTOMATIC_DISCOVERY_RANGE: "SUBNET", ROS_LOCALHOST_ONLY: "0" });
  }
  // The kernel takes up to a second to see the carrier, and DDS ignores an interface that lacks it at the start.
  const isUp = ["sh", "-c", "ip link show cable | grep -q 'state UP'"];
  for (const machine of machines) await until(async () => (await machine.start(isUp).exited) === 0);
  return machines;
}
