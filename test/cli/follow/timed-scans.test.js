// What a follower is given from troubled bags. No map is needed to see that.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { Placer } from "../../../dist/cli/follow/placer.js";
import { timedScans } from "../../../dist/cli/follow/timed-scans.js";
import { Troubles } from "../../../dist/cli/follow/troubles.js";
import { openBag } from "../../../dist/io/formats/bag/bag.js";
import { IDENTITY } from "../../../dist/core/geometry/pose.js";
import { cloud, recordBag, tf } from "../../io/formats/bag/record-bag.js";
import { inOrder } from "./drive-files.js";

const path = join(t.testdir(), "bag.mcap");
const at = (xM) => ({ ...IDENTITY, translation: [xM, 0, 0] });
const times = (fromS, toS) => Array.from({ length: 2 * (toS - fromS) }, (_, i) => fromS + i / 2);
/** A scan's one point and the odometry both say `xM`, which shows that they belong together. */
const scan = (atS, xM = atS, frame = "lidar") => cloud("/points", atS, [xM, 1, 0], frame);
const wheels = (atS, xM = atS, base = "base_link") => tf("/tf", atS, "odom", base, at(xM));
const mount = (base = "base_link", atS = 0) => tf("/tf_static", atS, base, "lidar", at(0.2));
const drive = (stampsS, fromM = 0) => stampsS.flatMap((atS) => [wheels(atS, fromM + atS), scan(atS, fromM + atS)]);

async function given(content, { startS = 0, durationS = Infinity, ...frames } = {}) {
  writeFileSync(path, Buffer.isBuffer(content) ? content : await recordBag(content));
  const [warnings, rows] = [[], []];
  const warn = (sentence) => warnings.push(sentence);
  const [bag, troubles] = [await openBag(path, warn), new Troubles(path, { warn })];
  const placer = new Placer({ odom: "odom", ...frames }, bag.hasTransformsFor("/points"), troubles);
  for await (const timed of timedScans(bag, "/points", { startS, durationS }, troubles)) {
    const placed = placer.place(timed);
    if (placed)
      rows.push({
        atS: timed.elapsedS,
        xM: timed.points[0],
        odomM: placed.odomFromBase?.translation[0],
        base: placed.baseFrame,
      });
  }
  const lackingS = rows.filter(({ odomM }) => odomM === undefined).map(({ atS }) => atS);
  const mismatched = rows.filter(({ odomM, xM }) => Math.abs(odomM - xM) > 1e-6);
  return { rows, warnings, lackingS, mismatched, xsM: rows.map(({ xM }) => xM) };
}

function tellsOnly(t, { warnings }, ...patterns) {
  t.equal(warnings.length, patterns.length, "the number of warnings", { warnings });
  t.match(warnings, patterns);
}

t.test("a late start reads nothing of the stretch before it", async (t) => {
  const bytes = await recordBag([mount(), ...drive(times(0, 60))]);
  bytes.fill(7, bytes.length >> 3, (bytes.length >> 3) + 600);
  const late = await given(bytes, { startS: 50, durationS: 2 });
  t.hasStrict(late, { xsM: [50, 50.5, 51, 51.5, 52], lackingS: [], mismatched: [] });
  tellsOnly(t, late);
  const whole = await given(bytes);
  tellsOnly(t, whole, /damaged near byte \d+.*passed over/);
  t.ok(whole.rows.length < 120 && whole.xsM.at(-1) === 59.5, "only the damaged chunks are lost");
});

t.test("the span goes by the stamps when the recorder's clock runs at another rate", async (t) => {
  for (const rate of [0.5, 2]) {
    const messages = drive(times(0, 40)).map((message) => ({ ...message, atS: rate * message.atS }));
    t.strictSame((await given([mount(), ...messages], { startS: 30, durationS: 1 })).xsM, [30, 30.5, 31]);
  }
});

