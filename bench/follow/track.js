// How well, how smoothly and at what cost an undisturbed robot is tracked.
import { carried } from "../../dist/robot/following/fix.js";
import { separation } from "../../dist/core/geometry/pose.js";
import { isInEllipse } from "../support/follow-score.js";
import { during } from "../support/followed-robot.js";
import { RIGS } from "../support/sensors.js";
import { wanderer } from "./building.js";
import { countOf, percentiles, shareOf } from "./figures.js";

export async function track(rig, minutes = 5) {
  const { robot, followed, route, close } = await wanderer(rig);
  const [rows, steps, milliseconds] = [[], [], []];
  for (const stance of during(60 * minutes, route)) {
    const frame = robot.step(stance);
    const startMs = performance.now();
    const { scan, ...status } = await followed.take(frame);
    const tookMs = performance.now() - startMs;
    const [last, row] = [rows.at(-1), { ...status, odomFromBase: scan.odomFromBase }];
    rows.push(row);
    // No search runs from one tracked scan to the next, so the time is that of `observe`.
    if (!last?.isRight || !row.isRight) continue;
    milliseconds.push(tookMs);
    // A step of map to odom counts by how far it moves the robot, wherever the odometry began.
    steps.push(separation(carried(last, row), row.mapFromBase));
  }
  await close();
  const tracked = rows.filter(({ isRight }) => isRight);
  const spread = (items, key, ...shares) =>
    percentiles(
      items.map((item) => item[key]),
      ...shares,
    );
  return {
    Sensor: RIGS[rig].label,
    "Scans tracked": shareOf(rows, ({ isRight }) => isRight),
    Wrong: countOf(rows, ({ isWrong }) => isWrong),
    "Error m: median; 95%": spread(tracked, "metres", 0.5, 0.95),
    "Error °: median; 95%": spread(tracked, "degrees", 0.5, 0.95),
    "In the 95% ellipse": shareOf(tracked, (row) => isInEllipse(row, row.truth)),
    "Step m: 95%; most": spread(steps, "metres", 0.95, 1),
    "Step °: 95%; most": spread(steps, "degrees", 0.95, 1),
    "ms: median; 95%": percentiles(milliseconds, 0.5, 0.95),
  };
}
