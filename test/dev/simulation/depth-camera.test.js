import t from "tap";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { pointAt } from "../../../dist/core/geometry/vector.js";
import { cameraMount, depthFrame, poseAt, wallAndFloor } from "../../../dist/dev/simulation/index.js";

const world = wallAndFloor(16, 10);
const facingWall = (distanceM, mount = cameraMount([0, 0, 1])) =>
  poseAt({ xM: 0, yM: 4.94 - distanceM, yawRad: Math.PI / 2 }, mount);

t.test("a frame is organized and optical", async (t) => {
  const exact = { width: 5, height: 5, horizontalFovDeg: 90, noiseAt1mM: 0, dropout: 0 };
  const { points } = depthFrame(world, facingWall(2), seededRandom(1), exact);
  const pixel = (row, column) => pointAt(points, 5 * row + column).map((m) => Math.round(m * 1000));
  t.same(pixel(2, 2), [0, 0, 2000], "z is forward");
  t.same(pixel(2, 4), [1600, 0, 2000], "x is right");
  t.same(pixel(4, 2), [0, 1000, 1250], "y is down, to the floor");
  t.ok(pixel(0, 2).every(Number.isNaN), "nothing returns from over the wall");
  const down = depthFrame(world, facingWall(4, cameraMount([0, 0, 1], 30)), seededRandom(1), exact);
  t.ok(Math.abs(pointAt(down.points, 12)[2] - 2) < 1e-6, "a camera tipped down looks at the floor");
});

t.test("noise grows with the square of the depth, and some pixels drop out", async (t) => {
  for (const distanceM of [1, 4]) {
    const { points } = depthFrame(world, facingWall(distanceM), seededRandom(1), { horizontalFovDeg: 10 });
    const depths = points.filter((value, i) => i % 3 === 2 && !Number.isNaN(value));
    const deviationM = Math.sqrt(depths.reduce((sum, z) => sum + (z - distanceM) ** 2, 0) / depths.length);
    t.ok(Math.abs(deviationM / (0.0015 * distanceM ** 2) - 1) < 0.05);
    t.ok(Math.abs(depths.length / (160 * 120) - 0.98) < 0.005);
  }
});
