import t from "tap";
import { gridOf, laser } from "../../../bench/support/sensors.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { FURNISHINGS } from "../../../dist/dev/simulation/building.js";
import { furnish } from "../../../dist/dev/simulation/furnishing.js";
import * as sim from "../../../dist/dev/simulation/index.js";
import { solidsOf } from "../../../dist/dev/simulation/world.js";
import { isInEllipse } from "../../../bench/support/follow-score.js";
import {
  always,
  building,
  getsTracked,
  isTracking,
  neverWrong,
  opened,
  roam,
  stanceIn,
  staysTracked,
  trackedRobotAt,
} from "./robots.js";

const map = await opened(gridOf(building));
const here = stanceIn(0);
const BRISK = { stepM: 0.1, stepDeg: 9 };
const driveTo = (followed, goal) => followed.drive(sim.drive(followed.robot.world, followed.robot.stance, goal, BRISK));

t.test("a tracked robot stays tracked with no search, and its covariance bears its errors out", async (t) => {
  const followed = await trackedRobotAt(t, map, here);
  const searches = followed.searches.length;
  const rows = await roam(followed, 10);
  staysTracked(t, rows, 0.05);
  t.equal(followed.searches.length, searches);
  t.ok(rows.filter((row) => isInEllipse(row, row.truth)).length >= 0.9 * rows.length);
  always(t, rows, ({ covariance }) => covariance[0] + covariance[7] < 0.1 ** 2, "and not by being wide");
});

t.test("a kidnapping ends `tracking` on the very first scan, and the robot is found again", async (t) => {
  const followed = await trackedRobotAt(t, map, here);
  for (const room of [2, 4, 6, 1]) {
    followed.robot.kidnapTo(stanceIn(room));
    t.not((await followed.step()).state, "tracking", `in the ${building.rooms[room].name}`);
    await getsTracked(t, followed);
  }
});

t.test("a kidnapping between like stretches of a corridor ends `tracking` at once", async (t) => {
  const world = sim.withSolids(sim.bareCorridor(40, 2), [
    sim.box([-19, 0.7, 0], [0.6, 0.5, 2]),
    sim.box([-17.6, -0.8, 0], [0.3, 0.3, 2]),
    sim.box([2, 0.85, 0], [0.3, 0.3, 2]),
  ]);
  const start = { xM: -18, yM: 0, yawRad: 0 };
  const rooms = [{ ...world.rooms[0], max: [-16.5, 1] }];
  const options = { world, rooms, sensor: laser({ maxRangeM: 4 }) };
  const followed = await trackedRobotAt(t, await opened(sim.mapSlice(world, 0.3, 0.05)), start, options);
  await driveTo(followed, start);
  t.ok((await driveTo(followed, { ...start, xM: -11 })).at(-1).isRight);
  followed.robot.kidnapTo({ xM: 1, yM: 0.2, yawRad: 0.1 });
  neverWrong(t, await followed.stand(1));
});

t.test("a robot that leaves the map is carried, and tracked again when it is back", async (t) => {
  const rooms = building.rooms.slice(0, 1);
  const followed = await trackedRobotAt(t, await opened(gridOf(building, rooms)), here, {
    rooms,
    faults: { driftDegPerM: 2 },
  });
  const away = await driveTo(followed, stanceIn(4));
  t.match(away.at(-1), { state: "off_map", reason: /left the map/ });
  const rows = [...away, ...(await driveTo(followed, here))];
  always(t, rows, ({ metres, degrees }) => metres < 0.3 && degrees < 3, "the carried pose stays near the truth");
  await getsTracked(t, followed, { rooms });
});

t.test("it never jumps from an unmapped room to its mapped look-alike", async (t) => {
  const office = { name: "office", min: [0, 2], max: [5, 6.5], heightM: 2.5 };
  const hall = { name: "hall", min: [0, 0], max: [12, 2], heightM: 2.5 };
  const copy = { ...office, name: "copy", min: [6, 2], max: [11, 6.5] };
  const doors = [{ side: "south", atM: 1.5 }];
  const solids = [
    ...sim.roomShell(office, doors),
    ...solidsOf(furnish(office, doors, FURNISHINGS.office, seededRandom(1))),
  ];
  const hallWalls = sim.roomShell(
    hall,
    [1.5, 7.5].map((atM) => ({ side: "north", atM })),
  );
  const world = sim.createWorld([office, copy, hall], [...solids, ...sim.placed(solids, [6, 0]), ...hallWalls]);
  const officeMap = await opened(gridOf(world, [office]));
  const followed = await trackedRobotAt(t, officeMap, stanceIn(0, world), { world, rooms: [office] });
  neverWrong(t, await driveTo(followed, stanceIn(1, world)));
  const inCopy = [...(await followed.stand(4)), ...(await roam(followed, 40, { rooms: [copy], pace: BRISK }))];
  always(t, inCopy, ({ state, metres }) => state === "off_map" && metres < 0.5, "it stays off the map, where it is");
});

