import assert from "node:assert/strict";
import t from "tap";
import { separation } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { add } from "../../../dist/core/geometry/vector.js";
import { jsonFromResult, openMap } from "../../../dist/index.js";
import { listOf, oneOf, within } from "../../kernel/scenes.js";
import { assertCertificate } from "../solvers/fast/exhaustive.js";
import { flat, openSmallTiles, poseAt, RANGE_M, STREET, streetOf } from "./streets.js";

const SETTINGS = {
  ...{ up: [0, 0, 1], maxTiltDeg: 0, maxRangeM: RANGE_M, objective: "truncated", cutoffM: 0.2, radiusM: 0.4 },
  ...{ maxMemoryMb: 256, singleUse: true, timeoutS: 600 },
};
const SEED = Number(process.env.GOICP_SEED ?? 1);
const RUNS = Number(process.env.GOICP_RUNS ?? 1);
const posesOf = (result) => [result, ...result.alternatives].map(({ mapFromScan }) => mapFromScan);

const STREETS = {
  "an exact twin": {},
  "a near twin, far from the origin": { twinErrorM: 0.03, shift: [612345.678, 5412345.678, 312] },
  "a poor twin in a flat map": { twinErrorM: 0.12, isFlat: true, shift: [0, 0, 0.3] },
};

for (const [name, kind] of Object.entries(STREETS)) {
  t.test(`tiles prove what the whole map does, with ${name}`, async (t) => {
    const random = seededRandom(SEED);
    const { points, scanFrom, twinsOf } = streetOf(random, kind);
    const [tiled, whole] = [await openSmallTiles(points, SETTINGS), await openMap(flat(points), SETTINGS)];
    t.teardown(() => Promise.all([tiled.close(), whole.close()]));
    t.ok(tiled.map.tiles.count >= 4);
    t.match(tiled.map, { ...whole.map, memoryMb: Number });

    const at = (x) => poseAt(add(kind.shift ?? [0, 0, 0], [x, random() - 0.5, 0]), 7 * random());
    const first = await tiled.locate(flat(scanFrom(at(30))));
    const edgesM = first.certificate.coverage.regions
      .map(([minX]) => minX - (kind.shift?.[0] ?? 0))
      .filter((x) => x > 0 && x < STREET.lengthM);
    const verdicts = new Set();
    for (let run = 0; run < 6 * RUNS; run++) {
      const offEdgeM = oneOf(random, [0, 0, 0.01, -0.1, 0.39]);
      const truth = at(run % 4 === 3 ? 3 + 10 * random() : edgesM[run % edgesM.length] + offEdgeM);
      const isForeign = run % 8 === 5;
      const scan = flat(isForeign ? streetOf(random, kind).scanFrom(truth) : scanFrom(truth));
      const [x, y] = truth.translation;
      const options = {
        ...oneOf(random, [
          {},
          {},
          { tolerance: "30%" },
          { objective: "rays" },
          { region: [x - 12, y - 1, x + 0.5, y + 9] },
        ]),
        guesses: oneOf(random, [[], twinsOf(truth), [at(STREET.lengthM * random())]]),
        ...(isForeign && { tolerance: "auto" }),
      };
      const [result, expected] = [await tiled.locate(scan, options), await whole.locate(scan, options)];
      const nearby = (pose) => listOf(12, () => ({ ...pose, translation: add(pose.translation, within(random, 0.5)) }));
      const poses = [truth, ...twinsOf(truth), ...posesOf(expected), ...posesOf(result)];
      assertCertificate(points, result, [...poses, ...poses.slice(0, 3).flatMap(nearby)]);
      assert.deepEqual([result.sample, result.voids], [expected.sample, expected.voids]);
      assert.deepEqual(result.certificate.domain, expected.certificate.domain);
      assert.equal(result.verdict, expected.verdict, `run ${run}: ${result.reason}`);
      assert.equal(result.certificate.coverage.regions.length, result.certificate.coverage.tileCount);
      if (result.verdict === "unique") {
        assert.ok(result.certificate.optimal);
        assert.ok(separation(result.mapFromScan, expected.mapFromScan).metres < 0.03, `run ${run}: the pose`);
        assert.doesNotMatch(result.reason, /pressed|tiles/);
      }
      verdicts.add(result.verdict);
    }
    t.ok(verdicts.has("unique") && verdicts.has("no_match"));
  });
}

