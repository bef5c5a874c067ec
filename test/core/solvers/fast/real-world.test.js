// Verdicts against the world, where the world differs from its map.
import t from "tap";
import { compose, invert, separation, transformPoints } from "../../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../../dist/core/geometry/random.js";
import { NO_ROTATION } from "../../../../dist/core/geometry/rotation.js";
import { centroid, joinClouds } from "../../../../dist/core/geometry/statistics.js";
import { openMap, RAY } from "../../../../dist/index.js";
import * as sim from "../../../../dist/dev/simulation/index.js";

const HEIGHT_M = 0.3;
const LASER_MOUNT = { rotation: NO_ROTATION, translation: [0, 0, HEIGHT_M] };
const LIDAR_MOUNT = { rotation: NO_ROTATION, translation: [0, 0, 0.8] };
/** One thread repeats itself, and no search here comes near the deadline. */
const PATIENT = { threads: 1, timeoutS: 200 };
const building = sim.generateBuilding(1);

async function open(t, source, options) {
  const localizer = await openMap(source, { ...PATIENT, ...options });
  t.teardown(() => localizer.close());
  return localizer;
}

const stancesIn = (world, count, random, rooms) =>
  Array.from({ length: count }, () => sim.freeStance(world, random, rooms));
const laserAt = (world, stance, random) => sim.laserSweep(world, sim.poseAt(stance, LASER_MOUNT), random).points;

/** Counts the results that are at the true stance, and the `unique` ones there and elsewhere. */
async function tally(localizer, stances, scanAt, options) {
  const counts = { right: 0, accepted: 0, wrong: 0 };
  for (const stance of stances) {
    const scan = scanAt(stance);
    const { verdict, mapFromScan, certificate } = await localizer.locate(scan, options);
    const truth = sim.poseAt(stance, { rotation: NO_ROTATION, translation: [0, 0, mapFromScan.translation[2]] });
    const { metres, degrees } = separation(mapFromScan, truth, certificate.pivot);
    const isRight = metres < 0.25 && degrees < 3;
    counts.right += isRight;
    if (verdict === "unique") counts[isRight ? "accepted" : "wrong"]++;
  }
  return counts;
}

function holds(t, counts, least) {
  t.equal(counts.wrong, 0, "no wrong place is unique");
  t.ok(counts.right >= least.right && counts.accepted >= least.accepted, JSON.stringify(counts));
}

t.test("a laser in a whole map", async (t) => {
  const random = seededRandom(1);
  const grid = sim.slamGrid(building, stancesIn(building, 120, random), LASER_MOUNT, random);
  const maps = { grid: await open(t, grid), cloud: await open(t, sim.mapSlice(building, HEIGHT_M, 0.05)) };
  const stances = stancesIn(building, 8, random);
  const crowdedAt = (stance) => {
    const draw = seededRandom(Math.round(1000 * Math.abs(stance.xM)));
    const { solids } = sim.standingCrowd(
      building,
      sim.poseAt(stance, LASER_MOUNT),
      laserAt(building, stance, draw),
      0.3,
      draw,
    );
    return laserAt(sim.withSolids(building, solids), stance, draw);
  };

  for (const [name, localizer] of Object.entries(maps)) {
    t.test(`is found in a crowd, in a ${name}`, async (t) => {
      holds(t, await tally(localizer, stances, crowdedAt), { right: 7, accepted: 6 });
    });
  }

  t.test("is found among moved furniture", async (t) => {
    const changed = sim.withFurnitureChanged(building, { movedShare: 0.2, keptFree: stances }, seededRandom(2));
    const counts = await tally(maps.grid, stances, (stance) => laserAt(changed, stance, seededRandom(3)));
    holds(t, counts, { right: 7, accepted: 5 });
  });

  t.test("is found in the rain, and with its own robot in view", async (t) => {
    const scanAt = (stance) => {
      const body = sim.ownBody(stance, LASER_MOUNT, { fromDeg: 70, toDeg: 135 });
      return sim.withSpecks(
        { points: laserAt(sim.withSolids(building, body), stance, seededRandom(4)) },
        0.1,
        seededRandom(5),
      ).points;
    };
    holds(t, await tally(maps.grid, stances, scanAt), { right: 8, accepted: 6 });
  });

  t.test("is found when it hangs upside down, unless up says that it does not", async (t) => {
    const scan = laserAt(building, stances[0], seededRandom(6)).map((value, i) => (i % 3 === 1 ? -value : value));
    const { verdict, reason, certificate, mapFromScan } = await maps.cloud.locate(scan);
    t.match(
      { verdict, reason, up: certificate.domain.up },
      { verdict: "unique", reason: /upside down/, up: [0, 0, -1] },
    );
    t.ok(Math.hypot(mapFromScan.translation[0] - stances[0].xM, mapFromScan.translation[1] - stances[0].yM) < 0.1);
    t.ok((await maps.cloud.locate(scan, { up: [0, 0, 1], timeoutS: 0.5 })).mapFromScan.rotation[8] > 0.99);
  });

  t.test("has its people traced as hidden, and a wrong pose its rays through walls", async (t) => {
    const shareOf = ({ kinds }, kind) => kinds.filter((each) => each === kind).length / kinds.length;
    const scan = crowdedAt(stances[0]);
    const found = await maps.grid.locate(scan, { traceRays: true });
    t.ok(shareOf(found.rayTrace, RAY.hidden) > 0.03);
    t.equal(shareOf(found.rayTrace, RAY.throughWall), 0);
    const claim = compose({ rotation: NO_ROTATION, translation: [1.5, 1.5, 0] }, found.mapFromScan);
    const moved = await maps.grid.locate(scan, { claim, traceRays: true, signal: AbortSignal.abort() });
    t.ok(shareOf(moved.rayTrace, RAY.throughWall) > 0.1);
    t.ok(moved.fit.intrusion > 0.1 && found.fit.intrusion < 0.02);
  });

  t.test("keeps each ray's origin when scans are merged", async (t) => {
    const poses = stances.slice(0, 3).map((stance) => sim.poseAt(stance, LASER_MOUNT));
    const parts = poses.map((pose, i) => {
      const firstFromScan = compose(invert(poses[0]), pose);
      const points = laserAt(building, stances[i], seededRandom(i)).filter(Number.isFinite);
      return {
        points: transformPoints(firstFromScan, points),
        origin: firstFromScan.translation,
        pointCount: points.length / 3,
      };
    });
    const scan = joinClouds(parts.map(({ points }) => points));
    const merged = await maps.grid.locate(scan, {
      viewpoints: parts.map(({ origin, pointCount }) => ({ origin, pointCount })),
    });
    t.match(merged, { verdict: "unique", certificate: { objective: "rays", scansMerged: 3 } });
    t.ok(merged.fit.intrusion < 0.02);
    t.equal(new Set(merged.rayOrigins.filter((_, i) => i % 3 === 0)).size, 3);
  });
});