for (const lengthS of [5, 30]) {
  for (const clock of ["runs on", "jumps too"]) {
    t.test(`time jumps back by ${lengthS} s, and the recorder's clock ${clock}`, async (t) => {
      const passes = [0, 1, 2].flatMap((pass) =>
        drive(times(0, lengthS), 100 * pass).map((message) => ({
          ...message,
          atS: message.atS + (clock === "runs on" ? pass * lengthS : 0),
        })),
      );
      const whole = await given([mount(), ...passes]);
      t.strictSame(
        whole.rows.map(({ atS }) => atS),
        times(0, 3 * lengthS),
      );
      t.strictSame([whole.mismatched, whole.lackingS], [[], [lengthS, 2 * lengthS]]);
      tellsOnly(t, whole, /Time jumps back/);
      const late = await given([mount(), ...passes], { startS: lengthS + 3, durationS: 1 });
      t.strictSame([late.xsM, late.mismatched, late.lackingS, late.warnings], [[103, 103.5, 104], [], [], []]);
    });
  }
}

t.test("gaps, scans out of order and a second frame are each told once", async (t) => {
  const gaps = await given([mount(), ...drive([...times(0, 3), ...times(10, 13), ...times(30, 33)])]);
  tellsOnly(t, gaps, /gap of 7\.5 s in the scans, until 10\.0 s/);
  t.strictSame([gaps.rows.length, gaps.lackingS], [18, []]);
  tellsOnly(t, await given([mount(), ...drive([0, 1, 0.5, 2, 1.5, 3])]), /steps back by 0\.500 s/);
  const two = await given(
    inOrder(
      mount(),
      drive(times(0, 3)),
      times(0, 3).map((atS) => scan(atS + 0.1, -1, "rear")),
    ),
  );
  tellsOnly(t, two, /both "lidar" and "rear"/);
  t.strictSame(two.xsM, times(0, 3));
});

t.test("a hole in the odometry is not filled in", async (t) => {
  const odometry = [...times(0, 5), ...times(12, 20), ...times(26, 30)].map((atS) => wheels(atS));
  const holed = await given(
    inOrder(
      mount(),
      odometry,
      times(0, 30).map((atS) => scan(atS)),
    ),
  );
  tellsOnly(t, holed, /hole from 5\.0 s on/);
  t.strictSame(holed.lackingS, [...times(5, 12), ...times(20, 26)]);
});

t.test("the base is what TF has", async (t) => {
  const scans = times(0, 6).map((atS) => scan(atS));
  const basesOf = ({ rows }) => [...new Set(rows.map(({ base }) => base))];
  const footprint = await given(
    inOrder(
      mount("base_footprint", 5),
      times(0, 6).map((atS) => wheels(atS, atS, "base_footprint")),
      scans,
    ),
  );
  t.strictSame([basesOf(footprint), footprint.lackingS, footprint.warnings], [["base_footprint"], [], []]);

  tellsOnly(t, await given([mount(), ...scans]), /does not join "odom" and "base_link".*--odom-frame-id/);
  const chassis = inOrder(
    mount("chassis"),
    times(0, 6).map((atS) => wheels(atS, atS, "chassis")),
    scans,
  );
  const sensor = await given(chassis);
  tellsOnly(t, sensor, /the poses are the sensor's.*--base-frame-id/);
  t.strictSame([basesOf(sensor), sensor.rows[0].odomM], [["lidar"], 0.2]);
  t.strictSame(basesOf(await given(chassis, { base: "chassis", insistsOnBase: true })), ["chassis"]);
  const mistyped = await given(chassis, { base: "chasis", insistsOnBase: true });
  tellsOnly(t, mistyped, /Check --base-frame-id/);
  t.strictSame(mistyped.rows, []);

  const late = await given(
    inOrder(
      times(4, 6).map((atS) => tf("/tf", atS, "base_link", "lidar", at(0.2))),
      scans,
    ),
  );
  t.strictSame(basesOf(late), ["lidar", "base_link"]);
  t.match(late.warnings.at(-1), /on TF has "base_link"/);
});
