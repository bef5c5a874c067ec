import t from "tap";
import { SampleFit } from "../../../dist/core/icp/sample-fit.js";
import { NO_ROTATION } from "../../../dist/core/geometry/rotation.js";
import { add, scale, ZERO } from "../../../dist/core/geometry/vector.js";
import { Findings } from "../../../dist/core/solvers/findings.js";
import { openRig, poseScan } from "../../kernel/rig.js";
import { listOf } from "../../kernel/scenes.js";

const OCTAHEDRON = listOf(6, (i) => ZERO.with(i % 3, i < 3 ? 1 : -1));

t.test("a last fit is reported unless it would cost the tolerance, or start a long walk afresh", async (t) => {
  // Every point is 2 cm off at best, so a pose that is x off costs 0.0004 + x².
  const rig = openRig(OCTAHEDRON.map((point) => scale(point, 1.02)));
  const { problem } = poseScan(rig, OCTAHEDRON, { objective: "l2", tolerance: "50%", radiusM: 1 });
  const off = (xM) => ({ rotation: NO_ROTATION, translation: add(scale(rig.map.origin, -1), [xM, 0, 0]) });
  const findings = new Findings(problem, new SampleFit(rig.crew, rig.query, problem), { elapsedS: () => 0 }, off(0));
  const keeps = (xM) => {
    findings.useLastFit({ pose: off(xM) });
    return findings.reported !== findings.best;
  };
  t.strictSame([keeps(0.005), keeps(0.01), keeps(0.02)], [true, true, false]);
  findings.limitTarget(0.5 * 0.00045);
  t.strictSame([keeps(0.005), keeps(0.01)], [true, false]);
});
