// Inputs that lie on a limit to within float64's rounding, where only a margin decides.
import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { separation } from "../../../../dist/core/geometry/pose.js";
import { randomRotation } from "../../../../dist/core/geometry/random.js";
import {
  multiply,
  NO_ROTATION,
  radFromDeg,
  rotate,
  rotationFromAxisAngle,
} from "../../../../dist/core/geometry/rotation.js";
import { add, scale, ZERO } from "../../../../dist/core/geometry/vector.js";
import { BOX_POSITION_MAX } from "../../../../dist/core/wasm/layout.js";
import { mapFromScanOf } from "../../../../dist/core/problem/problem.js";
import { boxAround, itemOf, poseAt } from "../../../kernel/cells.js";
import { forAll, goalOf, openRig, poseScan } from "../../../kernel/rig.js";
import * as S from "../../../kernel/scenes.js";

const COARSE = { mapBytes: 4 << 20 };
const NO_WIDTH = [0, 0, 0, 0, 0, 0];
const SQUARE = S.listOf(4, (i) => ZERO.with(i % 2, i < 2 ? 1 : -1));
const yawed = (rad) => rotationFromAxisAngle([0, 0, rad]);

function walkOnce(posed, box, goal = goalOf(1e30)) {
  const { open, inside, abandonedFloor } = posed.walker.round([itemOf(posed, box)], goal, 1);
  const hasLastCorner = (item) => posed.heap.get(item, BOX_POSITION_MAX) === box.max[3];
  return { isKept: open.length > 0 || abandonedFloor < Infinity, isSetAside: inside.some(hasLastCorner) };
}

t.test("a box that passes the radius by one rounding of its position is not set aside", async (t) => {
  const rig = openRig(S.ANCHORS, COARSE);
  forAll(t, 60, {}, ({ random }) => {
    const centre = { rotation: NO_ROTATION, translation: [1e4 * (1 + random()), 0, 0] };
    const [x] = centre.translation;
    const farX = x + 0.1 + random();
    const posed = poseScan(rig, SQUARE, { radiusM: (farX - x) * (1 - 1e-14) });
    const reaching = (toX) => ({ face: 0, min: NO_WIDTH.with(3, x + 0.1 * random()), max: NO_WIDTH.with(3, toX) });
    assert.ok(!walkOnce(posed, reaching(farX), goalOf(1e30, { balls: [centre] })).isSetAside);
    assert.ok(walkOnce(posed, reaching(farX - 1e-6), goalOf(1e30, { balls: [centre] })).isSetAside);
  });
});

t.test("nor a turn just past the angle from a pose that many products have rounded", async (t) => {
  const rig = openRig(S.ANCHORS, COARSE);
  let outside = 0;
  forAll(t, 40, { radiusDeg: fc.constantFrom(60, 120, 170) }, ({ random, radiusDeg }) => {
    const posed = poseScan(rig, SQUARE, { radiusDeg });
    const step = randomRotation(random);
    const centre = { rotation: S.listOf(1000, () => step).reduce(multiply), translation: ZERO };
    for (let trial = 0; trial < 10; trial++) {
      const turn = rotationFromAxisAngle(scale(S.direction(random), radFromDeg(radiusDeg)));
      const box = boxAround({ rotation: multiply(turn, centre.rotation), translation: ZERO }, NO_WIDTH);
      if (separation(poseAt(box.face, box.min), centre).degrees <= radiusDeg) continue;
      assert.ok(!walkOnce(posed, box, goalOf(1e30, { balls: [centre] })).isSetAside);
      outside++;
    }
  });
  t.ok(outside > 50);
});

/** Near half a turn, where the kernel's form of the limit loses most digits. There w is the first axis of face 3. */
function yawLimited(rig, limitDeg) {
  const posed = poseScan(rig, SQUARE, { search: "planar", objective: "l2", yawDeg: [-limitDeg, limitDeg] });
  const limitRad = posed.problem.domain.maxYawRad;
  const between = (...ws) => ({ face: 3, min: NO_WIDTH.with(0, ws[0]), max: NO_WIDTH.with(0, ws[1]) });
  return { posed, limitRad, limitW: 1 / Math.tan(limitRad / 2), between };
}

t.test("a turn just within a limit is kept", async (t) => {
  const rig = openRig(SQUARE, COARSE);
  forAll(t, 30, {}, ({ random }) => {
    const { posed, limitW, between } = yawLimited(rig, 178 + random());
    const isKeptAt = (share) => walkOnce(posed, between(share * limitW, share * limitW)).isKept;
    assert.ok(isKeptAt(1 + 1e-14));
    assert.ok(!isKeptAt(1 - 1e-6));
  });
});

t.test("a box that just reaches a limit keeps the minimum that is pressed against it", async (t) => {
  const rig = openRig(
    SQUARE.map((point) => rotate(yawed(radFromDeg(181)), point)),
    COARSE,
  );
  forAll(t, 30, {}, ({ random }) => {
    const { posed, limitRad, limitW, between } = yawLimited(rig, 178 + random());
    const translation = scale(rig.map.origin, -1);
    const cost = posed.cost({ rotation: yawed(limitRad), translation });
    const turns = between(limitW * (1 - 1e-14), limitW * 1.1);
    const [min, max] = [turns.min, turns.max].map((at) => [...at.slice(0, 3), ...translation]);
    assert.ok(walkOnce(posed, { face: 3, min, max }, goalOf(cost * (1 + 1e-9), { minimaOnly: true })).isKept);
  });
});

t.test("a position that the map's frame rounds onto the region's edge is kept", async (t) => {
  const x = 612345.678;
  const points = SQUARE.map((point) => add(point, [x, 0, 0]));
  const posed = poseScan(openRig(points, COARSE), SQUARE, { region: [x, -9, x + 9, 9] });
  const shortOfEdge = (metres) => ({ rotation: NO_ROTATION, translation: [x - posed.map.origin[0] - metres, 0, 0] });
  t.equal(mapFromScanOf(posed.problem, shortOfEdge(3e-11)).translation[0], x);
  t.ok(walkOnce(posed, boxAround(shortOfEdge(3e-11), NO_WIDTH)).isKept);
  t.notOk(walkOnce(posed, boxAround(shortOfEdge(1e-8), NO_WIDTH)).isKept);
});

t.test("a rival on the rim is kept by a box that reaches round to the rim's other side", async (t) => {
  const points = SQUARE.map((point) => rotate(yawed(radFromDeg(170)), point));
  const posed = poseScan(openRig(points, COARSE), SQUARE, { search: "planar", objective: "l2", radiusDeg: 178 });
  const translation = scale(posed.map.origin, -1);
  const centre = { rotation: NO_ROTATION, translation };
  const cost = posed.cost({ rotation: yawed(radFromDeg(178)), translation });
  const [min, max] = [184, 177.9].map((deg) => [1 / Math.tan(radFromDeg(deg) / 2), 0, 0, ...translation]);
  const goal = goalOf(cost * (1 + 1e-9), { minimaOnly: true, balls: [centre], guard: centre, isPinned: true });
  t.ok(walkOnce(posed, { face: 3, min, max }, goal).isKept);
});
