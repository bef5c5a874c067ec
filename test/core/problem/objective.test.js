import fc from "fast-check";
import t from "tap";
import { costOf, highestFittingCost, keptCountOf } from "../../../dist/core/problem/objective.js";
import { estimateTrim } from "../../../dist/core/solvers/fast/overlap.js";

const rule = (objective, trim, count) => ({ objective, cutoffM: 2, trim, keptCount: keptCountOf(trim, count) });

t.test("the three costs", async (t) => {
  const distances = Float64Array.of(3, 0, 1, 4);
  t.equal(costOf(rule("l2", 0, 4), distances), 26 / 4);
  t.equal(costOf(rule("truncated", 0, 4), distances), 9 / 4);
  t.equal(costOf(rule("trimmed", 0.3, 4), distances), 1 / 2);
  t.equal(keptCountOf(0.9, 100), 10);
});

t.test("selection trims what sorting would, ties included", async (t) => {
  const property = fc.property(fc.array(fc.nat(9), { minLength: 1, maxLength: 60 }), fc.nat(99), (values, percent) => {
    const trimmed = rule("trimmed", percent / 100, values.length);
    const kept = values.toSorted().slice(0, trimmed.keptCount);
    return costOf(trimmed, Float64Array.from(values)) === kept.reduce((sum, d) => sum + d * d, 0) / kept.length;
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 2000 }));
});

t.test("the dearest pose that fits", async (t) => {
  t.equal(highestFittingCost(rule("truncated", 0, 10), 10, 0.6), (6 * 1 + 4 * 4) / 10);
  t.equal(highestFittingCost(rule("trimmed", 0.5, 10), 10, 0.6), 1);
  t.equal(highestFittingCost(rule("l2", 0, 10), 10, 0.6), Infinity);
});

t.test("the estimated trim is the share that lies off the map", async (t) => {
  const distances = (outliers) => Float64Array.from({ length: 200 }, (_, i) => (i < outliers ? 0.5 + i / 100 : 0.01));
  t.equal(estimateTrim(distances(0), 0.001), 0);
  t.equal(estimateTrim(distances(60), 0.001), 0.3);
  t.equal(
    estimateTrim(
      Float64Array.from({ length: 200 }, (_, i) => 1e-12 * i),
      0.001,
    ),
    0,
    "rounding is no miss",
  );
});
