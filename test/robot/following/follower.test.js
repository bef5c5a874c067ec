import t from "tap";
import { gridOf, laser, lidar } from "../../../bench/support/sensors.js";
import { SimulatedRobot } from "../../../bench/support/simulated-robot.js";
import { IDENTITY } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { Follower, InputError } from "../../../dist/index.js";
import * as sim from "../../../dist/dev/simulation/index.js";
import { opened, roam, stanceIn, staysTracked, trackedRobotAt } from "./robots.js";

const world = sim.furnishedRoom(1);
const map = await opened(gridOf(world));
const here = stanceIn(0, world);
const STRETCHED = { ...IDENTITY, rotation: [2, 0, 0, 0, 1, 0, 0, 0, 1] };
const NOWHERE = { ...IDENTITY, translation: [NaN, 0, 0] };

function refuses(t, work, cause) {
  const error = t.throws(work, cause, `${cause}`);
  t.type(error, InputError);
}

t.test("bad options are refused by name", async (t) => {
  refuses(t, () => new Follower({ map: map.map }), /loadMap or openMap/);
  for (const [options, cause] of [
    [{ minTrackingFraction: 80 }, /minTrackingFraction.*0 to 1.*80/],
    [{ lostAfterS: NaN }, /lostAfterS/],
    [{ lostAfterS: "2" }, /lostAfterS/],
    [{ minHeightM: 1, maxHeightM: 0.5 }, /maxHeightM.*above minHeightM/],
    [{ cutoffM: -1 }, /cutoffM/],
    [{ lostAfter: 2 }, /lostAfter/],
  ]) {
    refuses(t, () => new Follower(map, options), cause);
    refuses(t, () => new Follower(map).configure(options), cause);
  }
});

t.test("a bad scan or suggestion is refused by name, and a tracked robot loses nothing", async (t) => {
  const followed = await trackedRobotAt(t, map, here, { world });
  const { follower, robot } = followed;
  const { scan } = robot.step();
  for (const [change, cause] of [
    [{ stampS: NaN }, /stampS/],
    [{ stampS: undefined }, /stampS/],
    [{ points: [1, 2, 3] }, /Float32Array/],
    [{ points: new Float32Array(4) }, /4 numbers/],
    [{ points: new Float32Array(4), stampS: -100 }, /4 numbers/],
    [{ pointTimesS: [0] }, /360 points and 1 pointTimesS/],
    [{ baseFromScan: STRETCHED }, /baseFromScan/],
    [{ odomFromBase: NOWHERE }, /odomFromBase/],
    [{ up: [0, 0, 0] }, /\bup\b/],
    [{ up: [NaN, 0, 1] }, /\bup\b/],
  ]) {
    refuses(t, () => follower.observe({ ...scan, ...change }), cause);
  }
  refuses(t, () => follower.suggest(NOWHERE), /suggested pose/);
  staysTracked(t, await roam(followed, 1));
});

t.test("a cloud with no vertical is refused in a flat map", async (t) => {
  const { stampS, points } = new SimulatedRobot(world, lidar({ beams: 60 }), here, seededRandom(1)).step().scan;
  refuses(t, () => new Follower(map).observe({ stampS, points }), /vertical/);
});

t.test("a repeated stamp, a gap and times that are no numbers are lived with", async (t) => {
  const followed = await trackedRobotAt(t, map, here, { world, sensor: laser(), isSkewed: true });
  const { robot } = followed;
  await followed.stand(0.5);
  const frame = robot.step();
  staysTracked(t, [await followed.take(frame), await followed.take(frame)]);
  robot.nowS += 30;
  staysTracked(t, await followed.stand(0.5));
  const spoilt = robot.step();
  spoilt.scan.pointTimesS.fill(NaN, 0, 100).fill(Infinity, 100, 110);
  staysTracked(t, [await followed.take(spoilt), ...(await roam(followed, 0.5))]);
});
