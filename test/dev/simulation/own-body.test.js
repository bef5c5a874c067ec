import t from "tap";
import { IDENTITY } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import * as sim from "../../../dist/dev/simulation/index.js";
import { listOf } from "./plan-view.js";

const world = sim.bareCorridor();
const stance = { xM: 1, yM: 0.2, yawRad: 0.7 };
const MOUNT = { ...IDENTITY, translation: [0.1, 0.05, 0.3] };
const sense = (sweep, seen, options) => sweep(seen, sim.poseAt(stance, MOUNT), seededRandom(1), options);
const withBody = (sector) => sim.withSolids(world, sim.ownBody(stance, MOUNT, sector));

t.test("the beams of the sector end on the robot, and no others change", async (t) => {
  const clearM = sense(sim.laserSweep, world, { noiseM: 0 }).rangesM;
  for (const [sector, isInSector, expectedM] of [
    [{ fromDeg: 20, toDeg: 63 }, (deg) => deg > 20 && deg < 63, 0.25],
    [{ fromDeg: 65, toDeg: -65, rangeM: 0.2 }, (deg) => Math.abs(deg) > 65, 0.2],
  ]) {
    const { rangesM } = sense(sim.laserSweep, withBody(sector), { noiseM: 0 });
    t.ok(rangesM.every((m, beam) => (isInSector(beam - 179.5) ? Math.abs(m - expectedM) < 0.001 : m === clearM[beam])));
  }
});

t.test("it stands in every ring of a LiDAR that sees so near", async (t) => {
  const { points } = sense(sim.lidarSweep, withBody({ fromDeg: 135, toDeg: 225 }), { minRangeM: 0.1 });
  t.equal(listOf(points).filter(([x, y]) => x < 0 && Math.hypot(x, y) < 0.3).length, 16 * 90);
});
