import t from "tap";
import { NO_ROTATION } from "../../../../dist/core/geometry/rotation.js";
import { add, scale, subtract } from "../../../../dist/core/geometry/vector.js";
import { Proof } from "../../../../dist/core/solvers/fast/proof.js";
import { assertAtMost } from "../../../kernel/brute-force.js";
import { forAll, openRig, poseScan } from "../../../kernel/rig.js";
import * as S from "../../../kernel/scenes.js";

const RADIUS_M = 0.05;

t.test("a rival on a slope at the rim of the radii is not lost, whichever pose the sweep began with", async (t) => {
  forAll(t, 3, {}, ({ random }) => {
    const scan = S.listOf(6, () => S.within(random, 1).with(2, 0));
    const rig = openRig(scan);
    const posed = poseScan(rig, scan, { search: "planar", radiusM: RADIUS_M, radiusDeg: 180, cutoffM: 0.2 });
    const shifted = (radii) => ({
      rotation: NO_ROTATION,
      translation: add(subtract(posed.problem.pivot, rig.map.origin), scale([RADIUS_M, 0, 0], radii)),
    });
    // The minimum is off the ball's centre, so one spot of the rim is cheapest, and only that is under the bar.
    const [best, elsewhere] = [shifted(-0.5), shifted(20)];
    const rivalCost = posed.cost(shifted(0.5 + 1e-9));
    const bar = (1 + 1e-6) * rivalCost;
    const proof = new Proof(posed.walker, posed.problem);
    for (const ball of [elsewhere, best]) {
      for (let rounds = 0; rounds < 12 && !proof.hasSweptRivals(ball, bar); rounds++)
        proof.advanceRivals(ball, bar, { cost: 0, worstKeptM: 0 }, 1e4);
      assertAtMost(proof.rivalLowerBound(best), rivalCost, "the rivals' bound");
    }
  });
});
