// The numbers in a certificate keep their meaning. All is computed again here, from --audit and the map's points.
import t from "tap";
import { goicp } from "./programs.js";
import { planOf, ROOM, rowsOf, sweepIn, xyzText } from "./scenes.js";
import { isNear } from "./shape.js";

const TRUNCATED = "--objective truncated --lead 0";
const CUTOFF_M = 0.2;
const PLAN = rowsOf(planOf(ROOM));

const folder = t.testdir({
  "plan.xyz": xyzText(planOf(ROOM)),
  "clear.xyz": xyzText(sweepIn(ROOM)),
  "crowded.xyz": xyzText(sweepIn(ROOM, (beam) => beam % 90 < 20)),
});

/** The result, with each sampled point's distance to the map at the reported pose. */
async function audit(scan, flags) {
  const line = `locate plan.xyz ${scan} --json --audit --threads 1 --timeout-s 200 --cutoff-m ${CUTOFF_M} ${flags}`;
  const { json, err } = await goicp(folder, ...line.trim().split(" "));
  if (err) throw new Error(err);
  const [result] = json();
  const distancesM = result.sample.map(([x, y, z]) => {
    const [mx, my, mz] = result.map_from_scan.map(([a, b, c, d]) => a * x + b * y + c * z + d);
    return Math.min(...PLAN.map(([px, py, pz]) => Math.hypot(px - mx, py - my, pz - mz)));
  });
  return { ...result, distancesM };
}

const meanSquare = (values) => values.reduce((sum, value) => sum + value ** 2, 0) / values.length;
const isSame = (t, found, wanted, name) => isNear(t, found, wanted, 1e-6 * wanted, name);

for (const [scan, margin, decides] of [
  ["crowded.xyz", 0.25, "the margin"],
  ["clear.xyz", 0, "the floor"],
]) {
  t.test(`the truncated cost, and a bar that ${decides} decides`, async (t) => {
    const { certificate, distancesM } = await audit(scan, `${TRUNCATED} --margin ${margin} --min-inlier-fraction 0.5`);
    const { upper_bound, lower_bound, gap, bar, sample_size } = certificate;
    t.equal(sample_size, distancesM.length);
    isSame(t, upper_bound, meanSquare(distancesM.map((d) => Math.min(d, CUTOFF_M))), "the cost");
    isSame(t, gap, upper_bound - lower_bound, "the gap");
    isSame(t, bar - upper_bound, Math.max(margin * upper_bound, ((3 * CUTOFF_M) / sample_size) ** 2), "the bar");
  });
}

t.test("the trimmed and l2 costs", async (t) => {
  // The cost is that of the reported pose, so it holds wherever the deadline finds the search.
  const trimmed = await audit("crowded.xyz", "--objective trimmed --trim 0.125 --timeout-s 0.2");
  const kept = trimmed.distancesM.toSorted((a, b) => a - b).slice(0, Math.floor(0.875 * trimmed.sample.length));
  isSame(t, trimmed.certificate.upper_bound, meanSquare(kept), "trimmed");
  const l2 = await audit("crowded.xyz", "--objective l2 --timeout-s 0.2");
  isSame(t, l2.certificate.upper_bound, meanSquare(l2.distancesM), "l2");
});

for (const [name, objective] of [
  ["the truncated objective", TRUNCATED],
  ["the default objective", ""],
]) {
  t.test(`under ${name}, a number for min_inlier_fraction is a share of the whole sample`, async (t) => {
    const withLeast = (share, timeoutS = 200) =>
      audit("crowded.xyz", `--min-inlier-fraction ${share} --timeout-s ${timeoutS} ${objective}`);
    const { fit, distancesM } = await withLeast(0.5);
    const share = distancesM.filter((d) => d <= CUTOFF_M / 2).length / distancesM.length;
    t.hasStrict(fit, { inlier_fraction: share, inlier_distance_m: CUTOFF_M / 2 });
    t.equal((await withLeast(share - 0.02)).verdict, "unique");
    t.match((await withLeast(share + 0.02, 3)).verdict, /^(no_match|undecided)$/, "blocked beams are not excused");
  });
}
