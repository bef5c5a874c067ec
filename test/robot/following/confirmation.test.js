import t from "tap";
import { RoughLocalizer } from "../../../bench/support/rough-localizer.js";
import { gridOf, laser } from "../../../bench/support/sensors.js";
import { separation } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import * as sim from "../../../dist/dev/simulation/index.js";
import { always, building, getsTracked, isTracking, neverWrong, opened, roam, robotAt, stanceIn } from "./robots.js";

const map = await opened(gridOf(building));
const [here, there, elsewhere] = [0, 2, 4].map((room) => stanceIn(room));
const isPlaced = ({ state }) => state !== "searching";

t.test("one unique scan does not seed a moving robot, and driving on does", async (t) => {
  const followed = robotAt(t, map, here, { other: new RoughLocalizer(seededRandom(1)) });
  const rows = await roam(followed, 10, { isDone: isPlaced });
  t.match(rows[0], { state: "searching", mapFromBase: undefined, places: { length: 0 } });
  t.match(followed.searches, [{ verdict: "unique" }]);
  t.match(rows.at(-1), { state: "confirming", reason: /move/ });
  t.same(followed.seeds, []);
  await getsTracked(t, followed);
  t.equal(followed.seeds.length, 1);
});

t.test("a standing robot with an overwhelming lead is believed", async (t) => {
  const rows = await robotAt(t, map, here).stand(15, isTracking);
  t.ok(rows.at(-1).isRight);
});

t.test("a search's answer allows for the motion since its scan", async (t) => {
  const followed = robotAt(t, map, here, { secondsOf: () => 1 });
  const placed = (await followed.drive(sim.turnTo(here, here.yawRad + 3), isPlaced)).at(-1);
  t.ok(separation(placed.truth, sim.poseAt(here)).degrees > 40);
  t.ok(placed.metres < 0.1 && placed.degrees < 2);
});

t.test("an answer that was overtaken by a kidnapping is never tracked", async (t) => {
  const followed = robotAt(t, map, here);
  await followed.stand(0.3);
  followed.robot.kidnapTo(elsewhere);
  await getsTracked(t, followed);
});

t.test("nor is one that still half fits, after a push along the walls", async (t) => {
  const world = sim.furnishedRoom(1);
  const [roomMap, start] = [await opened(gridOf(world)), stanceIn(0, world)];
  for (const [dx, dy] of [
    [0.35, 0],
    [0, 0.35],
  ]) {
    const followed = robotAt(t, roomMap, start, { world });
    await followed.step();
    followed.robot.kidnapTo({
      ...start,
      xM: start.xM - Math.sign(start.xM) * dx,
      yM: start.yM - Math.sign(start.yM) * dy,
    });
    await getsTracked(t, followed);
  }
});

t.test("twin rooms are both held, and never tracked", async (t) => {
  const world = sim.twinRooms(1);
  const followed = robotAt(t, await opened(sim.mapSlice(world, 0.3, 0.05)), stanceIn(0, world), { world });
  const rows = [...(await followed.stand(4)), ...(await roam(followed, 15, { rooms: [world.rooms[0]] }))];
  always(t, rows, (row) => !isTracking(row), "it never tracks");
  const { state, places, truth, reason } = rows.at(-1);
  t.match({ state, reason }, { state: "confirming", reason: /move/ });
  for (const awayM of [0, 6])
    t.ok(
      places.some((place) => Math.abs(separation(place, truth).metres - awayM) < 0.1),
      `a place ${awayM} m away`,
    );
});

t.test("a robot that wakes in an unmapped room is not tracked in a mapped one of the same size", async (t) => {
  const world = sim.furnishedRoom(2);
  const followed = robotAt(t, await opened(gridOf(sim.furnishedRoom(1))), stanceIn(0, world), { world });
  const rows = [...(await followed.stand(3)), ...(await roam(followed, 15))];
  t.ok(followed.searches.length > 1);
  always(t, rows, (row) => !isTracking(row), "it never tracks");
});

t.test("views that are each ambiguous are merged until they are unique", async (t) => {
  // Like posts along a wall. The short laser sees one at a time, and only their spacing tells them apart.
  const posts = [-8, -3.5, 2.5, 5.5].map((x) => sim.box([x, 0.75, 0], [0.6, 0.5, 2]));
  const world = sim.withSolids(sim.bareCorridor(24, 2), posts);
  const start = { xM: -8, yM: -0.3, yawRad: 0 };
  const corridorMap = await opened(sim.mapSlice(world, 0.3, 0.05));
  const followed = robotAt(t, corridorMap, start, { world, sensor: laser({ maxRangeM: 2 }) });
  always(t, await followed.stand(2), (row) => !isTracking(row), "one post is not enough");
  t.same(
    followed.searches.map(({ verdict }) => verdict),
    ["ambiguous"],
    "and standing gives nothing new to search with",
  );
  const onward = Array.from({ length: 190 }, (_, i) => ({ ...start, xM: -8 + 0.1 * (i + 1) }));
  t.ok((await followed.drive(onward, isTracking)).at(-1).isRight);
  t.ok(followed.searches.some(({ verdict, certificate }) => verdict === "unique" && certificate.scansMerged > 1));
});

t.test("a right suggestion is held from the first scan, refitted, and not trusted unchecked", async (t) => {
  const followed = robotAt(t, map, here);
  followed.follower.suggest(sim.poseAt({ xM: here.xM + 0.2, yM: here.yM - 0.1, yawRad: here.yawRad + 0.1 }));
  const first = await followed.step();
  t.equal(first.state, "confirming");
  t.ok(first.metres < 0.05 && first.degrees < 1);
  await getsTracked(t, followed);
});

t.test("a wrong suggestion is never tracked, and does not unsettle a tracked robot", async (t) => {
  const followed = robotAt(t, map, here);
  followed.follower.suggest(sim.poseAt(there));
  neverWrong(t, await getsTracked(t, followed));
  followed.follower.suggest(sim.poseAt(there));
  always(t, await roam(followed, 2), ({ isRight, places }) => isRight && places.length === 1, "it stays where it is");
});

t.test("a standing robot is still believed when its map is redrawn during the second proof", async (t) => {
  const followed = robotAt(t, map, here, { secondsOf: () => 1 });
  await followed.stand(5, () => followed.searches.length === 2);
  t.equal(followed.follower.status.state, "confirming");
  followed.follower.redraw(map);
  t.ok((await followed.stand(5, isTracking)).at(-1).isRight);
});
