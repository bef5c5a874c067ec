// Single poses, followed from the roots to the smallest box, under the `rays` objective.
import fc from "fast-check";
import t from "tap";
import { compose, invert } from "../../../../dist/core/geometry/pose.js";
import { multiply, radFromDeg, rotationFromAxisAngle } from "../../../../dist/core/geometry/rotation.js";
import { add, scale, ZERO } from "../../../../dist/core/geometry/vector.js";
import { localFromSampleOf } from "../../../../dist/core/problem/problem.js";
import { forAll, openRig, poseScan } from "../../../kernel/rig.js";
import * as S from "../../../kernel/scenes.js";
import { anySolid, heldByVoids, SOLIDS, voidsNear } from "../../../kernel/void-scenes.js";
import { drawDomain } from "./domains.js";
import { assertSurvives } from "./witness.js";

t.test("no pose of the domain is lost", async (t) => {
  const search = fc.constantFrom("planar", "planar", "upright", "full");
  forAll(t, 24, { solidName: anySolid, search }, ({ random, solidName, search }) => {
    const rig = openRig(SOLIDS[solidName](random), { mapBytes: S.oneOf(random, [5 << 20, 48 << 20]) });
    const { spacingM, origin } = rig.map;
    const solid = rig.solid.map((point) => add(point, origin));
    const offset = S.within(random, 20 * spacingM);
    const sensor = add(S.oneOf(random, solid), search === "planar" ? offset.with(2, 0) : offset);
    const { limits, mapFromScan } = drawDomain(random, search, sensor, 30 * spacingM);
    const scan = S.scanOf(random, solid, mapFromScan, S.oneOf(random, [2, 5, 17]), 0.3 * spacingM);
    const voids = voidsNear(random, solid, mapFromScan, Math.ceil(9 * random()), 6 * spacingM);
    const posed = poseScan(rig, scan, { ...limits, voids });
    const { rotation, translation } = localFromSampleOf(posed.problem, mapFromScan);
    assertSurvives(posed, {
      rotation,
      translation: translation.with(2, posed.problem.domain.fixedZM ?? translation[2]),
    });
  });
});

const turned = (axis, rad, translation = ZERO) => ({ rotation: rotationFromAxisAngle(scale(axis, rad)), translation });
/** Under 1 the points press the pose against its limit, and over 1 the voids do. */
const pressed = { push: fc.constantFrom(0.5, 1, 1, 1.5), isKinked: fc.constantFrom(true, true, false) };

t.test("a minimum that voids hold is kept, also against a limit", async (t) => {
  const limit = fc.constantFrom("none", "tilt", "tilt", "yaw", "planar yaw", "region");
  forAll(t, 48, { limit, ...pressed }, ({ random, limit, isKinked, ...drawn }) => {
    const push = limit === "none" ? 1 : drawn.push;
    const beyond = (push < 1 ? 1 : -1) * (0.02 + 0.03 * random());
    const [maxTiltDeg, headingRad] = [S.oneOf(random, [0.5, 2, 30]), 7 * random()];
    const [yawRad, level] = [0.3 * random(), [Math.cos(headingRad), Math.sin(headingRad), 0]];
    const at = (past) => {
      if (limit.includes("yaw")) return turned([0, 0, 1], radFromDeg(20) + past);
      if (limit !== "tilt") return turned([0, 0, 1], yawRad, [-past, 0, 0]);
      return compose(turned([0, 0, 1], yawRad), turned(level, radFromDeg(maxTiltDeg) + past));
    };
    const region = { region: [0, -1, 1, 1], "planar yaw": [-9, -9, 9, 9, 0, 0] }[limit] ?? [];
    const options = { search: limit === "planar yaw" ? "planar" : "upright", maxTiltDeg, yawDeg: [-20, 20], region };
    const { posed, minimum } = heldByVoids(random, { truth: at(beyond), pose: at(0), push, isKinked }, options);
    for (const usesLattices of [false, true]) assertSurvives(posed, minimum, { minimaOnly: true, usesLattices });
  });
});

t.test("a pinned walk keeps a rival that voids hold against either radius", async (t) => {
  forAll(t, 36, { isTurned: fc.boolean(), ...pressed }, ({ random, isTurned, push, isKinked }) => {
    const [radiusM, radiusDeg] = isTurned ? [0.3, 3 + 5 * random()] : [0.05 + 0.1 * random(), 30];
    const [way, pose] = [S.direction(random), turned(S.direction(random), 3 * random())];
    const inward = (by) =>
      isTurned
        ? { ...pose, rotation: multiply(invert(turned(way, by)).rotation, pose.rotation) }
        : { ...pose, translation: scale(way, -by) };
    const truth = inward((push < 1 ? 1 : -1) * (0.02 + 0.03 * random()));
    const { posed, minimum, inLocal } = heldByVoids(random, { truth, pose, push, isKinked }, { radiusM, radiusDeg });
    const guard = inLocal(inward(isTurned ? radFromDeg(radiusDeg) : radiusM));
    assertSurvives(posed, minimum, { minimaOnly: true, isPinned: true, guard, balls: [guard], findBelow: 0 });
  });
});
