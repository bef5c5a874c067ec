import t from "tap";
import { separation } from "../../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../../dist/core/geometry/random.js";
import { NO_ROTATION } from "../../../../dist/core/geometry/rotation.js";
import { openMap } from "../../../../dist/index.js";
import { freeStance, furnishedRoom, lidarSweep, mapCloud, poseAt } from "../../../../dist/dev/simulation/index.js";
import { rowsOf, voidCostAt } from "../../../kernel/brute-force.js";

t.test("a claimed pose is reported as it is, and is unique only when it is right", async (t) => {
  const [world, random] = [furnishedRoom(1), seededRandom(1)];
  const truth = poseAt(freeStance(world, random), { rotation: NO_ROTATION, translation: [0, 0, 0.8] });
  const { points } = lidarSweep(world, truth, random);
  const options = { singleUse: true, threads: 1, search: "upright", minInlierFraction: 0.1, timeoutS: 120 };
  const localizer = await openMap(mapCloud(world, 0.05), options);
  t.teardown(() => localizer.close());
  for (const offM of [0.01, 1]) {
    const claim = { ...truth, translation: truth.translation.with(0, truth.translation[0] + offM) };
    // Listing every place that beats a poor claim is a long proof, which a wide lead keeps short.
    const result = await localizer.locate(points, { claim, lead: offM < 1 ? "auto" : 1 });
    const { metres, degrees } = separation(result.mapFromScan, claim);
    t.ok(metres + degrees < 1e-6);
    t.equal(result.verdict, offM < 1 ? "unique" : "ambiguous");
    if (offM === 1) t.ok(separation(result.alternatives[0].mapFromScan, truth).metres < 0.1, "the truth is its rival");
    const distances = localizer.distancesAt(result.sample, claim, result.certificate.cutoffM);
    const cost = distances.reduce((sum, metres) => sum + metres ** 2, 0) / distances.length;
    const voidCost = voidCostAt(rowsOf(localizer.mapPoints(), 3), rowsOf(result.voids, 6), claim);
    t.ok(Math.abs(result.certificate.upperBound / (cost + voidCost) - 1) < 1e-5);
  }
});
