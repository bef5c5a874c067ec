import t from "tap";
import { gaussian, seededRandom } from "../../../dist/core/geometry/random.js";
import { openRig, poseScan } from "../../kernel/rig.js";
import { listOf, within } from "../../kernel/scenes.js";

const random = seededRandom(1);
const rolling = (side, pitchM) =>
  listOf(side * side, (i) => [pitchM * (i % side), pitchM * Math.floor(i / side), 0.2 * pitchM * Math.sin(i)]);
const spacingOf = (points) => openRig(points, { mapBytes: 24 << 20 }).map.spacingM;

t.test("a long stop does not set the spacing of the whole map", async (t) => {
  const site = rolling(150, 0.2);
  const stop = listOf(100_000, () => [3 + 4 * random(), 3 + 4 * random(), 0.01 * gaussian(random)]);
  t.ok(Math.abs(spacingOf([...site, ...stop]) / spacingOf(site) - 1) < 0.05);
});

t.test("nor do strays all around a dense one", async (t) => {
  const site = rolling(150, 0.02);
  t.ok(Math.abs(spacingOf([...site, ...listOf(2000, () => within(random, 2))]) / spacingOf(site) - 1) < 0.05);
});

t.test("the cutoff and the radius follow a dense map's spacing, and grow more slowly in a thin one", async (t) => {
  const lengthsM = (pitchM) => {
    const rig = openRig(rolling(150, pitchM), { mapBytes: 8 << 20 });
    const { problem } = poseScan(
      rig,
      listOf(50, () => within(random, 1)),
    );
    return [problem.rule.cutoffM, problem.radiusM];
  };
  t.strictSame(lengthsM(0.1), [0.71, 1]);
  t.strictSame(lengthsM(0.35), [1.8, 2.6]);
  t.strictSame(lengthsM(0.5), [2.2, 3.2]);
});
