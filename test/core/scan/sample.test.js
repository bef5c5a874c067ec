import t from "tap";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { openRig, poseScan } from "../../kernel/rig.js";

const random = seededRandom(1);
const rig = openRig([
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 1],
]);
const scatter = (count, place) => Array.from({ length: count }, () => place(random(), random()));
const sampleOf = (scan, options) => {
  const { sampleInScan } = poseScan(rig, scan, options).problem;
  return Array.from({ length: sampleInScan.length / 3 }, (_, i) => [...sampleInScan.subarray(3 * i, 3 * i + 3)]);
};

const floor = scatter(9000, (u, v) => [6 * u, 6 * v, -1]);
const wall = scatter(1000, (u, v) => [7, 2 * u, 2 * v]);

t.test("the sample is 256 distinct points of the scan, and the seed chooses them", async (t) => {
  const scan = [...floor, [NaN, 1, 1], [0, 0, 0], [Infinity, 0, 0]];
  const sample = sampleOf(scan).map(String);
  const allowed = new Set(floor.map(String));
  t.equal(new Set(sample.filter((point) => allowed.has(point))).size, 256);
  t.strictSame(sampleOf(scan).map(String), sample);
  t.notSame(sampleOf(scan, { seed: 2 }).map(String), sample);
});

t.test("a small wall beside a wide floor gets more than its share", async (t) => {
  const onWall = sampleOf([...floor, ...wall]).filter(([x]) => x === 7).length;
  t.ok(onWall > 2 * 25.6 && onWall < 200, `${onWall} of 256, for a tenth of the area`);
});

t.test("lone specks are left out", async (t) => {
  const specks = scatter(10, (u, v) => [6 * u, 6 * v, 2 + 3 * random()]);
  t.notOk(sampleOf([...floor, ...specks]).some(([, , z]) => z > 0));
});

t.test("far returns are left out only under an auto range", async (t) => {
  const scan = [...floor, ...scatter(100, (u, v) => [80, u, v])];
  t.notOk(sampleOf(scan, { maxRangeM: "auto" }).some(([x]) => x === 80));
  t.ok(sampleOf(scan, { maxRangeM: 100 }).some(([x]) => x === 80));
  t.ok(sampleOf(scan, { minRangeM: 2, maxRangeM: 4 }).every((point) => Math.abs(Math.hypot(...point) - 3) <= 1));
});

t.test("a scan without returns is refused with the cause", async (t) => {
  t.throws(() => sampleOf([]), { name: "InputError", message: /no points/ });
  t.throws(
    () =>
      sampleOf([
        [0, 0, 0],
        [NaN, 0, 0],
      ]),
    { name: "InputError", message: /none of the scan's 2 points/ },
  );
  t.throws(() => sampleOf(floor, { maxRangeM: 0.5 }), { name: "InputError", message: /max_range_m/ });
});
