import t from "tap";
import { IDENTITY } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { norm, pointAt } from "../../../dist/core/geometry/vector.js";
import * as sim from "../../../dist/dev/simulation/index.js";

const world = sim.generateBuilding(1);
const levelAt = (zM) => ({ ...IDENTITY, translation: [0.1, 0, zM] });
const EXACT = { noiseM: 0, noiseAt1mM: 0, dropout: 0, width: 80, height: 60 };
const SENSORS = [
  [sim.laserSweep, levelAt(0.3)],
  [sim.lidarSweep, levelAt(1)],
  [sim.depthFrame, sim.cameraMount([0.1, 0, 1], 10)],
];
const rangesOf = ({ points }) => Array.from({ length: points.length / 3 }, (_, i) => norm(pointAt(points, i)));

for (const [sense, mount] of SENSORS) {
  t.test(`people in free space hide the given share of a ${sense.name}`, async (t) => {
    for (const room of world.rooms.slice(0, 3)) {
      const random = seededRandom(1);
      const { xM, yM } = sim.freeStance(world, random, [room]);
      const yawRad = Math.atan2((room.min[1] + room.max[1]) / 2 - yM, (room.min[0] + room.max[0]) / 2 - xM);
      const mapFromSensor = sim.poseAt({ xM, yM, yawRad }, mount);
      const clear = sense(world, mapFromSensor, random, EXACT);
      const gather = () => sim.standingCrowd(world, mapFromSensor, clear.points, 0.3, seededRandom(2));
      const { stances, solids, blockedShare } = gather();
      t.strictSame(gather().stances, stances, "one seed gives one crowd");

      const clearM = rangesOf(clear);
      const crowdedM = rangesOf(sense(sim.withSolids(world, solids), mapFromSensor, random, EXACT));
      const share = clearM.filter((m, i) => crowdedM[i] < m).length / clearM.filter(Number.isFinite).length;
      t.ok(blockedShare >= 0.3 && blockedShare <= 0.32 && Math.abs(share - blockedShare) < 0.005, `${share} is hidden`);

      const [x, y] = mapFromSensor.translation;
      t.ok(stances.map(({ xM, yM }) => Math.hypot(xM - x, yM - y)).every((m) => m >= 0.7 && m <= 4));
      const apartM = stances.flatMap((a, i) => stances.slice(0, i).map((b) => Math.hypot(a.xM - b.xM, a.yM - b.yM)));
      t.ok(Math.min(...apartM) >= 0.5 && stances.every(({ xM, yM }) => sim.clearanceM(world, xM, yM) >= 0.25));
    }
  });
}

t.test("a share that cannot be met is an error, and none needs nobody", async (t) => {
  const [closet, mapFromLaser, random] = [sim.bareRoom(1.2, 1.2), levelAt(0.3), seededRandom(1)];
  const { points } = sim.laserSweep(closet, mapFromLaser, random);
  t.throws(() => sim.standingCrowd(closet, mapFromLaser, points, 0.3, random), /hide 0\.00 of the view, not 0\.3/);
  t.throws(() => sim.standingCrowd(closet, mapFromLaser, new Float32Array(3).fill(NaN), 0.3, random), /no returns/);
  t.strictSame(sim.standingCrowd(closet, mapFromLaser, points, 0, random).solids, []);
});