t.test("a laser in a map that lacks its room is not unique in another", async (t) => {
  const random = seededRandom(7);
  const cutM = centroid(sim.mapSlice(building, HEIGHT_M, 0.05))[0];
  const stances = stancesIn(building, 200, random);
  const [mapped, beyond] = [stances.filter(({ xM }) => xM < cutM), stances.filter(({ xM }) => xM > cutM + 2)];
  const grid = sim.slamGrid(building, mapped, LASER_MOUNT, random);
  const cloud = sim.cutCloud(sim.mapSlice(building, HEIGHT_M, 0.05), ([x]) => x < cutM);
  for (const source of [grid, cloud]) {
    const localizer = await open(t, source);
    const scanAt = (stance) => laserAt(building, stance, seededRandom(8));
    t.equal((await tally(localizer, beyond.slice(0, 4), scanAt)).wrong, 0);
    // From a doorway, half of a scan may lie beyond the cut.
    holds(t, await tally(localizer, mapped.slice(0, 4), scanAt), { right: 3, accepted: 3 });
  }
});

t.test("a floor plan counts by the faces of its filled walls", async (t) => {
  const plan = sim.floorPlan(building, HEIGHT_M, { outerWallM: 4 });
  const localizer = await open(t, plan);
  t.ok(localizer.map.pointCount < 0.3 * plan.cells.filter((cell) => cell === sim.OCCUPIED).length);
  const counts = await tally(localizer, stancesIn(building, 4, seededRandom(9)), (stance) =>
    laserAt(building, stance, seededRandom(1)),
  );
  holds(t, counts, { right: 4, accepted: 4 });
});

t.test("the back of a wall that was mapped from one side does not fit", async (t) => {
  const room = sim.bareRoom(6, 4);
  const grid = sim.slamGrid(
    room,
    [
      { xM: 0, yM: 0, yawRad: 0 },
      { xM: 0, yM: 0, yawRad: 3 },
    ],
    LASER_MOUNT,
    seededRandom(1),
  );
  const localizer = await open(t, grid);
  const wall = Float64Array.from(
    { length: 3 * 81 },
    (_, at) => [1, Math.tan((Math.floor(at / 3) - 40) / 50), 0][at % 3],
  );
  const fitFrom = async (xM, yawRad) => {
    const claim = sim.poseAt({ xM, yM: 0, yawRad }, { rotation: NO_ROTATION, translation: [0, 0, 0] });
    return (await localizer.locate(wall, { claim, signal: AbortSignal.abort() })).fit;
  };
  t.match(await fitFrom(2, 0), { inlierFraction: 1, frontFraction: 1, fits: true });
  t.match(await fitFrom(4, Math.PI), { inlierFraction: 1, frontFraction: 0, fits: false });
});

t.test("a LiDAR", async (t) => {
  const room = sim.furnishedRoom(1);
  const localizer = await open(t, sim.mapCloud(room, 0.05), { search: "upright", maxTiltDeg: 0, tolerance: "100%" });
  const stances = stancesIn(room, 3, seededRandom(1));
  const sweepAt = (world, stance) => sim.lidarSweep(world, sim.poseAt(stance, LIDAR_MOUNT), seededRandom(2)).points;

  t.test("is found in a crowd", async (t) => {
    const scanAt = (stance) => {
      const { solids } = sim.standingCrowd(
        room,
        sim.poseAt(stance, LIDAR_MOUNT),
        sweepAt(room, stance),
        0.3,
        seededRandom(3),
      );
      return sweepAt(sim.withSolids(room, solids), stance);
    };
    holds(t, await tally(localizer, stances, scanAt), { right: 3, accepted: 2 });
  });

  t.test("is found in the rain, which stays out of its sample", async (t) => {
    const scanAt = (stance) => sim.withSpecks({ points: sweepAt(room, stance) }, 0.1, seededRandom(4)).points;
    holds(t, await tally(localizer, stances, scanAt), { right: 3, accepted: 3 });
    t.ok((await localizer.locate(scanAt(stances[0]))).fit.inlierFraction > 0.93);
  });

  t.test("is not unique in another room", async (t) => {
    const other = sim.furnishedRoom(5, 5, 3.6);
    t.match(
      await tally(localizer, stancesIn(other, 2, seededRandom(5)), (stance) => sweepAt(other, stance), { timeoutS: 2 }),
      {
        accepted: 0,
        wrong: 0,
      },
    );
  });
});
