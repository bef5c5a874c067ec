import t from "tap";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { rotationFromAxisAngle } from "../../../dist/core/geometry/rotation.js";
import { add } from "../../../dist/core/geometry/vector.js";
import { openMap } from "../../../dist/index.js";
import { listOf, scanOf, within } from "../../kernel/scenes.js";
import { assertCertificate, everyFit } from "../solvers/fast/exhaustive.js";
import { TINY_OBJECTIVES, tinyScene } from "../solvers/fast/tiny-scene.js";

const flat = (points) => Float64Array.from(points.flat());
const truth = { rotation: rotationFromAxisAngle([0, 0, 2]), translation: [0.3, -0.2, 0] };

t.test("one thread and several agree with exhaustive search", async (t) => {
  const { points, scan, settings } = tinyScene(seededRandom(1), truth);
  // With radii that hold every pose, the search ends as soon as the gap is closed.
  const everywhere = { radiusM: 100, radiusDeg: 180, minInlierFraction: 0 };
  const localizer = await openMap(flat(points), { ...settings, ...everywhere, threads: 3, timeoutS: 200 });
  t.teardown(() => localizer.close());
  for (const [i, objective] of [...TINY_OBJECTIVES, ...TINY_OBJECTIVES].entries()) {
    const result = await localizer.locate(flat(scan), { ...objective, search: "planar", threads: i < 3 ? 1 : 3 });
    t.ok(result.certificate.optimal, objective.objective);
    t.doesNotThrow(() => assertCertificate(points, result, everyFit(points, result)));
  }
});

t.test("in twin rooms", async (t) => {
  const random = seededRandom(2);
  const room = listOf(60, () => within(random, 1));
  const points = [...room, ...room.map((point) => add(point, [3, 0, 0]))];
  const scan = flat(scanOf(random, room, truth, 40, 0.01));
  const twins = [truth, { ...truth, translation: add(truth.translation, [3, 0, 0]) }];
  const localizer = await openMap(flat(points), { threads: 2, search: "planar", timeoutS: 200 });
  t.teardown(() => localizer.close());
  const check = (t, result) => t.doesNotThrow(() => assertCertificate(points, result, twins));

  await t.test("several threads never lose the twin", async (t) => {
    for (let seed = 1; seed <= 3; seed++) {
      const result = await localizer.locate(scan, { seed, guesses: [truth] });
      t.equal(result.verdict, "ambiguous");
      check(t, result);
    }
  });

  await t.test("a deadline leaves true bounds", async (t) => {
    for (const timeoutS of [1e-6, 0.002, 0.02]) {
      const result = await localizer.locate(scan, { timeoutS, search: "full", guesses: [truth] });
      t.not(result.verdict, "unique");
      check(t, result);
    }
  });

  await t.test("so does a cancellation, before the search or during it", async (t) => {
    const endless = { search: "full", tolerance: 0 };
    const early = await localizer.locate(scan, { ...endless, signal: AbortSignal.abort() });
    t.equal(early.verdict, "undecided");
    check(t, early);
    const stop = new AbortController();
    const late = await localizer.locate(scan, { ...endless, signal: stop.signal, onProgress: () => stop.abort() });
    t.ok(stop.signal.aborted);
    t.match(late.reason, /cancel/i);
    check(t, late);
  });

  await t.test("scans that wait their turn keep their own points, whatever their size and type", async (t) => {
    const scans = [scan.subarray(0, 30), Float32Array.from(scan), scan.subarray(30, 45)];
    const whole = { sampleSize: 40, signal: AbortSignal.abort() };
    const results = await Promise.all(scans.map((points) => localizer.locate(points, whole)));
    t.strictSame(
      results.map(({ sample }) => [...sample].sort()),
      scans.map((points) => [...points].sort()),
    );
  });

  await t.test("one thread and one seed repeat exactly, whatever was searched in between", async (t) => {
    const options = { threads: 1, region: [-1, -1, 1, 1], tolerance: "30%" };
    const run = async () => {
      const { history, ...result } = await localizer.locate(scan, options);
      return { ...result, seconds: undefined, history: history.map((at) => [at.lowerBound, at.upperBound]) };
    };
    await localizer.locate(scan, { ...options, cutoffM: 0.02, timeoutS: 0.05 });
    await localizer.locate(scan, { ...options, objective: "l2", timeoutS: 0.05 });
    const first = await run();
    t.equal(first.verdict, "unique");
    t.strictSame(await run(), first);
  });
});
