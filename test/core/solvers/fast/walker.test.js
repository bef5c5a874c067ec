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
  shortestRotation,
} from "../../../../dist/core/geometry/rotation.js";
import { add, norm, normalized, scale, ZERO } from "../../../../dist/core/geometry/vector.js";
import { localFromSampleOf } from "../../../../dist/core/problem/problem.js";
import { GUARD_IN_RADII } from "../../../../dist/core/solvers/fast/walk-job.js";
import { assertAtMost } from "../../../kernel/brute-force.js";
import { boxAround, cornersOf, holds, itemOf, poseAt } from "../../../kernel/cells.js";
import { forAll, goalOf, openRig, poseScan } from "../../../kernel/rig.js";
import * as S from "../../../kernel/scenes.js";
import { drawDomain } from "./domains.js";
import { assertSurvives } from "./witness.js";

t.test("a planar search keeps its plane when that lies within rounding of a cell's face", async (t) => {
  const rig = openRig(S.ANCHORS);
  const { sideM } = rig.map.levels[0];
  const isInNoCell = (z) => Math.floor(z / sideM) * sideM > z;
  const heights = S.listOf(5000, (i) => (i + 1) * sideM * (1 - 2 ** -53)).filter(isInNoCell);
  t.ok(heights.length > 0);
  for (const z of heights.slice(0, 3)) {
    const posed = poseScan(rig, [[1, 0, 0]], { search: "planar", objective: "l2", region: [-9, -9, 9, 9, z, z] });
    t.doesNotThrow(() => assertSurvives(posed, { rotation: NO_ROTATION, translation: [5, 0, z] }));
  }
});

t.test("a region too far away for a cell's index is not taken for empty", async (t) => {
  const rig = openRig(S.ANCHORS);
  const x = 2 ** 32 * rig.map.spacingM;
  const posed = poseScan(rig, [[1, 0, 0]], { objective: "l2", region: [x - 1, 0, x - 1, 0, 0, 0] });
  t.doesNotThrow(() => assertSurvives(posed, { rotation: NO_ROTATION, translation: [x, 0, 0] }));
});

t.test("no pose of the domain is lost on the way from the roots to the smallest box", async (t) => {
  const cases = { search: fc.constantFrom("planar", "upright", "upright", "full"), objective: S.anyObjective };
  forAll(t, 20, { mapName: S.anyMap, ...cases }, ({ random, mapName, search, objective }) => {
    const points = S.MAPS[mapName](random);
    const rig = openRig(points, { mapBytes: S.oneOf(random, [5 << 20, 48 << 20]) });
    const { spacingM } = rig.map;
    for (let trial = 0; trial < 4; trial++) {
      const sensor = add(S.oneOf(random, points), S.within(random, 50 * spacingM));
      const { limits, mapFromScan } = drawDomain(random, search, sensor, 30 * spacingM);
      // The scan is taken from elsewhere, so that the pose may hang over the map's edge or miss it.
      const taken = {
        ...mapFromScan,
        translation: add(sensor, S.within(random, S.oneOf(random, [0, 9, 200]) * spacingM)),
      };
      const scan = S.scanOf(random, points, taken, S.oneOf(random, [1, 2, 5, 17]), spacingM);
      const posed = poseScan(rig, scan, { ...objective, ...limits });
      const { rotation, translation } = localFromSampleOf(posed.problem, mapFromScan);
      const z = posed.problem.domain.fixedZM ?? translation[2];
      assertAtMost(Math.abs(z - translation[2]), 1e-9, "the plane's error");
      assertSurvives(posed, { rotation, translation: translation.with(2, z) });
    }
  });
});

t.test("a pose that reaches the map with only its farthest point is inside the roots", async (t) => {
  const rig = openRig([...S.ANCHORS, ZERO]);
  forAll(t, 150, {}, ({ random }) => {
    const arm = scale(S.direction(random), S.logUniform(random, 0.02, 1));
    const posed = poseScan(rig, [arm, scale(arm, -1)], { cutoffM: 0.1 });
    const { items, clearanceM } = posed.walker.roots(0.1);
    const outward = S.oneOf(random, [[-1, 0, 0], normalized([-1, -1, -1]), S.direction(random)]);
    const translation = scale(outward, norm(arm) + clearanceM * (1 - 1e-12));
    const pose = { rotation: shortestRotation(arm, outward), translation };
    assert.ok(items.some((item) => holds(posed, item, pose)));
  });
});

/** The corners of an octahedron: their cost depends only on the angle and the distance from the true pose. */
const OCTAHEDRON = S.listOf(6, (i) => ZERO.with(i % 3, i < 3 ? 1 : -1));

t.test("a minimum is kept by a walk after minima, also when it is pressed against a limit", async (t) => {
  const limit = fc.constantFrom("none", "tilt", "tilt", "yaw", "planar yaw", "region", "all");
  forAll(t, 40, { limit, objective: fc.constantFrom("l2", "truncated") }, ({ random, limit, objective }) => {
    const beyondRad = (name) => (limit.includes(name) || limit === "all" ? 0.01 + 0.1 * random() : 0);
    const maxTiltDeg = limit === "planar yaw" ? 0 : S.oneOf(random, [0.5, 2, 30, 100]);
    const [headingRad, tiltRad] = [7 * random(), radFromDeg(maxTiltDeg) * (beyondRad("tilt") ? 1 : random())];
    const turned = (yawRad, leanRad) =>
      multiply(
        rotationFromAxisAngle([0, 0, yawRad]),
        rotationFromAxisAngle(scale([Math.cos(headingRad), Math.sin(headingRad), 0], leanRad)),
      );
    // Along a yaw limit the nearest turn keeps its tilt only when that is zero, or is itself held by its limit.
    const leanRad = limit.includes("yaw") ? 0 : tiltRad;
    const yawRad = radFromDeg(beyondRad("yaw") && limit !== "all" ? 20 : 15 * random());
    const truth = turned(yawRad + (limit === "all" ? 0 : beyondRad("yaw")), leanRad + beyondRad("tilt"));
    const rig = openRig(OCTAHEDRON.map((point) => rotate(truth, scale(point, 1.02))));
    const x = beyondRad("region");
    const options = { objective, cutoffM: 0.4, maxTiltDeg, yawDeg: [-20, 20], region: x ? [x, -1, 1, 1] : [] };
    const posed = poseScan(rig, OCTAHEDRON, { ...options, search: limit === "planar yaw" ? "planar" : "upright" });
    const minimum = { rotation: turned(yawRad, leanRad), translation: [x, 0, 0] };
    for (const usesLattices of [false, true])
      assertSurvives(posed, localFromSampleOf(posed.problem, minimum), { minimaOnly: true, usesLattices });
  });
});

