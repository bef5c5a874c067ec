// The robot's side of DDS: a map server, a laser driver, odometry and a simulated clock.
import { setTimeout as sleep } from "node:timers/promises";
import { LATCHED } from "../../ros/graph/qos.js";
import type { RosNode } from "../../ros/graph/ros-node.js";
import { VERDICTS } from "../../ros/messages/certificate.js";
import { secondsFromTime, timeFromSeconds } from "../../ros/messages/geometry.js";
import type { StatusMessage } from "../../ros/messages/status.js";
import type { Grid } from "../simulation/index.js";
import type { Finder, Proof } from "./finder.js";
import type { NodeProcess } from "./node-process.js";
import { FRAMES, messageFromGrid, messageFromSweep, statusFromMessage, transformMessage } from "./robot-messages.js";
import { BASE_FROM_LASER, SCAN_PERIOD_S } from "./robot.js";

const PATIENCE_S = 120;
const LOOK_EVERY_MS = 1;

export async function linkRobot(
  robot: RosNode,
  localizer: NodeProcess,
  map: Grid,
  signal: AbortSignal,
): Promise<Omit<Finder, "close">> {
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
  let newest: StatusMessage | undefined;
  let proof: Proof | undefined;
  robot.subscribe("sensor_msgs/msg/PointCloud2", "goicp_localizer/map", LATCHED, () => (hasMap = true));
  robot.subscribe("goicp_localizer/msg/Status", "goicp_localizer/status", LATCHED, (got) => (newest = got));
  robot.subscribe("goicp_localizer/msg/Certificate", "goicp_localizer/certificate", LATCHED, (got) => {
    if (VERDICTS[got.verdict] !== "unique") return;
    const { upper_bound, rival_lower_bound, radius_m, radius_deg } = got;
    proof = { upperBound: upper_bound, rivalLowerBound: rival_lower_bound, radiusM: radius_m, radiusDeg: radius_deg };
  });
  const laser = robot.publisher("sensor_msgs/msg/LaserScan", "scan");
  const odometry = robot.publisher("tf2_msgs/msg/TFMessage", "/tf");
  const clock = robot.publisher("rosgraph_msgs/msg/Clock", "/clock");
  const mount = robot.publisher("tf2_msgs/msg/TFMessage", "/tf_static", LATCHED);
  const start = timeFromSeconds(0);
  mount.publish({ transforms: [transformMessage(FRAMES.base, FRAMES.laser, BASE_FROM_LASER, start)] });
  robot.publisher("nav_msgs/msg/OccupancyGrid", "map", LATCHED).publish(messageFromGrid(map, start));
  await waitFor("map", () => hasMap);
  await waitFor("subscription", () => [laser, odometry, clock, mount].every((topic) => topic.subscriptionCount > 0));

  let dueMs = 0;
  return {
    async follow({ stampS, sweep, odomFromBase }) {
      if (dueMs > performance.now()) await sleep(dueMs - performance.now());
      const sentMs = performance.now();
      const stamp = timeFromSeconds(stampS);
      odometry.publish({ transforms: [transformMessage(FRAMES.odom, FRAMES.base, odomFromBase, stamp)] });
      laser.publish(messageFromSweep(sweep, stamp));
      const isAnswer = ({ header }: StatusMessage): boolean => secondsFromTime(header.stamp) === secondsFromTime(stamp);
      const status = statusFromMessage(await waitFor("status", () => newest && isAnswer(newest) && newest));
      // Only now, since a status that rests on no scan carries the clock's time.
      clock.publish({ clock: stamp });
      // Whenever a search may be running, scans come in real time, so it lasts as many of them as on a robot.
      dueMs = status.state === "tracking" ? 0 : sentMs + 1000 * SCAN_PERIOD_S;
      return status;
    },
    proof: () => proof,
  };
}
