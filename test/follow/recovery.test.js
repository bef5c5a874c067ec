import t from "tap";
import { RecoveringRobot } from "../../bench/support/recovering-robot.js";
import { compose, IDENTITY, invert, separation } from "../../dist/geometry/pose.js";
import { seededRandom } from "../../dist/geometry/random.js";
import { openMap } from "../../dist/index.js";
import * as sim from "../../dist/simulation/index.js";

const MOUNT = { ...IDENTITY, translation: [0.1, 0, 0.3] };
const building = sim.generateBuilding(1);
const flatMapOf = (world) => openMap(sim.mapSlice(world, 0.3, 0.05), { threads: 1 });
const buildingMap = await flatMapOf(building);
const [here, there, elsewhere] = [0, 2, 4].map((room) =>
  sim.freeStance(building, seededRandom(1), [building.rooms[room]]),
);

/** A robot with a laser, whose searches each take a simulated second. */
function robotAt(stance, { world = building, map = buildingMap, believes = stance, laser, settings } = {}) {
  const robot = new RecoveringRobot(map, seededRandom(1), {
    settings: { timeoutS: 120, ...settings },
    searchS: () => 1,
  });
  robot.kidnapTo(sim.poseAt(stance));
  robot.belief = believes ? { mapFromBase: sim.poseAt(believes), odomFromBase: IDENTITY } : undefined;
  robot.look = (seen = world) => {
    const { points } = sim.laserSweep(seen, compose(robot.mapFromBase, MOUNT), robot.random, laser);
    return robot.see({ points, isLaser: true, scanFromBase: invert(MOUNT) });
  };
  robot.stand = async (seconds, seen) => {
    for (const endS = robot.nowS + seconds - 0.01; robot.nowS < endS;) await robot.look(seen);
  };
  robot.drive = async (stances) => {
    for (const next of stances) {
      robot.driveTo(sim.poseAt(next));
      await robot.look();
    }
  };
  return robot;
}

function seedsAreRight(t, { seeds }, count) {
  t.equal(seeds.length, count, "the number of seeds");
  for (const { mapFromBase, truth } of seeds) {
    const error = separation(mapFromBase, truth);
    t.ok(error.metres < 0.15 && error.degrees < 3, "the seed is where the robot is", error);
  }
}

t.test("a kidnapped robot is seeded once, after the wait", async (t) => {
  const robot = robotAt(here);
  await robot.stand(5);
  robot.kidnapTo(sim.poseAt(there));
  await robot.stand(1.8);
  t.equal(robot.results.length, 0);
  await robot.stand(8);
  t.equal(robot.results.length, 1);
  seedsAreRight(t, robot, 1);
  t.equal(robot.recovery.state, "tracking");
});

t.test("the seed allows for motion during the search", async (t) => {
  const robot = robotAt(here, { believes: false });
  await robot.look();
  t.equal(robot.results.length, 1, "with no pose, the first scan is searched");
  await robot.drive(sim.turnTo(here, here.yawRad + 1.5, { stepDeg: 10 }));
  seedsAreRight(t, robot, 1);
  t.ok(separation(robot.seeds[0].truth, sim.poseAt(here)).degrees > 40);
});

t.test("seeds repeat until a late localizer agrees, with no further search", async (t) => {
  const robot = robotAt(here, { believes: false });
  robot.isListening = false;
  await robot.stand(4.8);
  seedsAreRight(t, robot, 4);
  robot.isListening = true;
  await robot.stand(10);
  t.same([robot.seeds.length, robot.results.length, robot.recovery.state], [5, 1, "tracking"]);
});

t.test("a pose that was overtaken by another kidnapping is never seeded", async (t) => {
  const robot = robotAt(here, { believes: there });
  while (robot.results.length === 0) await robot.look();
  robot.kidnapTo(sim.poseAt(elsewhere));
  await robot.stand(8);
  seedsAreRight(t, robot, 1);
});