t.test("people who crowd round a robot do not move its pose, and it is tracked once they leave", async (t) => {
  const followed = await trackedRobotAt(t, map, here);
  const { xM, yM } = followed.robot.stance;
  const ring = [0, 1, 2].flatMap((i) =>
    sim.person({ xM: xM + 0.4 * Math.cos(i), yM: yM + 0.4 * Math.sin(i), yawRad: i }),
  );
  followed.robot.world = sim.withSolids(building, ring);
  always(t, await followed.stand(6), ({ metres }) => metres < 0.1, "the pose is kept");
  followed.robot.world = building;
  t.ok((await followed.stand(5, isTracking)).at(-1).isRight);
});

t.test("a covered sensor is no evidence", async (t) => {
  const followed = await trackedRobotAt(t, map, here);
  const [searches, { sensor }] = [followed.searches.length, followed.robot];
  const cloth = Float64Array.from({ length: 900 }, (_, i) => [Math.cos(i), Math.sin(i - 1), 0][i % 3] * 0.12);
  for (const points of [cloth, new Float32Array(0), new Float32Array(900).fill(NaN)]) {
    followed.robot.sensor = { ...sensor, sense: () => ({ points }) };
    const rows = await followed.stand(3);
    always(t, rows, (row) => row.isCovered && !isTracking(row) && row.metres < 0.1, "the pose is kept, unchecked");
    t.match(rows.at(-1), { reason: /Uncover/, agreement: undefined });
  }
  followed.robot.sensor = sensor;
  t.match((await followed.stand(2, isTracking)).at(-1), { isRight: true, isCovered: false });
  t.equal(followed.searches.length, searches);
});

t.test("a kidnapping under a cover is noticed", async (t) => {
  const followed = await trackedRobotAt(t, map, here);
  followed.robot.sensor = laser({ maxRangeM: 0.11 });
  await followed.stand(1);
  followed.robot.sensor = laser();
  followed.robot.kidnapTo(stanceIn(2));
  await getsTracked(t, followed);
});

t.test("when time jumps back, nothing is tracked until it is confirmed afresh", async (t) => {
  for (const room of [undefined, 2]) {
    const followed = await trackedRobotAt(t, map, here);
    followed.robot.nowS -= 100;
    if (room) followed.robot.kidnapTo(stanceIn(room));
    t.not((await followed.step()).state, "tracking");
    await getsTracked(t, followed);
  }
});

t.test("minTrackingFraction sets how many rays may go through furniture that is gone", async (t) => {
  const followed = await trackedRobotAt(t, map, here);
  const { robot, follower } = followed;
  // One piece at a time, since a sudden change may be a kidnapping.
  for (const { solids } of building.interiors[0].pieces) {
    robot.world = sim.createWorld(
      building.rooms,
      robot.world.solids.filter((solid) => !solids.includes(solid)),
    );
    if ((await followed.stand(1)).at(-1).agreement.throughWall > 0.04) break;
  }
  staysTracked(t, await followed.stand(1));
  follower.configure({ minTrackingFraction: 0.99 });
  t.match((await followed.stand(0.5)).at(-1), { state: "confirming", reason: /through mapped walls/ });
  follower.configure({ minTrackingFraction: 0.6 });
  t.ok((await followed.stand(2)).at(-1).isRight);
});

t.test("lostAfterS sets how long a kidnapped robot waits for its search", async (t) => {
  for (const lostAfterS of [2, 5]) {
    const followed = await trackedRobotAt(t, map, here, { options: { lostAfterS } });
    followed.searches.length = 0;
    followed.robot.kidnapTo(stanceIn(2));
    await followed.stand(lostAfterS - 0.5);
    t.equal(followed.searches.length, 0);
    await followed.stand(1);
    t.equal(followed.searches.length, 1);
  }
});

t.test("in a bare corridor the covariance grows along it only", async (t) => {
  const world = sim.withSolids(sim.bareCorridor(40, 2), [
    sim.box([-19, 0.7, 0], [0.6, 0.5, 2]),
    sim.box([-17.6, -0.8, 0], [0.3, 0.3, 2]),
  ]);
  const start = { xM: -18, yM: 0, yawRad: 0 };
  const corridorMap = await opened(sim.mapSlice(world, 0.3, 0.05));
  const rooms = [{ ...world.rooms[0], max: [-16.5, 1] }];
  const followed = await trackedRobotAt(t, corridorMap, start, { world, rooms, sensor: laser({ maxRangeM: 4 }) });
  const [near, far] = [(await driveTo(followed, start)).at(-1), (await driveTo(followed, { ...start, xM: -3 })).at(-1)];
  t.ok(far.covariance[0] > 9 * near.covariance[0], "along", { near: near.covariance[0], far: far.covariance[0] });
  t.ok(far.covariance[7] < 2 * near.covariance[7], "across");
  t.ok(isInEllipse(far, far.truth), "and holds the truth", { metres: far.metres });
});
