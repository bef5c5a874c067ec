import t from "tap";
import { transformPoints } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { pointAt } from "../../../dist/core/geometry/vector.js";
import * as sim from "../../../dist/dev/simulation/index.js";

const listOf = (points) => Array.from({ length: points.length / 3 }, (_, i) => pointAt(points, i));

/** The farthest that any of `points` lies from `map`. */
function farthestM(points, map) {
  let farthest = 0;
  for (const [x, y, z] of points.filter(([x]) => !Number.isNaN(x))) {
    let nearest = Infinity;
    for (let i = 0; i < map.length; i += 3) {
      nearest = Math.min(nearest, (map[i] - x) ** 2 + (map[i + 1] - y) ** 2 + (map[i + 2] - z) ** 2);
    }
    farthest = Math.max(farthest, nearest);
  }
  return Math.sqrt(farthest);
}

t.test("a bare room's map is its inner faces and nothing else", async (t) => {
  const points = listOf(sim.mapCloud(sim.bareRoom(6, 4), 0.1));
  const offFaceM = ([x, y, z]) => Math.abs(Math.min(2.94 - Math.abs(x), 1.94 - Math.abs(y), z, 2.5 - z));
  t.ok(points.every((point) => offFaceM(point) < 1e-9));
  const areaM2 = 2 * 5.88 * 3.88 + 2 * 2.5 * (5.88 + 3.88);
  t.ok(Math.abs((points.length * 0.1 ** 2) / areaM2 - 1) < 0.05);
});

t.test("whatever a sensor sees is in the map", async (t) => {
  const world = sim.generateBuilding(3, 2);
  const [cloud, slice] = [sim.mapCloud(world, 0.1), sim.mapSlice(world, 0.3, 0.05)];
  const random = seededRandom(1);
  for (const room of world.rooms) {
    const stance = sim.freeStance(world, random, [room]);
    const mapFromLidar = sim.poseAt(stance, sim.cameraMount([0, 0, 1]));
    const { points } = sim.lidarSweep(world, mapFromLidar, random, { beams: 30, rings: 6, noiseM: 0 });
    t.ok(farthestM(listOf(transformPoints(mapFromLidar, points)), cloud) < 0.15, `${room.name}, cloud`);
    const mapFromLaser = { ...sim.poseAt(stance), translation: [stance.xM, stance.yM, 0.3] };
    const sweep = sim.laserSweep(world, mapFromLaser, random, { noiseM: 0 });
    t.ok(farthestM(listOf(transformPoints(sim.poseAt(stance), sweep.points)), slice) < 0.05, `${room.name}, slice`);
  }
});

t.test("twin rooms and a bare room map onto themselves", async (t) => {
  const twins = sim.mapCloud(sim.twinRooms(1), 0.3);
  const first = listOf(twins).filter(([x]) => x < 3);
  t.equal(6 * first.length, twins.length);
  const shifted = first.map(([x, y, z]) => [x + 6, y, z]);
  t.ok(farthestM(shifted, twins) < 1e-9);
  const bare = sim.mapCloud(sim.bareRoom(), 0.3);
  const turned = listOf(bare).map(([x, y, z]) => [-x, -y, z]);
  t.ok(farthestM(turned, bare) < 1e-9);
});

t.test("a cut cloud keeps the points of its part, and only those", async (t) => {
  const whole = sim.mapCloud(sim.twinRooms(1), 0.3);
  const part = sim.cutCloud(whole, ([x]) => x < 3);
  t.equal(2 * part.length, whole.length);
  t.ok(listOf(part).every(([x]) => x < 3) && farthestM(listOf(part), whole) === 0);
});
