import t from "tap";
import { barOf, checkBound, outdoneBelow, toleranceOf, verdictOf } from "../../../dist/core/certificate/verdict.js";

const standardOf = (lead, sampleSize) => ({
  margin: 0.25,
  lead,
  leadPerCost: 0,
  cutoffM: 2,
  sampleSize,
  highestFittingCost: 2,
});

t.test("each verdict needs its own proof, and none rests on the gap", async (t) => {
  // A pose of cost 1 has its bar at 1.5, and is plainly outdone under 0.5.
  const nothing = { fits: true, cost: 1, hasRival: false, rivalLowerBound: 0, unlistedLowerBound: 0, optimal: true };
  const verdict = (facts) => verdictOf(standardOf(0.125, 256), { ...nothing, ...facts });
  t.equal(verdict({}), "undecided");
  t.equal(verdict({ rivalLowerBound: 1.5, optimal: false }), "unique");
  t.equal(verdict({ rivalLowerBound: 1.49, unlistedLowerBound: 9 }), "undecided");
  t.equal(verdict({ hasRival: true, unlistedLowerBound: 0.5, optimal: false }), "ambiguous");
  t.equal(verdict({ hasRival: true, unlistedLowerBound: 0.49 }), "undecided");
  t.equal(verdict({ hasRival: true, cost: 0.4 }), "ambiguous", "a cost under the lead needs no search");
  t.equal(verdict({ fits: false }), "undecided");
  t.equal(verdict({ fits: false, rivalLowerBound: 9 }), "no_match");
  t.equal(verdict({ fits: false, rivalLowerBound: 1, optimal: false }), "no_match", "nothing elsewhere is cheaper");
  t.equal(verdict({ fits: false, rivalLowerBound: 0.99, hasRival: true, unlistedLowerBound: 9 }), "undecided");
  t.equal(verdict({ fits: false, cost: 3, rivalLowerBound: 2.01 }), "no_match", "nothing elsewhere fits");
  t.equal(verdict({ fits: false, cost: 3, rivalLowerBound: 2 }), "undecided", "a pose of just that cost may fit");
});

t.test("a lower bound of zero is optimal by default only for a cost next to zero", async (t) => {
  t.equal(toleranceOf("auto", 1e-4, 0.1), 0.9 * 1e-4);
  t.ok(toleranceOf("auto", 1e-9, 0.1) >= 1e-9);
  t.equal(toleranceOf("10%", 1e-4, 0.1), 0.1 * 1e-4);
  t.equal(toleranceOf(3e-5, 1e-4, 0.1), 3e-5);
});

t.test("the bar is above a cost of zero, and out of reach for three points", async (t) => {
  t.equal(barOf(standardOf(0, 256), 1), 1.25);
  t.ok(barOf(standardOf(0, 256), 0) > 0);
  t.ok(barOf(standardOf(0, 3), 1e-9) > 4);
});

t.test("the bar is the higher of the margin and the lead, and being outdone is its inverse", async (t) => {
  const standard = standardOf(0.125, 256);
  const costs = [0, 1, 2, 4];
  const bars = costs.map((cost) => barOf(standard, cost));
  t.strictSame(bars, [0.5, 1.5, 2.5, 5]);
  t.strictSame(
    bars.map((bar) => outdoneBelow(standard, bar)),
    costs,
  );
});

t.test("a bound above a known cost throws, however slightly", async (t) => {
  t.doesNotThrow(() => checkBound("lower_bound", 1, 1));
  t.throws(() => checkBound("lower_bound", 1 + Number.EPSILON, 1), /contradicts itself: its lower_bound/);
});

t.test("a lead that grows with the cost is in the bar, and in its inverse", async (t) => {
  const standard = { ...standardOf(0.125, 256), leadPerCost: 0.5 };
  t.equal(barOf(standard, 1), 2);
  t.equal(outdoneBelow(standard, 2), 1);
});
