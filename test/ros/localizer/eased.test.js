import t from "tap";
import { separation } from "../../../dist/core/geometry/pose.js";
import { eased } from "../../../dist/ros/localizer/eased.js";
import { poseAt } from "../../../dist/dev/simulation/index.js";

const at = (xM, yawRad) => poseAt({ xM: 100 + xM, yM: 50, yawRad: 1 + yawRad });

t.test("noise is damped", async (t) => {
  let pose = at(0, 0);
  for (let i = 0; i < 50; i++) {
    pose = eased(pose, at(0.01 * (-1) ** i, 0.003 * (-1) ** i), 0.1);
    const { metres, degrees } = separation(pose, at(0, 0));
    t.ok(metres < 0.004 && degrees < 0.06);
  }
});

t.test("a correction does not wait, and none changes nothing", async (t) => {
  const { metres, degrees } = separation(eased(at(0, 0), at(5, 3), 0.1), at(5, 3));
  t.ok(metres < 0.0201 && degrees < 0.301);
  for (const elapsedS of [0, Infinity]) t.ok(separation(eased(at(0, 0), at(0, 0), elapsedS), at(0, 0)).metres < 1e-12);
});
