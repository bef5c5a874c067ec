import { readdirSync } from "node:fs";
import t from "tap";
import { openTiles } from "../../../../dist/core/engine/tiled/open-tiles.js";
import { MapCache } from "../../../../dist/io/stored/map-cache.js";
import { openSpill } from "../../../../dist/io/stored/spill-file.js";
import { compose, separation, transformPoints } from "../../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../../dist/core/geometry/random.js";
import { joinClouds } from "../../../../dist/core/geometry/statistics.js";
import { onePerCube } from "../../../../dist/robot/matching/sketch.js";
import * as sim from "../../../../dist/dev/simulation/index.js";
import { listOf } from "../../../kernel/scenes.js";
import { poseAt } from "../../tiles/streets.js";

const random = seededRandom(1);
const between = (least, most) => least + (most - least) * random();

/** A short road between boxes, far from the others. */
function roadOf(index) {
  const roadside = listOf(40, (i) =>
    sim.box(
      [between(-35, 35), (i % 2 ? 1 : -1) * between(7, 20), 0],
      [between(1, 5), between(1, 5), between(2, 7)],
      between(0, 3),
    ),
  );
  const world = sim.createWorld([], [sim.box([0, 0, -1], [80, 50, 1]), ...roadside]);
  const sweepAt = (xM) => {
    const worldFromScan = sim.poseAt({ xM, yM: 0, yawRad: xM }, poseAt([0, 0, 1.8], 0));
    const { points } = sim.lidarSweep(world, worldFromScan, random, { rings: 32, beams: 240, verticalFovDeg: 45 });
    const mapFromScan = compose(poseAt([4e5 + 400 * index, -3e5, 217], index), worldFromScan);
    return { points: Float64Array.from(points.filter(Number.isFinite)), mapFromScan };
  };
  const seen = listOf(9, (i) => sweepAt(5 * i - 20)).map(({ mapFromScan, points }) =>
    transformPoints(mapFromScan, points),
  );
  return { cloud: joinClouds(seen), sweepAt };
}

t.test("the tile that holds the scan is searched first, from new indexes and from cached ones", async (t) => {
  const roads = listOf(5, roadOf);
  const clouds = roads.map(({ cloud }) => onePerCube(cloud, 0.3));
  const folder = t.testdir();
  const settings = { up: [0, 0, 1], maxRangeM: 30, maxMemoryMb: 512, singleUse: true, timeoutS: 600 };
  for (const road of [3, 1]) {
    const store = new MapCache(folder);
    const localizer = await openTiles(clouds, await openSpill(false), { ...settings, store }, 10_000);
    t.equal(store.hasWritten, road === 3);
    t.ok(readdirSync(folder).length >= localizer.map.tiles.count);
    const { points, mapFromScan } = roads[road].sweepAt(2);
    const controller = new AbortController();
    const result = await localizer.locate(points, { signal: controller.signal, onProgress: () => controller.abort() });
    await localizer.close();
    t.equal(result.history.length, 1);
    t.ok(separation(result.mapFromScan, mapFromScan).metres < 0.3);
  }
});
