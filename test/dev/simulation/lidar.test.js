import t from "tap";
import { IDENTITY } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { bareCorridor, laserSweep, lidarSweep } from "../../../dist/dev/simulation/index.js";

const world = bareCorridor(30, 2);
const mapFromSensor = { ...IDENTITY, translation: [0, 0.5, 1] };

t.test("a laser's ranges follow its angles, counterclockwise", async (t) => {
  const sweep = laserSweep(world, mapFromSensor, seededRandom(1), { beams: 3, horizontalFovDeg: 270, noiseM: 0 });
  t.same([sweep.angleMinRad, sweep.angleIncrementRad], [-Math.PI / 2, Math.PI / 2]);
  t.same([...sweep.rangesM], [Math.fround(1.44), Infinity, Math.fround(0.44)]);
});

t.test("a LiDAR has a row for each ring, from the floor to the ceiling", async (t) => {
  const options = { beams: 1, rings: 3, verticalFovDeg: 90, noiseM: 0 };
  const { width, height, points } = lidarSweep(world, mapFromSensor, seededRandom(1), options);
  t.same([width, height], [1, 3]);
  t.same(
    Array.from(points, (m) => Math.round(100 * m) + 0),
    [100, 0, -100, 1494, 0, 0, 150, 0, 150],
  );
});
