import t from "tap";
import { RoughLocalizer } from "../../../bench/support/rough-localizer.js";
import { gridOf, laser } from "../../../bench/support/sensors.js";
import { RECOVERY_RULES } from "../../../dist/robot/following/rules.js";
import { IDENTITY, separation } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import * as sim from "../../../dist/dev/simulation/index.js";
import { always, building, getsTracked, opened, roam, robotAt, stanceIn } from "./robots.js";

const map = await opened(gridOf(building));
const [here, there] = [0, 2].map((room) => stanceIn(room));
const isHealthy = ({ health }) => health === "healthy";

/** A robot that stands `here`, beside a localizer that starts at `believed`. */
function robotThatBelieves(t, believed, { rules, ...options } = {}) {
  const other = new RoughLocalizer(seededRandom(1));
  if (believed) other.seed(sim.poseAt(believed), IDENTITY);
  return robotAt(t, map, here, { other, rules: { ...RECOVERY_RULES, ...rules }, ...options });
}

function seedsAreRight(t, { seeds }, count) {
  t.equal(seeds.length, count, "the number of seeds");
  for (const { mapFromBase, truth } of seeds) {
    const error = separation(mapFromBase, truth);
    t.ok(error.metres < 0.1 && error.degrees < 2, "the seed is where the robot is", error);
  }
}

const misplace = ({ other, robot }) => other.seed(sim.poseAt(there), robot.wheels.odomFromBase);

t.test("a rough localizer among people is never reset", async (t) => {
  const crowd = sim.crowd(building, 12, seededRandom(3));
  const followed = robotThatBelieves(t, here, { crowd, faults: { driftDegPerM: 1 } });
  const rows = await roam(followed, 40);
  t.ok(
    rows.some(({ belief, truth }) => separation(belief, truth).metres > 0.25),
    "it is rough",
  );
  always(t, rows, ({ health }) => health !== "lost", "and never lost");
  t.same(followed.seeds, []);
});

t.test("a kidnapped one is seeded once, and is healthy again", async (t) => {
  const followed = robotThatBelieves(t, here);
  await getsTracked(t, followed);
  followed.robot.kidnapTo(there);
  await getsTracked(t, followed);
  t.ok(isHealthy((await roam(followed, 5)).at(-1)));
  seedsAreRight(t, followed, 1);
});

t.test("one that strays from a tracked robot is seeded after lostAfterS", async (t) => {
  for (const lostAfterS of [1, 3]) {
    const followed = robotThatBelieves(t, here, { rules: { lostAfterS } });
    await getsTracked(t, followed);
    misplace(followed);
    always(t, await followed.stand(lostAfterS - 0.2), ({ health }) => health === "doubted", "it is only doubted");
    seedsAreRight(t, followed, 0);
    await followed.stand(0.4);
    seedsAreRight(t, followed, 1);
  }
});

t.test("one that comes right by itself is left alone", async (t) => {
  const followed = robotThatBelieves(t, there, { secondsOf: () => 5 });
  t.equal((await followed.stand(3)).at(-1).health, "lost");
  followed.other.seed(sim.poseAt(here), IDENTITY);
  await followed.stand(3);
  t.ok(isHealthy((await getsTracked(t, followed)).at(-1)));
  t.same(followed.seeds, []);
});

t.test(
  "seeds come after seedPeriodS, and then ever more slowly, until a late localizer takes one, with no further search",
  async (t) => {
    for (const seedPeriodS of [0.45, 1.95]) {
      const followed = robotThatBelieves(t, undefined, { rules: { seedPeriodS } });
      followed.other.isListening = false;
      await getsTracked(t, followed);
      const searches = followed.searches.length;
      await followed.stand(7 * seedPeriodS + 0.4);
      seedsAreRight(t, followed, 4);
      const waitsS = followed.seeds.slice(1).map(({ stampS }, i) => stampS - followed.seeds[i].stampS);
      t.ok(
        waitsS.every((waitS, i) => Math.abs(waitS - 2 ** i * seedPeriodS) < 0.11),
        "the waits double",
        { waitsS },
      );
      followed.other.isListening = true;
      t.ok(isHealthy((await followed.stand(8 * seedPeriodS + 3)).at(-1)));
      t.same([followed.seeds.length, followed.searches.length], [5, searches]);
    }
  },
);

t.test("and go on when time jumps back", async (t) => {
  const followed = robotThatBelieves(t, undefined);
  followed.other.isListening = false;
  await getsTracked(t, followed);
  followed.robot.nowS -= 1000;
  await getsTracked(t, followed);
  seedsAreRight(t, followed, 2);
});

t.test("minTrackingFraction is the share that a refit must put on the map", async (t) => {
  const beside = sim.person({ xM: here.xM + 0.5, yM: here.yM, yawRad: 0 });
  for (const [minTrackingFraction, health] of [
    [0.8, "healthy"],
    [1, "lost"],
  ]) {
    const options = { world: sim.withSolids(building, beside), rules: { minTrackingFraction }, secondsOf: () => 100 };
    t.equal((await robotThatBelieves(t, here, options).stand(3)).at(-1).health, health);
  }
});

t.test("a covered sensor says nothing against a localizer", async (t) => {
  const followed = robotThatBelieves(t, here, { sensor: laser({ maxRangeM: 0.11 }) });
  always(t, await followed.stand(5), (row) => row.isCovered && isHealthy(row), "it stays healthy");
  t.same(followed.searches, []);
});
