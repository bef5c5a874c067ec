import t from "tap";
import { barOf, toleranceOf, verdictOf } from "../../dist/certificate/verdict.js";

t.test("the verdict is the first that applies", async (t) => {
  const verdict = (...facts) => verdictOf(Object.fromEntries(facts.map((fact) => [fact, true])));
  t.equal(verdict("optimal", "rivalsReachBar"), "no_match");
  t.equal(verdict("nothingFits"), "no_match");
  t.equal(verdict("rivalsReachBar"), "undecided");
  t.equal(verdict("fits", "rivalsReachBar"), "unique");
  t.equal(verdict("fits", "optimal", "hasRival"), "ambiguous");
  t.equal(verdict("fits", "hasRival"), "undecided");
  t.equal(verdict("fits", "optimal"), "undecided");
});

t.test("a lower bound of zero is optimal by default only for a cost next to zero", async (t) => {
  t.equal(toleranceOf("auto", 1e-4, 0.1), 0.9 * 1e-4);
  t.ok(toleranceOf("auto", 1e-9, 0.1) >= 1e-9);
  t.equal(toleranceOf("10%", 1e-4, 0.1), 0.1 * 1e-4);
  t.equal(toleranceOf(3e-5, 1e-4, 0.1), 3e-5);
});

t.test("the bar is above a cost of zero, and out of reach for three points", async (t) => {
  t.equal(barOf(1, 0.25, 2, 256), 1.25);
  t.ok(barOf(0, 0.25, 2, 256) > 0);
  t.ok(barOf(1e-9, 0.25, 2, 3) > 4);
});
