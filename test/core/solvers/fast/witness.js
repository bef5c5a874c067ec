import assert from "node:assert/strict";
import { reachOf } from "../../../../dist/core/problem/objective.js";
import { assertAtMost } from "../../../kernel/brute-force.js";
import { holds } from "../../../kernel/cells.js";
import { goalOf } from "../../../kernel/rig.js";

/**
 * Follows one pose of the domain from the roots down, under a threshold just above its cost. The walk is paused as often
 * as it can be, and only the items that hold the pose are resumed. It must never be lost, nor be given too high a bound.
 */
export function assertSurvives(posed, pose, changes = {}) {
  const { walker, problem } = posed;
  const cost = posed.cost(pose);
  const threshold = cost * (1 + 1e-9) + 1e-30;
  // As in a search, a walk with a guard reports the cheap poses that it meets.
  const goal = goalOf(threshold, { findBelow: changes.guard ? threshold : 0, ...changes });
  const roots = walker.roots(Math.max(problem.rule.cutoffM, 1.01 * Math.sqrt(cost)));
  let queue = roots.items.filter((item) => holds(posed, item, pose));
  if (queue.length === 0) {
    const clearM = Math.min(roots.clearanceM, reachOf(problem.rule));
    return assertAtMost(clearM ** 2 * (1 - 1e-12), cost, "the bound beyond the roots");
  }
  for (let rounds = 0; rounds < 2000; rounds++) {
    const round = walker.round(queue, goal, 1);
    const held = round.open.filter((item) => holds(posed, item, pose));
    for (const item of held) assertAtMost(walker.floorOf(item), cost, "the bound of an item that holds the pose");
    queue = [...queue.slice(0, queue.length - round.taken), ...held];
    if (round.abandonedFloor <= cost && held.length === 0) return;
    assert.ok(queue.length > 0, `a pose of cost ${cost} was discarded`);
  }
}
