// Holds one tile against a pose from any tile: the proofs of a search, without its need for a best pose of its own.
import { checkBound } from "../certificate/verdict.js";
import type { Scored } from "../icp/sample-fit.js";
import { isSamePlace, localFromSampleOf, mapFromScanOf, type Problem } from "../problem/problem.js";
import { traceRays } from "../problem/rays.js";
import { patienceOf, roundBudget } from "../solvers/fast/effort.js";
import { Findings } from "../solvers/findings.js";
import { Proof } from "../solvers/fast/proof.js";
import { guessBelow } from "../solvers/fast/search.js";
import type { Tools } from "../solvers/solver.js";
import { Walker } from "../solvers/fast/walker.js";
import type { Cleared, Clearing } from "./visit.js";

const GUESSES_PER_ROUND = 3;

/** Ends when both bounds are proved, when a pose refutes one, or with the clock. */
export function clearTile(
  problem: Problem,
  tools: Tools,
  { best, needed, target }: Clearing,
  tracesRays: boolean,
): Omit<Cleared, "costDigest"> {
  const { crew, query, fit, clock } = tools;
  const ball = localFromSampleOf(problem, best.mapFromScan);
  const isRival = ({ pose }: Scored): boolean => !isSamePlace(problem, ball, pose);
  const refutes = (scored: Scored): boolean => scored.cost < target || (scored.cost < needed && isRival(scored));
  // This search has the arena to itself, so it ends before the proof's walker begins.
  const guessed = guessBelow(problem, tools, Math.max(needed, target));
  const findings = new Findings(problem, fit, clock, guessed?.pose ?? ball);
  const proof = new Proof(new Walker(crew, query, problem), problem, patienceOf(problem.settings) / 3);
  const yardstick = { ...findings.best, cost: best.cost };
  let mayIgnoreVoids = problem.voids.length > 0 && !problem.isScanFlat;
  let met = [findings.best];

  const lacksRivals = (): boolean => proof.lowerBound() < needed && !proof.hasSweptRivals(ball, needed);
  const lacksGap = (): boolean => proof.lowerBound() < target && proof.canReach(target);
  const isOpen = (): boolean => !met.some(refutes) && (lacksRivals() || lacksGap());
  while (isOpen() && !clock.isOver()) {
    const budget = roundBudget(proof.rivalWork + proof.gapWork);
    const round = lacksRivals()
      ? proof.advanceRivals(ball, needed, yardstick, budget, 1, mayIgnoreVoids)
      : proof.advanceGap(target, target * (1 - 1e-3), yardstick, budget);
    const found = round.found.map((pose) => findings.pursueFound(pose));
    if (found.some(({ voidCost }) => voidCost > 0)) mayIgnoreVoids = false;
    for (const guess of round.guesses.slice(0, GUESSES_PER_ROUND)) findings.pursueGuess(guess);
    met = [findings.best, ...found];
  }

  const wasCutShort = isOpen();
  const [lowerBound, rivalLowerBound] = [proof.lowerBound(), proof.rivalLowerBound(ball)];
  for (const scored of met) checkBound("bound on a tile", isRival(scored) ? rivalLowerBound : lowerBound, scored.cost);
  const found = met.filter(refutes).map(({ pose, cost }) => ({
    mapFromScan: mapFromScanOf(problem, pose),
    cost,
    ...(tracesRays && { rayTrace: traceRays(problem, query, pose) }),
  }));
  return { lowerBound, rivalLowerBound, found, wasCutShort };
}
