import t from "tap";
import { IDENTITY, transformPoints } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import * as sim from "../../../dist/dev/simulation/index.js";
import { cellAt, distanceToM, listOf, occupiedIn } from "./plan-view.js";

const MOUNT = { ...IDENTITY, translation: [0.1, 0, 0.3] };

t.test("a beam frees the cells that it crosses and occupies its last, and a lost beam tells nothing", async (t) => {
  const ahead = { beams: 1, noiseM: 0, resolutionM: 0.1 };
  const row = (options) => {
    const grid = sim.slamGrid(sim.bareRoom(), [{ xM: 2.55, yM: 0.05, yawRad: 0 }], MOUNT, seededRandom(1), options);
    const known = grid.cells.filter((cell) => cell !== sim.UNKNOWN).length;
    return [known, [2.55, 2.65, 2.75, 2.85, 2.95, 3.05].map((xM) => cellAt(grid, xM, 0.05))];
  };
  t.strictSame(row(ahead), [4, [-1, 0, 0, 0, 100, -1]]);
  t.strictSame(row({ ...ahead, maxRangeM: 0.2 }), [0, Array(6).fill(-1)]);
});

t.test("a room that was driven through is mapped, and its unseen twin stays unknown", async (t) => {
  const [world, random] = [sim.twinRooms(1), seededRandom(1)];
  const stances = Array.from({ length: 30 }, () => sim.freeStance(world, random, world.rooms.slice(0, 1)));
  const mapped = () => sim.slamGrid(world, stances, MOUNT, seededRandom(2));
  const grid = mapped();
  t.equal(String(mapped().cells), String(grid.cells), "one seed gives one grid");
  t.ok(stances.every(({ xM, yM }) => cellAt(grid, xM, yM) === sim.FREE));
  t.ok(stances.every(({ xM, yM }) => cellAt(grid, xM + 6, yM) === sim.UNKNOWN));

  const [occupied, faces] = [occupiedIn(grid), listOf(sim.mapSlice(world, 0.3, 0.02))];
  t.ok(
    occupied.every((point) => point[0] < 3.05 && distanceToM(faces, point) < 0.08),
    "occupied cells lie on faces",
  );
  const later = sim.freeStance(world, random, world.rooms.slice(0, 1));
  const mapFromLaser = sim.poseAt(later, MOUNT);
  const returns = listOf(transformPoints(mapFromLaser, sim.laserSweep(world, mapFromLaser, random).points));
  t.ok(returns.filter((point) => distanceToM(occupied, point) < 0.06).length > 0.97 * 360, "and a later sweep on them");
});