t.test("in a street with a twin", async (t) => {
  const { points, scanFrom, twinsOf } = streetOf(seededRandom(2));
  const tiled = await openSmallTiles(points, SETTINGS);
  t.teardown(() => tiled.close());
  const truth = poseAt([5, 0, 0], 1);
  const [scan, [twin]] = [flat(scanFrom(truth)), twinsOf(truth)];

  t.test("the twin in another tile is listed, with its rays", async (t) => {
    const result = await tiled.locate(scan, { guesses: [truth], traceRays: true });
    t.equal(result.verdict, "ambiguous");
    t.ok(posesOf(result).some((pose) => separation(pose, twin).metres < 0.05));
    t.equal(result.alternatives[0].rayTrace.kinds.length, result.certificate.sampleSize);
  });

  t.test("a search that ends after one tile is undecided, and names what it covers", async (t) => {
    const controller = new AbortController();
    const options = { guesses: [truth], signal: controller.signal, onProgress: () => controller.abort() };
    const result = await tiled.locate(scan, options);
    const { coverage, rivalLowerBound, bar, domain } = result.certificate;
    t.match(result, {
      verdict: "undecided",
      reason: /^The proof covers only 1 of the \d+ tiles: x up to [\d.]+ m and any y\./,
    });
    t.same([rivalLowerBound, domain.region], [0, undefined]);
    t.match(coverage, { verdict: "unique", tileCount: tiled.map.tiles.count, regions: { length: 1 } });
    t.ok(coverage.rivalLowerBound >= bar && coverage.regions[0][2] < twin.translation[0]);
    t.equal(jsonFromResult(result).certificate.coverage.regions[0][0], -Number.MAX_VALUE);
  });

  t.test("the bounds are true wherever a deadline falls", async (t) => {
    for (const timeoutS of [0.001, 0.01, 0.05, 0.2, 0.5]) {
      const result = await tiled.locate(scan, { timeoutS });
      t.doesNotThrow(() => assertCertificate(points, result, [truth, twin]));
    }
  });

  t.test("a region opens only the tiles that it touches", async (t) => {
    const result = await tiled.locate(scan, { region: [4, -1, 6, 1] });
    t.equal(result.verdict, "unique");
    t.match(result.certificate.coverage, { tileCount: 1, regions: [[4, -1, 6, 1]] });
    t.equal((await tiled.locate(scan, { region: [900, 900, 901, 901] })).verdict, "no_match");
  });

  t.test("a claim is reported as it is, with rivals from other tiles", async (t) => {
    const result = await tiled.locate(scan, { claim: twin });
    t.ok(separation(result.mapFromScan, twin).metres < 1e-9);
    t.equal(result.verdict, "ambiguous");
    assertCertificate(points, result, [truth]);
  });

  t.test("returns beyond the tiles' range are left out", async (t) => {
    const result = await tiled.locate(Float64Array.of(...scan, 20, 0, 0), { maxRangeM: 100, sampleSize: 256 });
    t.equal(result.certificate.sampleSize, scan.length / 3);
    t.equal(result.certificate.coverage.rangeM, RANGE_M);
    const wide = await tiled.locate(scan, { cutoffM: 0.6, signal: AbortSignal.abort() });
    t.ok(wide.certificate.coverage.rangeM < RANGE_M);
    await t.rejects(tiled.locate(Float64Array.of(20, 0, 0)), /within 2.5 m of its origin/);
    await t.rejects(tiled.locate(scan, { cutoffM: 5 }), /smaller cutoff_m/);
  });

  t.test("costs without a cutoff, and the paper's solver, are refused", async (t) => {
    for (const options of [{ objective: "l2" }, { objective: "trimmed" }, { solver: "paper" }])
      await t.rejects(tiled.locate(scan, options), { name: "InputError", message: /in tiles.*raise max_memory_mb/ });
  });
});
