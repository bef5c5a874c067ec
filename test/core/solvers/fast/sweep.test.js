import t from "tap";
import { NO_ROTATION } from "../../../../dist/core/geometry/rotation.js";
import { add, scale, subtract } from "../../../../dist/core/geometry/vector.js";
import { Sweep } from "../../../../dist/core/solvers/fast/sweep.js";
import { assertAtMost } from "../../../kernel/brute-force.js";
import { forAll, goalOf, limitArena, openRig, poseScan } from "../../../kernel/rig.js";
import * as S from "../../../kernel/scenes.js";

/** A scan that fits one place well and another nearly as well. */
function twoPlaces(random, options) {
  const scan = S.listOf(6, () => S.within(random, 1).with(2, 0));
  const copy = (growth, shift) => scan.map((point) => add(scale(point, growth), shift));
  const rig = openRig([...copy(1.02, [0, 0, 0]), ...copy(1.03, [5, 0, 0])]);
  const posed = poseScan(rig, scan, { search: "planar", ...options });
  const place = (growth, shift) => {
    const translation = subtract(add(scale(posed.problem.pivot, growth), shift), rig.map.origin);
    return { rotation: NO_ROTATION, translation };
  };
  const [best, rival] = [place(1.02, [0, 0, 0]), place(1.03, [5, 0, 0])];
  const start = () => Sweep.fromRoots(posed.walker, posed.problem.rule.cutoffM, Infinity);
  return { best, rival, start, bestCost: posed.cost(best), rivalCost: posed.cost(rival) };
}

function finish(sweep, goal, check = () => {}) {
  for (let rounds = 0; !sweep.isDone && rounds < 150; rounds++) {
    sweep.advance(goal, 1 + 100 * rounds);
    check();
  }
}

t.test("floors are true at every pause, as balls come and go", async (t) => {
  forAll(t, 3, { objective: S.anyObjective.filter(({ trim }) => !(trim > 0.5)) }, ({ random, objective }) => {
    const { best, rival, start, bestCost, rivalCost } = twoPlaces(random, objective);
    const sweep = start();
    const check = () => {
      assertAtMost(sweep.floor(), bestCost, "the floor");
      assertAtMost(sweep.branch().floor(), bestCost, "a branch's floor");
      assertAtMost(sweep.floorOutside([best]), rivalCost, "the floor outside the best place");
      assertAtMost(sweep.floorOutside([rival]), bestCost, "the floor outside the rival");
      assertAtMost(sweep.floorOutside([]), bestCost, "the floor outside no place");
    };
    for (const balls of [[best, rival], [best], [rival]]) {
      sweep.useBalls(balls);
      check();
      finish(sweep, goalOf(balls.length > 1 ? 1.1 * rivalCost : 1.05 * rivalCost), check);
    }
  });
});

t.test("a sweep claims no more than its lowest threshold, and that much when nothing is left", async (t) => {
  forAll(t, 3, {}, ({ random }) => {
    const { start, bestCost } = twoPlaces(random, { objective: "l2" });
    const sweep = start();
    sweep.advance(goalOf(0.3 * bestCost), 1);
    finish(sweep, goalOf(0.6 * bestCost));
    assertAtMost(Math.abs(sweep.floor() / bestCost - 0.3), 1e-12, "the floor's distance from the threshold");
  });
});

t.test("what a full arena cannot hold lowers the floor", async (t) => {
  forAll(t, 6, {}, ({ random }) => {
    const { best, rival, start, bestCost, rivalCost } = twoPlaces(random, { objective: "l2" });
    const sweep = start();
    limitArena(0);
    sweep.useBalls([best, rival]);
    finish(sweep, goalOf(rivalCost));
    assertAtMost(sweep.floor(), bestCost, "the floor");
  });
});

t.test("a threshold above the roots' clearance is not claimed for the poses beyond them", async (t) => {
  const posed = poseScan(openRig(S.ANCHORS), [[1, 0, 0]], { objective: "l2", region: [9, 0, 9, 0, 0, 0] });
  const sweep = Sweep.fromRoots(posed.walker, 0.1, Infinity);
  finish(sweep, goalOf(100));
  t.ok(sweep.isDone);
  t.ok(sweep.floor() <= posed.cost({ rotation: NO_ROTATION, translation: [8, 0, 0] }));
});
