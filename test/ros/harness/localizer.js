import { join } from "node:path";
import { encodePcd } from "../../../dist/io/formats/write-pcd.js";
import { separation } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { messageFromPoints } from "../../../dist/ros/messages/cloud.js";
import { messageFromPose, poseFromMessage } from "../../../dist/ros/messages/geometry.js";
import { freeStance, furnishedRoom, lidarSweep, mapCloud, poseAt } from "../../../dist/dev/simulation/index.js";
import { rosNetwork, until } from "./network.js";
import { startPeer } from "./peer.js";

export const CLOUD = "sensor_msgs/msg/PointCloud2";

export const header = (sec, frame_id = "lidar") => ({ stamp: { sec, nanosec: 123456789 }, frame_id });
export const cloudAt = (sec, points, frame) => messageFromPoints(header(sec, frame), points);
export const errorOf = (poseMessage, truth) => separation(poseFromMessage(poseMessage), truth);

export function transformAt(sec, parent, child, parentFromChild) {
  const { position, orientation } = messageFromPose(parentFromChild);
  return {
    header: header(sec, parent),
    child_frame_id: child,
    transform: { translation: position, rotation: orientation },
  };
}

/** A simulated world's map as a file, and LiDAR scans from random places in it. */
export function scene(t, world = furnishedRoom(1)) {
  const random = seededRandom(1);
  return {
    map: join(t.testdir({ "map.pcd": Buffer.from(encodePcd(mapCloud(world, 0.04))) }), "map.pcd"),
    scan(baseFromLidar) {
      const stance = freeStance(world, random);
      const mapFromScan = poseAt(stance, baseFromLidar);
      return { mapFromBase: poseAt(stance), mapFromScan, points: lidarSweep(world, mapFromScan, random).points };
    },
  };
}

/** The installed node with its map loaded, and an rclpy peer that listens to its certificates and poses. */
export async function startLocalizer(t, parameters, moreEnv) {
  const network = await rosNetwork(t);
  const node = network.run("localizer", parameters, [], moreEnv);
  const peer = startPeer(network, moreEnv);
  const certificates = await peer.subscribe("goicp_localizer/msg/Certificate", "/goicp_localizer/certificate");
  const poses = await peer.subscribe("geometry_msgs/msg/PoseStamped", "/goicp_localizer/pose");
  await node.logged(/The map is ready/);
  return { network, node, peer, certificates, poses };
}

/** Gives a function that waits for a status about `subject` that matches, from now on. */
export async function watchDiagnostics(peer, nodeName = "goicp_localizer") {
  const { messages } = await peer.subscribe("diagnostic_msgs/msg/DiagnosticArray", "/diagnostics");
  return (subject, pattern) => {
    const from = Math.max(0, messages.length - 1);
    const statuses = () => messages.slice(from).flatMap(({ status }) => status);
    return until(
      () => statuses().find(({ name, message }) => name === `${nodeName}: ${subject}` && pattern.test(message)),
      () => `${pattern} in ${JSON.stringify(messages.at(-1))}`,
    );
  };
}

export function isNear(t, pose, truth) {
  const error = errorOf(pose, truth);
  t.ok(error.metres < 0.05 && error.degrees < 1, "the pose is right", error);
}

const FIELDS = {
  boolean: [1, "bool_value"],
  number: [3, "double_value"],
  string: [4, "string_value"],
  object: [8, "double_array_value"],
};

/** What `ros2 param` does. */
export function parameterClient(peer, nodeName = "/goicp_localizer") {
  const call = (type, name, request) => peer.call(`rcl_interfaces/srv/${type}`, `${nodeName}/${name}`, request);
  const named = (values) => ({
    parameters: Object.entries(values).map(([name, value]) => {
      const [type, field] = FIELDS[typeof value] ?? [0];
      return { name, value: field ? { type, [field]: value } : { type } };
    }),
  });
  return {
    list: async () => (await call("ListParameters", "list_parameters")).result.names,
    describe: async (names) => (await call("DescribeParameters", "describe_parameters", { names })).descriptors,
    types: async (names) => [
      ...Buffer.from((await call("GetParameterTypes", "get_parameter_types", { names })).types, "base64"),
    ],
    set: async (values) => (await call("SetParameters", "set_parameters", named(values))).results,
    setAtomically: async (values) =>
      (await call("SetParametersAtomically", "set_parameters_atomically", named(values))).result,
    async get(...names) {
      const { values } = await call("GetParameters", "get_parameters", { names });
      return values.map(
        (v) =>
          ({ 1: v.bool_value, 2: v.integer_value, 3: v.double_value, 4: v.string_value, 8: v.double_array_value })[
            v.type
          ],
      );
    },
  };
}
