import t from "tap";
import { separation } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { poseAt, Wheels } from "../../../dist/dev/simulation/index.js";

const along = (xM) => poseAt({ xM, yM: 0, yawRad: 0 });

function odometryAfter(metres, faults) {
  const wheels = new Wheels(seededRandom(1), faults);
  for (let i = 0; i < 100; i++) wheels.roll(along((metres * i) / 100), along((metres * (i + 1)) / 100));
  return wheels.odomFromBase;
}

t.test("sound wheels are near the truth, and not on it", async (t) => {
  const { metres, degrees } = separation(odometryAfter(10), along(10));
  t.ok(metres > 0.001 && metres < 0.3 && degrees < 3);
});

t.test("each fault shows in the odometry", async (t) => {
  t.ok(Math.abs(separation(odometryAfter(10, { slip: 0, driftDegPerM: 3.2 }), along(10)).degrees - 32) < 1e-6);
  t.same(odometryAfter(10, { isStalled: true }).translation, [0, 0, 0]);
  for (const metres of [2, -2])
    t.ok(separation(odometryAfter(metres, { slip: 0, isUnsigned: true }), along(2)).metres < 1e-9);
  const wheels = new Wheels(seededRandom(1));
  wheels.jump(along(3));
  t.same(wheels.odomFromBase.translation, [3, 0, 0]);
});
