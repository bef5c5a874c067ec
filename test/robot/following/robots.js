// Followed robots whose runs repeat exactly: one thread, no search that meets its deadline, and a fixed time for each.
// A search ends at its verdict, since closing the gap takes most of its time.
import { during, FollowedRobot } from "../../../bench/support/followed-robot.js";
import { laser } from "../../../bench/support/sensors.js";
import { SimulatedRobot } from "../../../bench/support/simulated-robot.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { openMap } from "../../../dist/index.js";
import * as sim from "../../../dist/dev/simulation/index.js";

const SEARCH_S = 0.5;
/** Far more than a confirmation takes, so that no test rests on its length. */
const PATIENCE_S = 60;

export const building = sim.generateBuilding(1);
export const stanceIn = (room, world = building) => sim.freeStance(world, seededRandom(1), [world.rooms[room]]);
export const opened = (map) => openMap(map, { threads: 1, singleUse: true, tolerance: "100%", timeoutS: 250 });

export const isTracking = ({ state }) => state === "tracking";

/** The options are those of SimulatedRobot and of FollowedRobot. */
export function robotAt(t, map, stance, { world = building, sensor = laser(), ...options } = {}) {
  const robot = new SimulatedRobot(world, sensor, stance, seededRandom(1), options);
  const followed = new FollowedRobot(map, robot, { secondsOf: () => SEARCH_S, ...options });
  t.teardown(() => followed.follower.stop());
  return followed;
}

/** Drives about from where it stands, in `rooms` if they are given. */
export function roam(followed, seconds, { isDone, rooms, pace } = {}) {
  const { world, stance } = followed.robot;
  const route = sim.wander(rooms ? { ...world, rooms } : world, stance, seededRandom(2), pace);
  return followed.drive(during(seconds, route), isDone);
}

export async function getsTracked(t, followed, options) {
  const rows = await roam(followed, PATIENCE_S, { isDone: isTracking, ...options });
  t.ok(rows.at(-1).isRight && rows.at(-1).metres < 0.15, "it gets tracked, at the true place", briefly(rows.at(-1)));
  return rows;
}

export async function trackedRobotAt(t, map, stance, options) {
  const followed = robotAt(t, map, stance, options);
  await getsTracked(t, followed, options);
  return followed;
}

function briefly({ stampS, state, reason, metres, degrees, agreement }) {
  return { stampS, state, reason, metres, degrees, agreement };
}

/** Shows the first row that fails. */
export function always(t, rows, holds, message) {
  const failed = rows.filter((row) => !holds(row));
  t.ok(rows.length > 0 && failed.length === 0, message, failed[0] && { scans: failed.length, ...briefly(failed[0]) });
}

export const neverWrong = (t, rows) => always(t, rows, ({ isWrong }) => !isWrong, "no wrong pose is tracked");

export const staysTracked = (t, rows, withinM = 0.1) =>
  always(t, rows, ({ isRight, metres }) => isRight && metres < withinM, `it stays tracked, within ${withinM} m`);
