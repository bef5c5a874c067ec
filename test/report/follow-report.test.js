import t from "tap";
import { IDENTITY } from "../../dist/core/geometry/pose.js";
import { seededRandom } from "../../dist/core/geometry/random.js";
import { FollowReport } from "../../dist/report/follow-report.js";
import { unpackPoints } from "../../dist/report/packed-points.js";
import { bareRoom, mapCloud, mapSlice } from "../../dist/dev/simulation/index.js";

const at = (x, z = 0) => ({ ...IDENTITY, translation: [x, 0, z] });
const statusAt = (stampS, state, mapFromBase) => ({
  stampS,
  state,
  mapFromBase,
  places: [mapFromBase],
  reason: "Because.",
});

t.test("an hour of dense clouds stays small, and keeps a state that lasted one scan", async (t) => {
  const random = seededRandom(1);
  const points = Float32Array.from({ length: 30_000 }, () => 20 * random() - 10);
  const report = new FollowReport("bag", "map");
  for (let i = 0; i < 36_000; i++)
    report.add({ stampS: i / 10, points }, statusAt(i / 10, i === 12_345 ? "off_map" : "tracking", at(i / 100)));
  const data = await report.dataIn(mapCloud(bareRoom(), 0.2));
  t.ok(JSON.stringify(data).length < 4.5e6);
  t.strictSame(data.tally, [
    ["tracking", 35_999],
    ["off_map", 1],
  ]);
  for (const steps of [data.path, data.moments]) {
    const changes = steps.filter(({ state }, i) => state !== steps[i - 1]?.state);
    t.strictSame(
      [...changes, steps.at(-1)].map(({ atS }) => atS),
      [0, 1234.5, 1234.6, 3599.9],
    );
  }
});

t.test("a scan is drawn in metres at its pose, as a flat map sees it, and time never falls", async (t) => {
  const report = new FollowReport("bag", "map", { scanScale: 0.001 });
  const points = Float32Array.of(1000, 0, 0, 2000, 0, 1000, NaN, 0, 0);
  for (const stampS of [50, 51, 0])
    report.add({ stampS, points, baseFromScan: at(0.5, 0.3) }, statusAt(stampS, "tracking", at(2)));
  report.add({ stampS: 1, points: new Float32Array(0) }, statusAt(1, "tracking", at(2)));
  const { moments } = await report.dataIn(mapSlice(bareRoom(), 0.3, 0.05));
  t.strictSame(
    moments.map(({ atS }) => atS),
    [0, 1, 2, 3],
  );
  t.strictSame(
    [...unpackPoints(moments[0].points)].map((metres) => metres.toFixed(2)),
    ["3.50", "0.00", "0.30"],
  );
  t.equal(moments[3].points, undefined);
});
