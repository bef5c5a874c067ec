import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { RosNode } from "../../ros/graph/ros-node.js";
import type { OpenFinder } from "./finder.js";
import { installedLocalizer, type NodeProcess, startNode } from "./node-process.js";
import { enterPrivateDomain } from "./private-domain.js";
import { linkRobot } from "./robot-link.js";
import { FRAMES } from "./robot-messages.js";

const PARAMETERS = ["mode:=track", `base_frame_id:=${FRAMES.base}`, "pose_file:=none", "use_sim_time:=true"];
const GLOBAL_TOPICS = ["tf", "tf_static", "clock"];

/** Starts the installed node as a process of its own, and plays the robot's side over DDS. */
export const openNodeFinder: OpenFinder = async (map, signal) => {
  const executable = installedLocalizer();
  const folder = mkdtempSync(join(tmpdir(), "goicp-demo-"));
  let localizer: NodeProcess | undefined;
  let robot: RosNode | undefined;
  const close = async (): Promise<void> => {
    await localizer?.stop();
    rmSync(folder, { recursive: true, force: true });
    // rclnodejs runs the event loop from inside its shutdown, so that must not happen within the child's callbacks.
    await setImmediate();
    robot?.close();
  };
  try {
    enterPrivateDomain(process.env);
    process.env.ROS_LOG_DIR = folder;
    // The namespace keeps two demos apart that drew the same domain.
    const remappings = [`__ns:=/demo_${process.pid}`, ...GLOBAL_TOPICS.map((topic) => `/${topic}:=${topic}`)];
    const rosArgs = ["--ros-args", ...remappings.flatMap((rule) => ["-r", rule])];
    localizer = startNode(executable, [...rosArgs, ...PARAMETERS.flatMap((setting) => ["-p", setting])]);
    robot = await RosNode.start("robot", rosArgs);
    return { ...(await linkRobot(robot, localizer, map, signal)), close };
  } catch (error) {
    await close();
    throw error;
  }
};
