import t from "tap";
import { IDENTITY, transformPoint } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { pointAt } from "../../../dist/core/geometry/vector.js";
import * as sim from "../../../dist/dev/simulation/index.js";

t.test("a skewed sweep lies on the walls only with each point's own pose", async (t) => {
  const baseFromLidar = { ...IDENTITY, translation: [0.2, 0, 1] };
  const motion = {
    from: { xM: 0, yM: 0, yawRad: 3 },
    to: { xM: 0.1, yM: 0, yawRad: 3.3 - 2 * Math.PI },
    baseFromLidar,
    durationS: 0.1,
  };
  const options = { beams: 90, rings: 2, verticalFovDeg: 10, noiseM: 0 };
  const { points, pointTimesS } = sim.skewedSweep(sim.bareRoom(6, 4), motion, seededRandom(1), options);
  const offWallM = (timeS, i) => {
    const mapFromLidar = sim.poseAt({ xM: timeS, yM: 0, yawRad: 3 + 3 * timeS }, baseFromLidar);
    const [x, y] = transformPoint(mapFromLidar, pointAt(points, i));
    return Math.abs(Math.max(Math.abs(x) - 2.94, Math.abs(y) - 1.94));
  };
  t.ok(Math.max(...pointTimesS.map(offWallM)) < 1e-5);
  t.ok(Math.max(...pointTimesS.map((_, i) => offWallM(0, i))) > 0.2);
});