t.test("nor is one that still half fits, after a push along the walls", async (t) => {
  const world = sim.furnishedRoom(1);
  const map = await flatMapOf(world);
  const start = sim.freeStance(world, seededRandom(1));
  const shareAfter = (stance) => {
    const { points } = sim.laserSweep(world, compose(sim.poseAt(stance), MOUNT), seededRandom(1));
    return map.fitAt(points, compose(sim.poseAt(start), { ...MOUNT, translation: [0.1, 0, 0] })).inlierFraction;
  };
  const pushes = [0.4, 0.3].flatMap((metres) =>
    [0, 1, 2, 3].map((quarter) => ({
      ...start,
      xM: start.xM + metres * Math.cos((quarter * Math.PI) / 2),
      yM: start.yM + metres * Math.sin((quarter * Math.PI) / 2),
    })),
  );
  const pushed = pushes.find((stance) => shareAfter(stance) > 0.55 && shareAfter(stance) < 0.75);
  const robot = robotAt(start, { world, map, believes: false });
  await robot.look();
  robot.kidnapTo(sim.poseAt(pushed));
  await robot.stand(8);
  seedsAreRight(t, robot, 1);
});

t.test("a crowd causes searches, but no reset", async (t) => {
  const robot = robotAt(here);
  const ring = [0, 1, 2].flatMap((i) =>
    sim.person({ xM: here.xM + 0.4 * Math.cos(i), yM: here.yM + 0.4 * Math.sin(i), yawRad: i }),
  );
  const crowded = sim.withSolids(building, ring);
  await robot.stand(1.5, crowded);
  await robot.stand(3);
  t.equal(robot.results.length, 0, "none for people who pass");
  await robot.stand(12, crowded);
  t.ok(robot.results.length >= 1 && robot.results.length <= 3, "a few for people who stay");
  await robot.stand(3);
  t.same([robot.seeds, robot.recovery.state], [[], "tracking"]);
});

t.test("a covered sensor is no evidence", async (t) => {
  const robot = robotAt(here);
  const cloth = Float64Array.from({ length: 900 }, (_, i) => [Math.cos(i), Math.sin(i - 1), 0][i % 3] * 0.12);
  for (let i = 0; i < 50; i++) await robot.see({ points: cloth, isLaser: true });
  t.ok(robot.recovery.isCovered);
  await robot.stand(1);
  t.same([robot.results, robot.recovery.isCovered], [[], false]);
});

t.test("a pose that fits again ends the search for it", async (t) => {
  const robot = robotAt(here, { believes: there });
  robot.searchS = () => 5;
  await robot.stand(3);
  t.equal(robot.recovery.state, "lost");
  robot.belief = { mapFromBase: sim.poseAt(here), odomFromBase: robot.odomFromBase };
  await robot.stand(8);
  t.same([robot.seeds, robot.recovery.state], [[], "tracking"]);
});

t.test("a bag that starts again is watched afresh", async (t) => {
  const robot = robotAt(here, { believes: false });
  robot.nowS = 100;
  robot.isListening = false;
  await robot.stand(1.6);
  robot.nowS = 0;
  await robot.stand(1.6);
  seedsAreRight(t, robot, 2);
});

// One more post is a small share of the merged cloud, so a lead takes a longer drive.
for (const [lead, steps] of [
  [0, 36],
  ["auto", 64],
]) {
  t.test(`views that are each ambiguous are merged until they are unique, with the lead ${lead}`, async (t) => {
    // Like posts along a wall. The short laser sees one at a time, and only their spacing tells them apart.
    const posts = [-8, -3.5, 2.5].map((x) => sim.box([x, 0.75, 0], [0.6, 0.5, 2]));
    const world = sim.withSolids(sim.bareCorridor(24, 2), posts);
    const start = { xM: -8, yM: -0.3, yawRad: 0 };
    const robot = robotAt(start, {
      world,
      map: await flatMapOf(world),
      believes: false,
      laser: { maxRangeM: 2 },
      settings: { lead },
    });
    await robot.stand(3);
    t.match(robot.results, [{ verdict: "ambiguous" }]);
    t.equal(robot.results.length, 1, "standing still gives nothing new to search with");
    await robot.drive(Array.from({ length: steps }, (_, i) => ({ ...start, xM: -8 + 0.2 * (i + 1) })));
    const { verdict, certificate } = robot.results.at(-1);
    t.ok(verdict === "unique" && certificate.scansMerged > 5);
    seedsAreRight(t, robot, 1);
  });
}

t.test("twin rooms are never seeded", async (t) => {
  const world = sim.twinRooms(1);
  const stance = sim.freeStance(world, seededRandom(1));
  const robot = robotAt(stance, { world, map: await flatMapOf(world), believes: false });
  await robot.drive(sim.turnTo(stance, stance.yawRad + 3, { stepDeg: 10 }));
  t.ok(robot.results.at(-1).certificate.scansMerged > 1);
  t.same([robot.seeds, robot.recovery.state], [[], "lost"]);
});
