import { setTimeout as sleep } from "node:timers/promises";
import { compose, IDENTITY, invert } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { rotationFromAxisAngle } from "../../../dist/core/geometry/rotation.js";
import { secondsFromTime } from "../../../dist/ros/messages/geometry.js";
import { STATES } from "../../../dist/ros/messages/status.js";
import { laserSweep, poseAt } from "../../../dist/dev/simulation/index.js";
import { laser, tf } from "../../io/formats/bag/record-bag.js";
import { until } from "./network.js";
import { BASE_FROM_LASER } from "./robot.js";

export const PERIOD_S = 0.2;

/** Wheels that count 3% too far and veer by 2° a metre. */
function asWheelsCount({ rotation, translation }) {
  const veer = { ...IDENTITY, rotation: rotationFromAxisAngle([0, 0, 0.035 * Math.hypot(...translation)]) };
  return compose({ rotation, translation: translation.map((metres) => 1.03 * metres) }, veer);
}

/** The messages of a bag, scan by scan. Between two legs the robot is carried, and its wheels count nothing. */
export function recordDrive(world, legs, { hasOdometry = true } = {}) {
  const random = seededRandom(1);
  const steps = [];
  let odomFromBase = poseAt({ xM: 30, yM: -20, yawRad: 2 });
  for (const leg of legs) {
    for (const [i, stance] of leg.entries()) {
      const [atS, truth] = [PERIOD_S * steps.length, poseAt(stance)];
      if (i > 0) odomFromBase = compose(odomFromBase, asWheelsCount(compose(invert(poseAt(leg[i - 1])), truth)));
      const scan = laser("/scan", atS, laserSweep(world, compose(truth, BASE_FROM_LASER), random));
      const messages = [
        ...(steps.length === 0 ? [tf("/tf_static", atS, "base_link", "laser", BASE_FROM_LASER)] : []),
        ...(hasOdometry ? [tf("/tf", atS, "odom", "base_link", odomFromBase)] : []),
        scan,
      ];
      const { sec, nanosec } = scan.fields.header.stamp;
      steps.push({ stamp: { sec, nanosec }, truth, odomFromBase, messages });
    }
  }
  return steps;
}

/** The bag's fields serve ROS 1 too, and JSON has neither typed arrays nor infinity. */
function forPeer(fields) {
  const plain = (key, value) => (key === "ranges" ? Array.from(value, (rangeM) => Math.min(rangeM, 99)) : value);
  return JSON.parse(JSON.stringify(fields, (key, value) => (key === "nsec" ? undefined : plain(key, value))));
}

export const isSameStamp = (one, other) => secondsFromTime(one) === secondsFromTime(other);

/**
 * Gives a function that plays one step with its clock, and gives the node's status for that scan. It keeps the bag's
 * pace until the node tracks, so that a search lasts as many scans as on a robot.
 */
export async function startPlayer(peer) {
  const TF = "tf2_msgs/msg/TFMessage";
  const publish = {
    "/clock": await peer.advertise("rosgraph_msgs/msg/Clock", "/clock", { reliable: false }),
    "/tf": await peer.advertise(TF, "/tf"),
    "/tf_static": await peer.advertise(TF, "/tf_static", { latched: true }),
    "/scan": await peer.advertise("sensor_msgs/msg/LaserScan", "/scan"),
  };
  const statuses = await peer.subscribe("goicp_localizer/msg/Status", "/goicp_localizer/status", { latched: true });
  await statuses.first();
  async function play({ stamp, messages }) {
    const paced = sleep(1000 * PERIOD_S);
    const sent = messages.map(({ topic, fields }) => publish[topic](forPeer(fields)));
    await Promise.all([...sent, publish["/clock"]({ clock: stamp })]);
    // A status without a scan behind it carries the clock's time, which may be this scan's too.
    const isAnswer = ({ header, reason }) => isSameStamp(header.stamp, stamp) && !/Waiting for/.test(reason);
    const status = await until(
      () => statuses.messages.find(isAnswer),
      () => `a status for the scan after ${JSON.stringify(statuses.messages.at(-1))}`,
    );
    if (STATES[status.state] !== "tracking") await paced;
    return { ...status, state: STATES[status.state] };
  }
  return { play, publish, statuses };
}
