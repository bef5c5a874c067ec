// How the search responds: to threads, a stream, a larger scan, a deadline and a cancellation.
import { setTimeout } from "node:timers/promises";
import { decodePointCloud2 } from "../dist/io/formats/messages/point-cloud2.js";
import { gaussian, seededRandom } from "../dist/core/geometry/random.js";
import { loadMap } from "../dist/index.js";
import { readScene } from "./support/scenes.js";
import { figure, median, printTable } from "./support/table.js";

const scene = await readScene("kitchen");
if (!scene) process.exit(0);
const localizer = await loadMap(scene.mapFile, { maxTiltDeg: 1 });
const some = scene.scans.filter((_, i) => i % 3 === 0);
const rows = [];
const report = (what, value) => rows.push({ "On `kitchen`": what, Measured: value });

async function eachScan(scans, measure) {
  const values = [];
  for (const scan of scans) values.push(await measure(scan));
  return values;
}

async function timed(work) {
  const startMs = performance.now();
  await work();
  return performance.now() - startMs;
}

const verdictS = async (points, options) =>
  (await localizer.locate(points, { tolerance: "100%", ...options })).seconds.toVerdict;

const byThreads = await eachScan(some, async ({ points }) => [
  await verdictS(points, { threads: 1 }),
  await verdictS(points, { threads: 2 }),
]);
const speedUp = median(byThreads.filter(([oneS]) => oneS > 0.1).map(([oneS, twoS]) => oneS / twoS));
report("Two threads against one, `full`, proofs over 0.1 s", `${figure(speedUp, 3)} times as fast`);

let last;
const streamMs = await timed(() =>
  eachScan(scene.scans, async ({ points, up }) => {
    last = (await localizer.locate(points, { up, guesses: last && [last] })).mapFromScan;
  }),
);
report(
  "A stream, `upright`, with the default gap closed",
  `${figure((1000 * scene.scans.length) / streamMs)} scans a second`,
);
const verdictsMs = await timed(() => eachScan(scene.scans, ({ points, up }) => verdictS(points, { up })));
report("A stream, `upright`, `tolerance` 100%", `${figure((1000 * scene.scans.length) / verdictsMs)} scans a second`);

/** The scan's points over and over, each copy with a millimetre of noise. */
function grown(points, count) {
  const random = seededRandom(1);
  return Float32Array.from({ length: 3 * count }, (_, i) => points[i % points.length] + 0.001 * gaussian(random));
}

const growth = await eachScan(
  some,
  async ({ points, up }) =>
    (await verdictS(grown(points, (10 * points.length) / 3), { up })) / (await verdictS(points, { up })),
);
report("A scan of ten times the points, `upright`", `${figure(median(growth))} times as long`);

const fields = ["x", "y", "z"].map((name, axis) => ({ name, offset: 4 * axis, datatype: 7, count: 1 }));
const intakeMs = await eachScan(some, ({ points }) => {
  const xyz = grown(points, 640 * 480);
  const padded = Float32Array.from({ length: 4 * 640 * 480 }, (_, i) => xyz[3 * (i >> 2) + (i & 3)]);
  const cloud = {
    height: 480,
    width: 640,
    fields,
    is_bigendian: false,
    point_step: 16,
    row_step: 16 * 640,
    data: new Uint8Array(padded.buffer),
  };
  return timed(() => localizer.locate(decodePointCloud2(cloud), { signal: AbortSignal.abort() }));
});
report("A 640 x 480 cloud decoded, handed over and sampled", `${figure(median(intakeMs))} ms`);

const endless = { tolerance: 0 };
const lateMs = await eachScan(
  some,
  async ({ points }) => (await timed(() => localizer.locate(points, { ...endless, timeoutS: 0.3 }))) - 300,
);
report("Latest answer after a deadline", `${figure(Math.max(...lateMs))} ms`);
const cancelMs = await eachScan(some, async ({ points }) => {
  const controller = new AbortController();
  const result = localizer.locate(points, { ...endless, signal: controller.signal });
  await setTimeout(300);
  controller.abort();
  return timed(() => result);
});
report("Latest answer after a cancellation", `${figure(Math.max(...cancelMs))} ms`);

await setTimeout(500);
const before = process.cpuUsage();
await setTimeout(2000);
const { user, system } = process.cpuUsage(before);
report("CPU while idle", `${((user + system) / 20_000).toFixed(2)}% of one core`);
await localizer.close();
printTable(rows);