t.test("a lattice keeps a minimum that is pressed against a narrow tilt limit, in any direction", async (t) => {
  forAll(t, 30, { maxTiltDeg: fc.constantFrom(0.01, 0.1, 0.5) }, ({ random, maxTiltDeg }) => {
    const headingRad = (Math.PI / 2) * (Math.floor(4 * random()) + S.oftenAtAnEnd(random));
    const leaning = (rad) => rotationFromAxisAngle(scale([Math.cos(headingRad), Math.sin(headingRad), 0], rad));
    const rig = openRig(OCTAHEDRON.map((point) => rotate(leaning(0.2), point)));
    const posed = poseScan(rig, OCTAHEDRON, { objective: "l2", maxTiltDeg, search: "upright" });
    const minimum = localFromSampleOf(posed.problem, { rotation: leaning(radFromDeg(maxTiltDeg)), translation: ZERO });
    assertSurvives(posed, minimum, { minimaOnly: true, usesLattices: true });
  });
});

t.test("a box is set aside only when all of it is within both radii", async (t) => {
  const rig = openRig(S.ANCHORS);
  let setAside = 0;
  forAll(t, 60, { radiusDeg: fc.constantFrom(1e-3, 0.1, 10, 170, 180) }, ({ random, radiusDeg }) => {
    const radiusM = S.logUniform(random, 0.01, 3);
    const posed = poseScan(rig, OCTAHEDRON, { radiusM, radiusDeg });
    const centre = { rotation: randomRotation(random), translation: S.within(random, 1) };
    for (let trial = 0; trial < 40; trial++) {
      const share = () => S.oneOf(random, [1, 1 + 1e-15, 1 + 1e-12, random(), random()]);
      const turn = rotationFromAxisAngle(scale(S.direction(random), share() * radFromDeg(radiusDeg)));
      const shift = scale(S.direction(random), share() * radiusM);
      const pose = { rotation: multiply(turn, centre.rotation), translation: add(centre.translation, shift) };
      const size = trial % 2 ? 0 : 0.2 * random();
      const widths = S.listOf(6, (i) => size * (i < 3 ? radFromDeg(radiusDeg) / 2 : radiusM));
      const box = boxAround(pose, widths, random);
      const round = posed.walker.round(
        [itemOf(posed, box)],
        goalOf(1e-30 + 2 * posed.cost(pose), { balls: [centre] }),
        1,
      );
      for (const corner of cornersOf(box).map((at) => poseAt(box.face, at))) {
        if (!round.inside.slice(-1).some((item) => holds(posed, item, corner))) continue;
        const { metres, degrees } = separation(corner, centre);
        assert.ok(
          metres <= radiusM && Math.min(degrees, 180) <= radiusDeg,
          `${metres} m and ${degrees} degrees was set aside`,
        );
        setAside++;
      }
    }
  });
  t.ok(setAside > 100);
});

t.test("a pose just outside the radii is never set aside with a cell", async (t) => {
  const rig = openRig(S.ANCHORS);
  forAll(t, 30, { isTurned: fc.boolean() }, ({ random, isTurned }) => {
    const posed = poseScan(rig, OCTAHEDRON, { radiusM: 0.5, radiusDeg: 30, objective: "l2" });
    const pose = { rotation: randomRotation(random), translation: add([5, 0, 0], S.within(random, 1)) };
    const turn = rotationFromAxisAngle(scale(S.direction(random), isTurned ? radFromDeg(30.001) : 0));
    const shift = scale(S.direction(random), isTurned ? 0 : 0.50001);
    const centre = { rotation: multiply(turn, pose.rotation), translation: add(pose.translation, shift) };
    assertSurvives(posed, pose, { balls: [centre] });
  });
});

t.test("near its guard, a walk after minima keeps every pose", async (t) => {
  const rig = openRig(OCTAHEDRON);
  forAll(t, 20, { radiusDeg: fc.constantFrom(1, 10, 150) }, ({ random, radiusDeg }) => {
    const posed = poseScan(rig, OCTAHEDRON, { radiusM: 0.05, radiusDeg, objective: "l2" });
    const away = ({ rotation, translation }, rad, metres) => ({
      rotation: multiply(rotationFromAxisAngle(scale(S.direction(random), rad)), rotation),
      translation: add(translation, scale(S.direction(random), metres)),
    });
    const pose = away({ rotation: NO_ROTATION, translation: ZERO }, 0.1, 0.1);
    const radii = () => 0.999 * GUARD_IN_RADII * S.oftenAtAnEnd(random);
    assertSurvives(posed, pose, {
      minimaOnly: true,
      usesLattices: random() < 0.5,
      guard: away(pose, radii() * radFromDeg(radiusDeg), radii() * 0.05),
    });
  });
});
