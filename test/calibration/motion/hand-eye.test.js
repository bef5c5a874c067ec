import t from "tap";
import { checkHandEye } from "../../../dist/calibration/motion/hand-eye.js";
import { moved } from "../../../dist/core/icp/normal-equations.js";
import { compose, IDENTITY, invert } from "../../../dist/core/geometry/pose.js";
import { roundCovariance } from "../../../dist/robot/matching/uncertainty.js";

const truth = moved(IDENTITY, [-0.4, 0.1, 0.05, 0.1, 0.2, 3]);
const covariance = roundCovariance(0.001, 0.0005);
const stepsOf = (count, motion) => {
  const pose = moved(IDENTITY, motion);
  const child = { pose: compose(compose(invert(truth), pose), truth), covariance };
  return Array.from({ length: count }, () => ({ parent: { pose, covariance }, child }));
};
const turn = stepsOf(30, [0, 0, 0, 0, 0, 0.2]);
const drive = stepsOf(8, [0.2, 0, 0, 0, 0, 0]);
const nod = stepsOf(8, [0, 0, 0, 0, 0.2, 0]);
const freeAfter = (steps) =>
  checkHandEye(steps, truth).free.map(
    ({ kind, direction }) => `${kind} ${"xyz"[direction.findIndex((share) => share > 0.999)]}`,
  );

t.test("each kind of motion fixes more", async (t) => {
  t.same(freeAfter(turn), ["translation z", "rotation z"]);
  t.same(freeAfter([...turn, ...drive]), ["translation z"]);
  t.same(freeAfter([...turn, ...nod]), []);
});

t.test("the paths object to an error in a direction that they fix, and measure it", async (t) => {
  const steps = [...turn, ...drive];
  t.ok(checkHandEye(steps, truth).agrees);
  t.ok(checkHandEye(steps, moved(truth, [0, 0, 0.5, 0, 0, 0])).agrees, "the height is free");
  const shifted = checkHandEye(steps, moved(truth, [0.04, 0, 0, 0, 0, 0]));
  t.notOk(shifted.agrees);
  t.ok(Math.abs(shifted.apartM - 0.04) < 0.001, `${shifted.apartM} m`);
  const halfTurned = compose(moved(IDENTITY, [0, 0, 0, 0, 0, Math.PI]), truth);
  t.ok(checkHandEye(turn, halfTurned).agrees, "a turn alone cannot tell");
  t.notOk(checkHandEye(steps, halfTurned).agrees);
});
