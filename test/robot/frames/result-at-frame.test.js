import t from "tap";
import { resultAtFrame } from "../../../dist/robot/frames/result-at-frame.js";
import { IDENTITY } from "../../../dist/core/geometry/pose.js";

t.test("a lever arm carries the pose, the radius and the covariance", async (t) => {
  // The sensor faces +y in the map, is uncertain in yaw only, and sits 2 m ahead of the base.
  const mapFromScan = { rotation: [0, -1, 0, 1, 0, 0, 0, 0, 1], translation: [5, 5, 0] };
  const result = {
    mapFromScan,
    certificate: { pivot: [1, 0, 0], radiusM: 0.5, radiusDeg: 60 },
    covariance: Array(36).fill(0).with(35, 0.25),
    alternatives: [{ mapFromScan: IDENTITY, cost: 1 }],
  };
  const atBase = resultAtFrame(result, { ...IDENTITY, translation: [-2, 0, 0] });
  t.same(atBase.mapFromFrame.translation, [5, 3, 0]);
  t.same(atBase.alternatives[0].mapFromFrame.translation, [-2, 0, 0]);
  t.ok(Math.abs(atBase.positionRadiusM - 3.5) < 1e-12, "the chord of 60 degrees is the 3 m to the pivot");
  t.same(atBase.covariance, Array(36).fill(0).with(0, 1).with(5, 0.5).with(30, 0.5).with(35, 0.25));
});
