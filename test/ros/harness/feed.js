import { setTimeout as sleep } from "node:timers/promises";
import { secondsFromTime, timeFromSeconds } from "../../../dist/ros/messages/geometry.js";
import { STATES } from "../../../dist/ros/messages/status.js";
import { until } from "./network.js";

export const TF = "tf2_msgs/msg/TFMessage";
export const LASER = "sensor_msgs/msg/LaserScan";
export const GRID = "nav_msgs/msg/OccupancyGrid";
export const WITH_COVARIANCE = "geometry_msgs/msg/PoseWithCovarianceStamped";

export const headerAt = (stampS, frame_id) => ({ stamp: timeFromSeconds(stampS), frame_id });

export const laserMessage = (header, sweep) => ({
  header,
  angle_min: sweep.angleMinRad,
  angle_increment: sweep.angleIncrementRad,
  range_min: sweep.minRangeM,
  range_max: sweep.maxRangeM,
  ranges: Array.from(sweep.rangesM, (rangeM) => Math.min(rangeM, 99)),
});

/** Gives a publishing function for each topic of `{ topic: type }`. Maps and static transforms are latched. */
export async function advertiseAll(peer, types) {
  const joined = Object.entries(types).map(async ([topic, type]) => [
    topic,
    await peer.advertise(type, topic, { latched: /map$|_static$/.test(topic) }),
  ]);
  return Object.fromEntries(await Promise.all(joined));
}

/** Gives a function that waits for the node's status of the scan with a stamp. */
export async function watchStatus(peer) {
  const { messages, first } = await peer.subscribe("goicp_localizer/msg/Status", "/goicp_localizer/status", {
    latched: true,
  });
  await first();
  return async (stampS) => {
    const isAnswer = ({ header, reason }) =>
      Math.abs(secondsFromTime(header.stamp) - stampS) < 1e-6 && !/Waiting for/.test(reason);
    const status = await until(
      () => messages.findLast(isAnswer),
      () => `a status after ${JSON.stringify(messages.at(-1))}`,
    );
    return { ...status, state: STATES[status.state] };
  };
}

/** Sends until a certificate answers, since a first message may overtake the others or a change of subscription. */
export function certificateAfter({ messages }, send, matches = () => true) {
  messages.length = 0;
  return until(async () => (await send(), await sleep(200), messages.find(matches)));
}
