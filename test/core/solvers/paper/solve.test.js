import fc from "fast-check";
import t from "tap";
import { invert, separation, transformPoint } from "../../../../dist/core/geometry/pose.js";
import { randomRotation, seededRandom } from "../../../../dist/core/geometry/random.js";
import { rotationFromAxisAngle } from "../../../../dist/core/geometry/rotation.js";
import { add } from "../../../../dist/core/geometry/vector.js";
import { openMap } from "../../../../dist/index.js";
import { RotationSearch } from "../../../../dist/core/solvers/paper/rotation-search.js";
import { bareRoom, laserSweep, mapSlice } from "../../../../dist/dev/simulation/index.js";
import { assertAtMost } from "../../../kernel/brute-force.js";
import { forAll, locateWithin, openRig } from "../../../kernel/rig.js";
import * as S from "../../../kernel/scenes.js";
import { drawDomain } from "../fast/domains.js";
import { assertCertificate, everyFit } from "../fast/exhaustive.js";
import { tinyScene } from "../fast/tiny-scene.js";

/** The least memory gives the smallest transform, which is the quickest to build. */
const PAPER = { solver: "paper", maxMemoryMb: 128 };
const anySearch = fc.constantFrom("planar", "upright", "full");

t.test("the claims hold against exhaustive search, within any limits and wherever the deadline falls", async (t) => {
  const cases = { search: anySearch, objective: S.anyObjective, looks: fc.constantFrom(0, 30, 3000, 20_000) };
  let proved = 0;
  forAll(t, 30, cases, ({ random, search, objective, looks }) => {
    const { limits, mapFromScan } = drawDomain(random, search, S.within(random, 0.5), 0.5);
    const { points, scan, settings } = tinyScene(random, mapFromScan);
    const paperDistances = random() < 0.25 ? "transform" : "kdtree";
    const options = { ...settings, ...objective, ...limits, ...PAPER, paperDistances };
    const result = locateWithin(openRig(points, { cutoffM: 0.2, mapBytes: 5 << 20 }), scan, options, looks);
    assertCertificate(points, result, [mapFromScan, ...everyFit(points, result)]);
    if (result.certificate.rivalLowerBound > 0) proved++;
  });
  t.ok(proved >= 3, "some bounds say something");
});

const OPINIONS = [
  ["planar", { objective: "truncated" }, "transform"],
  ["planar", { objective: "trimmed", trim: 0.2 }, "kdtree"],
  ["upright", { objective: "l2" }, "transform"],
  ["upright", { objective: "truncated" }, "kdtree"],
  ["full", { objective: "l2" }, "transform"],
];
for (const [search, objective, paperDistances] of OPINIONS) {
  t.test(`both solvers prove one pose: ${search}, ${objective.objective}, ${paperDistances}`, async (t) => {
    const random = seededRandom(1);
    const rotation = search === "full" ? randomRotation(random) : rotationFromAxisAngle([0, 0, 2]);
    const truth = { rotation, translation: [0.3, -0.2, 0] };
    const points = S.listOf(8, () => S.within(random, 1));
    const scan = points.map((point) => transformPoint(invert(truth), add(point, S.within(random, 0.05))));
    const options = { ...objective, search, cutoffM: 0.2, radiusM: 0.4, radiusDeg: 30, minInlierFraction: 0.5 };
    const rig = openRig(points, options);
    const results = [{}, { ...PAPER, paperDistances }].map((solver) =>
      locateWithin(rig, scan, { ...options, ...solver }, 5e7),
    );
    for (const [result, other] of [results, results.toReversed()]) {
      t.match(result, { verdict: "unique", certificate: { optimal: true } });
      assertAtMost(result.certificate.lowerBound, other.certificate.upperBound, "one's lower bound");
      assertCertificate(points, result, [truth, other.mapFromScan]);
    }
    const { metres, degrees } = separation(results[0].mapFromScan, results[1].mapFromScan);
    t.ok(metres < 0.05 && degrees < 3, `${metres} m and ${degrees}° apart`);
  });
}

t.test("the transform is built again after the fast solver has used its memory", async (t) => {
  const random = seededRandom(2);
  const points = S.listOf(12, () => S.within(random, 1));
  const scan = points.map((point) => add(point, S.within(random, 0.05)));
  const options = { search: "planar", objective: "l2", cutoffM: 0.2, radiusM: 0.4, minInlierFraction: 0 };
  const rig = openRig(points, options);
  const { arena, arenaBytes } = rig.crew.workspace;
  const byPaper = () => locateWithin(rig, scan, { ...options, ...PAPER }, 5e7).certificate;
  const first = byPaper();
  t.ok(first.rivalLowerBound >= first.bar);
  locateWithin(rig, scan, options, 5e7);
  // Zeros say that the map is far from everywhere.
  rig.heap.bytes.fill(0, arena, arena + arenaBytes);
  t.same(byPaper(), first);
});

t.test("radii that hold every pose leave no rival to search for", async (t) => {
  const random = seededRandom(3);
  const points = S.listOf(12, () => S.within(random, 1));
  const options = { search: "full", objective: "l2", cutoffM: 0.2, radiusM: 1e6, radiusDeg: 180, tolerance: 1e9 };
  const byTree = { ...options, ...PAPER, minInlierFraction: 0, paperDistances: "kdtree" };
  const advance = t.capture(RotationSearch.prototype, "advance", RotationSearch.prototype.advance);
  t.equal(locateWithin(openRig(points, options), points, byTree, 5e7).verdict, "unique");
  t.equal(advance().filter(({ returned }) => returned).length, 1, "one division of the initial cube shows it");
});

t.test("in a bare room", async (t) => {
  const truth = { rotation: rotationFromAxisAngle([0, 0, 1]), translation: [1, 0.5, 0.6] };
  const { points } = laserSweep(bareRoom(), truth, seededRandom(1));
  const options = { solver: "paper", threads: 1, sampleSize: 48, cutoffM: 0.2, radiusM: 0.4, timeoutS: 200 };
  const localizer = await openMap(mapSlice(bareRoom(), 0.6, 0.05), options);
  t.teardown(() => localizer.close());

  const twice = await localizer.locate(points);
  t.equal(twice.verdict, "ambiguous");
  t.equal(twice.alternatives.length, 1, "the half turn is listed");
  t.ok(twice.certificate.rivalLowerBound <= twice.alternatives[0].cost);

  const once = await localizer.locate(points, { yawDeg: [0, 120] });
  t.equal(once.verdict, "unique", "a yaw limit leaves one");
  t.ok(separation(once.mapFromScan, truth).degrees < 1);

  const claim = { ...once.mapFromScan, translation: once.mapFromScan.translation.with(0, 1.6) };
  const claimed = await localizer.locate(points, { claim, yawDeg: [50, 60], minInlierFraction: 0.1 });
  t.ok(separation(claimed.mapFromScan, claim).metres < 1e-6, "a claimed pose is reported as it is");
  t.not(claimed.verdict, "unique");

  const circle = Float64Array.from(S.listOf(48, (i) => [0.9 * Math.cos(i), 0.9 * Math.sin(i), 0]).flat());
  t.equal((await localizer.locate(circle, { yawDeg: [0, 10] })).verdict, "no_match");

  const stop = new AbortController();
  const endless = { search: "full", tolerance: 1e-12, signal: stop.signal, onProgress: () => stop.abort() };
  const cancelled = await localizer.locate(points, endless);
  t.match(cancelled, { verdict: "undecided", reason: /cancelled/ });
  t.ok(cancelled.certificate.lowerBound <= once.certificate.upperBound);
});
