import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import { encodePcd } from "../formats/write-pcd.js";
import { LATCHED } from "../ros/graph/qos.js";
import { RosNode } from "../ros/graph/ros-node.js";
import type { CertificateMessage } from "../ros/messages/certificate.js";
import { messageFromPoints } from "../ros/messages/cloud.js";
import { belongsTo, type CostInputsMessage } from "../ros/messages/cost-inputs.js";
import { timeFromSeconds } from "../ros/messages/geometry.js";
import type { Finder, OpenFinder } from "./finder.js";
import { installedLocalizer, type NodeProcess, startNode } from "./node-process.js";
import { enterPrivateDomain } from "./private-domain.js";
import { resultFromMessage } from "./result-from-message.js";

const PATIENCE_S = 120;
const LOOK_EVERY_MS = 10;

/** Starts the installed node as a process of its own, and plays the robot's side over DDS. */
export const openNodeFinder: OpenFinder = async (map, up, signal) => {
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
    const [mapFile, parameterFile] = [join(folder, "building.pcd"), join(folder, "parameters.yaml")];
    writeFileSync(mapFile, encodePcd(map));
    // ROS takes no list that mixes whole numbers and fractions.
    const upList = up.map((value) => value.toFixed(9)).join(", ");
    writeFileSync(
      parameterFile,
      `/**:\n  ros__parameters:\n    map: ${JSON.stringify(mapFile)}\n    up: [${upList}]\n`,
    );
    // The namespace keeps two demos apart that drew the same domain.
    const rosArgs = ["--ros-args", "-r", `__ns:=/demo_${process.pid}`];
    localizer = startNode(executable, [...rosArgs, "--params-file", parameterFile]);
    robot = await RosNode.start("robot", rosArgs);
    return { locate: await connect(robot, localizer, signal), close };
  } catch (error) {
    await close();
    throw error;
  }
};

async function connect(robot: RosNode, localizer: NodeProcess, signal: AbortSignal): Promise<Finder["locate"]> {
  async function waitFor<T>(what: string, look: () => T | undefined | false): Promise<T> {
    for (const deadlineMs = performance.now() + 1000 * PATIENCE_S; performance.now() < deadlineMs;) {
      await sleep(LOOK_EVERY_MS);
      signal.throwIfAborted();
      localizer.ended.throwIfAborted();
      const found = look();
      if (found) return found;
    }
    throw new Error(`No ${what} came from the node within ${PATIENCE_S} s. It said:\n${localizer.output()}`);
  }

  let hasMap = false;
  let newest: CertificateMessage | undefined;
  let inputs: CostInputsMessage | undefined;
  const camera = robot.publisher("sensor_msgs/msg/PointCloud2", "points");
  robot.subscribe("goicp_localizer/msg/Certificate", "goicp_localizer/certificate", LATCHED, (got) => (newest = got));
  robot.subscribe("goicp_localizer/msg/CostInputs", "goicp_localizer/cost_inputs", LATCHED, (got) => (inputs = got));
  robot.subscribe("sensor_msgs/msg/PointCloud2", "goicp_localizer/map", LATCHED, () => (hasMap = true));
  await waitFor("map", () => hasMap);
  await waitFor("subscription to the camera", () => camera.subscriptionCount > 0);

  return async ({ width, height, points }) => {
    newest = undefined;
    const header = { stamp: timeFromSeconds(Date.now() / 1000), frame_id: "camera_depth_optical_frame" };
    const cloud = messageFromPoints(header, points);
    camera.publish({ ...cloud, width, height, row_step: width * cloud.point_step });
    const certificate = await waitFor("certificate", () => newest);
    const itsInputs = await waitFor("cost inputs", () => inputs && belongsTo(inputs, certificate) && inputs);
    return resultFromMessage(certificate, itsInputs);
  };
}
