import t from "tap";
import { RAY } from "../../dist/core/certificate/result.js";
import { openMap } from "../../dist/core/engine/open-map.js";
import { IDENTITY } from "../../dist/core/geometry/pose.js";
import { LocateReport } from "../../dist/report/locate-report.js";
import { unpackPoints } from "../../dist/report/packed-points.js";

const grid = (side, stepM) =>
  Float64Array.from({ length: 3 * side ** 2 }, (_, i) => stepM * [((i / 3) | 0) % side, (i / 3 / side) | 0, 0][i % 3]);

async function openFloor(t, options) {
  const localizer = await openMap(grid(40, 0.1), { threads: 1, cutoffM: 0.4, singleUse: true, ...options });
  t.teardown(() => localizer.close());
  return localizer;
}

t.test("residuals are those of the usable points at each pose, in metres whatever the scan's unit", async (t) => {
  const localizer = await openFloor(t, { scanScale: 0.001 });
  const scanMm = Float32Array.of(1000, 1000, 0, NaN, 0, 0, 0, 0, 0, 2000, 1000, 100, 1000, 2000, 900);
  const located = await localizer.locate(scanMm, { timeoutS: 0.05 });
  const lifted = { mapFromScan: { ...IDENTITY, translation: [0, 0, 0.08] }, cost: 1 };
  const report = new LocateReport("floor", { scanScale: 0.001 });
  report.add("scan", scanMm, { ...located, mapFromScan: IDENTITY, alternatives: [lifted] });

  const { points, placements } = report.data(localizer).rows[0].detail;
  const residuals = placements.map((placement) => [...Buffer.from(placement.residuals, "base64")]);
  t.strictSame(residuals, [
    [0, 64, 255],
    [51, 115, 255],
  ]);
  t.strictSame(
    [...unpackPoints(points)].map((metres) => Math.round(10 * metres)),
    [10, 10, 0, 20, 10, 1, 10, 20, 9],
  );
});

t.test("a long run lists every scan, stays small, and keeps a rare verdict in full", async (t) => {
  const localizer = await openFloor(t);
  const scan = grid(100, 0.02);
  const result = { ...(await localizer.locate(scan, { signal: AbortSignal.abort() })), alternatives: [] };
  const report = new LocateReport("floor");
  for (let i = 0; i < 1000; i++) report.add(`${i}`, scan, { ...result, verdict: i === 777 ? "no_match" : "unique" });

  const data = report.data(localizer);
  const inFull = data.rows.filter(({ detail }) => detail).map(({ name }) => Number(name));
  t.equal(data.rows.length, 1000);
  t.ok(inFull.length > 32 && inFull.length <= 65, `${inFull.length} in full`);
  t.ok(inFull.includes(0) && inFull.includes(777) && inFull.at(-1) > 950);
  t.ok(JSON.stringify(data).length < 2e6);
});

t.test("rays take their bytes from the scans' share, even when all go through walls at many poses", async (t) => {
  const localizer = await openFloor(t);
  const scan = grid(100, 0.02);
  const located = await localizer.locate(scan, { signal: AbortSignal.abort() });
  const rayCount = located.sample.length / 3;
  const detailsWith = (rayTrace) => {
    const report = new LocateReport("floor");
    const alternatives = Array(8).fill({ mapFromScan: IDENTITY, cost: 1, rayTrace });
    for (let i = 0; i < 64; i++) report.add(`${i}`, scan, { ...located, rayTrace, alternatives });
    return report.data(localizer).rows.map(({ detail }) => detail);
  };
  const plain = detailsWith(undefined);
  const traced = detailsWith({
    kinds: new Uint8Array(rayCount).fill(RAY.throughWall),
    wallRangesM: new Float64Array(rayCount).fill(0.01),
  });
  t.ok(plain.every(({ placements }) => placements.every(({ rays }) => rays === undefined)));
  t.match(traced[63].placements[8].rays.groups[0].label, new RegExp(`^${rayCount} rays through a wall \\(\\d+ drawn`));
  const [plainBytes, tracedBytes] = [plain, traced].map((details) => JSON.stringify(details).length);
  t.ok(tracedBytes < 1.1 * plainBytes && tracedBytes < 2e6, `${tracedBytes} bytes against ${plainBytes}`);
});
