import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { SampleFit } from "../../dist/core/icp/sample-fit.js";
import { transformPoint } from "../../dist/core/geometry/pose.js";
import { randomRotation } from "../../dist/core/geometry/random.js";
import { multiply, NO_ROTATION, rotationFromAxisAngle } from "../../dist/core/geometry/rotation.js";
import { add, norm, scale, ZERO } from "../../dist/core/geometry/vector.js";
import { planField } from "../../dist/core/map/field.js";
import { assertAtMost, clamp, distanceTo } from "./brute-force.js";
import * as C from "./cells.js";
import { forAll, goalOf, openRig, poseScan } from "./rig.js";
import * as S from "./scenes.js";
import { anySolid, heldByVoids, SOLIDS, voidsNear } from "./void-scenes.js";

const COARSE = { mapBytes: 4 << 20 };
const NO_WIDTH = [0, 0, 0, 0, 0, 0];
const justAbove = (cost, changes) => goalOf(cost * (1 + 1e-9) + 1e-30, changes);
const someWidths = (random, turn, shiftM) =>
  S.listOf(6, (i) => (i < 3 ? turn : shiftM) * S.oneOf(random, [0, 1, random()]));
/** Its pivot is the scan's origin. */
const pairOf = (armM) => [ZERO.with(0, armM), ZERO.with(0, -armM)];

/** A pose near the solid with voids around it, whose number is seldom a multiple of four. */
function nearSolid({ random, solidName }, { mostVoids = 7, options, ...rigOptions } = COARSE) {
  const rig = openRig(SOLIDS[solidName](random), rigOptions);
  const { spacingM } = rig.map;
  const pose = { rotation: randomRotation(random), translation: S.oneOf(random, rig.solid) };
  const voids = voidsNear(random, rig.solid, pose, Math.ceil(mostVoids * random()), 10 * spacingM);
  return { posed: poseScan(rig, pairOf(spacingM), { voids, ...options }), pose, spacingM };
}

t.test("the scenes have filled cells and strays", async (t) => {
  forAll(t, 3, {}, ({ random }) => {
    const [grid, wall] = ["turnedGrid", "hauntedWall"].map((name) => openRig(SOLIDS[name](random), COARSE));
    assert.ok(grid.solid.length > grid.local.length + 8 && wall.solid.length < wall.local.length - 8);
  });
});

t.test("a pose's cost equals the plain twin", async (t) => {
  let charged = 0;
  forAll(t, 45, { solidName: anySolid }, (drawn) => {
    const { posed, pose } = nearSolid(drawn, { ...COARSE, mostVoids: 128 });
    const { cost, voidCost } = new SampleFit(posed.crew, posed.query, posed.problem).score(pose);
    assertAtMost(Math.abs(cost - posed.cost(pose)), 1e-7 * cost, "the cost's error");
    if (voidCost > 0) charged++;
  });
  t.ok(charged > 40);
});

t.test("the field brackets the distance to the solid, inside it, around it and far outside", async (t) => {
  let tight = 0;
  forAll(t, 45, { solidName: anySolid }, ({ random, solidName }) => {
    const rig = openRig(SOLIDS[solidName](random), COARSE);
    const { pitchM } = planField(rig.map, rig.crew.workspace.fieldBytes);
    for (let trial = 0; trial < 20; trial++) {
      const near = S.oneOf(random, S.oneOf(random, [rig.solid, rig.local]));
      const at = add(near, S.within(random, pitchM * S.logUniform(random, 0.1, 60)));
      const distanceM = distanceTo(rig.solid, at);
      const wideM = 3 * distanceM + 2 * pitchM;
      const boundsOf = (radiusM, widthM) => {
        const posed = poseScan(rig, pairOf(pitchM), { voids: [[0, 0, 0, radiusM, wideM, 1]] });
        return C.voidBounds(posed, C.boxAround({ rotation: NO_ROTATION, translation: at }, NO_WIDTH.with(3, widthM)));
      };
      // A wide void at rest is entered by r - D₊. One of no radius that travels ρ gains D₋² - ρ².
      const { quickFloor } = boundsOf(wideM, 0);
      const mostM = wideM - Math.sqrt(quickFloor);
      const leastM = Math.sqrt(Math.max(0, wideM ** 2 + boundsOf(0, 2 * wideM).gain));
      assertAtMost(distanceM, mostM, "the distance");
      assertAtMost(leastM, distanceM, "the field's least distance");
      if (mostM - leastM < 2 * pitchM) tight++;
    }
  });
  t.ok(tight > 400, `${tight} brackets are under two pitches wide`);
});

/** The floor and the gain of docs/bounds.md, with each distance known to within `doubtM` of its travel. */
function twinOf({ solid, voids }, box, { chord, halfDiagonalM }, slackM = 0, doubtM = () => 0) {
  const middle = C.poseAt(box.face, C.middleOf(box));
  let [floor, gain] = [0, 0];
  for (const [x, y, z, radiusM, depthM, weight] of voids) {
    const travelM = chord * norm([x, y, z]) + halfDiagonalM + slackM;
    const intrusionM = radiusM - distanceTo(solid, transformPoint(middle, [x, y, z]));
    const spreadM = travelM + doubtM(travelM);
    const [low, high] = [-spreadM, spreadM].map((metres) => clamp(intrusionM + metres, 0, depthM));
    const worst = clamp(travelM, low, high);
    floor += weight * low ** 2;
    gain += weight * (intrusionM - spreadM > depthM ? depthM ** 2 : worst ** 2 - 2 * worst * travelM);
  }
  return { floor, gain };
}

t.test("no pose of a box pays less than a floor, and floor and gain equal their plain twins", async (t) => {
  const seen = { quick: 0, negative: 0, byTree: 0 };
  forAll(t, 60, { solidName: anySolid }, (drawn) => {
    const { random } = drawn;
    const { posed, pose, spacingM } = nearSolid(drawn);
    const { pitchM } = planField(posed.map, posed.crew.workspace.fieldBytes);
    const extentM = Math.max(...posed.voids.map((row) => norm(row.slice(0, 3)) + row[3]));
    const fullCost = posed.voids.reduce((sum, row) => sum + row[5] * row[4] ** 2, 0);
    for (let trial = 0; trial < 6; trial++) {
      const sizeM = trial === 0 ? 0 : spacingM * S.logUniform(random, 1e-3, 20);
      const box = C.boxAround(pose, someWidths(random, Math.min(0.5, sizeM / extentM), sizeM), random);
      const bounds = C.voidBounds(posed, box);
      const { quickFloor, floor, gain } = bounds;
      const least = trial % 2 ? C.cheapestIn(box, posed.voidCost) : posed.voidCost(pose);
      assertAtMost(Math.max(quickFloor, floor), least, "a floor");
      const twin = twinOf(posed, box, bounds);
      assertAtMost(Math.max(quickFloor, floor), twin.floor, "a floor");
      assertAtMost(gain, twin.gain, "the gain");

      // The field serves only while its bracket, which is an eighth of a pitch or more, is within twice the travel.
      const slackM = 1e-5 * (norm(pose.translation) + sizeM + extentM + 10 * pitchM);
      const loose = twinOf(posed, box, bounds, slackM, (travelM) => (16 * travelM < pitchM ? 0 : 2 * travelM));
      assertAtMost(loose.floor * (1 - 2e-5), floor, "the twin's floor");
      assertAtMost(loose.gain - 1e-4 * (fullCost + Math.abs(loose.gain)), gain, "the twin's gain");
      if (quickFloor > 0) seen.quick++;
      if (gain < 0) seen.negative++;
      if (loose.floor > Math.max(0.99 * twin.floor, 1.01 * quickFloor)) seen.byTree++;
    }
  });
  t.ok(seen.quick > 100 && seen.negative > 10 && seen.byTree > 20, JSON.stringify(seen));
});

t.test("float32 never raises a floor, far from the origin or from the pivot", async (t) => {
  forAll(t, 12, { isWide: fc.boolean() }, ({ random, isWide }) => {
    const obstacle = scale(S.direction(random), isWide ? 0 : 1e4);
    const rig = openRig([...S.ANCHORS, obstacle], COARSE);
    for (let trial = 0; trial < 20; trial++) {
      const translation = add(obstacle, S.within(random, isWide ? 1e3 : 0.1));
      const box = C.boxAround({ rotation: randomRotation(random), translation }, NO_WIDTH);
      const pose = C.poseAt(box.face, box.min);
      const posed = poseScan(rig, pairOf(1), { voids: voidsNear(random, [obstacle], pose, 1, 0.1) });
      const { quickFloor, floor, gain } = C.voidBounds(posed, box);
      assertAtMost(Math.max(quickFloor, floor, gain), posed.voidCost(pose), "a bound");
    }
  });
});

t.test("a cell's bound with the voids holds for every pose, in space and in a plane", async (t) => {
  let raised = 0;
  const solidName = fc.constantFrom("cloud", "flat", "grid", "turnedGrid", "hauntedWall");
  forAll(t, 24, { solidName, search: fc.constantFrom("full", "planar") }, ({ search, ...drawn }) => {
    const { random } = drawn;
    const { posed, pose } = nearSolid(drawn, { mapBytes: 48 << 20, mostVoids: 3, options: { search } });
    const { fixedZM } = posed.problem.domain;
    for (const [level, { sideM }] of posed.map.levels.slice(0, 3).entries()) {
      const turns = C.boxAround(pose, someWidths(random, 0.02 * random(), 0), random);
      const near = pose.translation.with(2, fixedZM ?? pose.translation[2]).map((metres) => Math.floor(metres / sideM));
      const bounds = C.tableBounds(posed, goalOf(1e30), turns, level, near).filter(({ bound }) => bound > 0);
      for (const { cell, bound } of bounds.slice(0, 2)) {
        const box = C.boxAtCell(turns, cell, sideM);
        if (fixedZM !== undefined) box.min[5] = box.max[5] = fixedZM;
        assertAtMost(bound, C.cheapestIn(box, posed.cost), `level ${level}`);
        const middle = C.poseAt(box.face, C.middleOf(box));
        if (bound > posed.cost(middle) - posed.voidCost(middle)) raised++;
      }
    }
  });
  t.ok(raised > 15, `the voids raised ${raised} bounds above the points' cost`);
});

t.test("and for the corner that is farthest from a lone obstacle, where it is nearly met", async (t) => {
  const rig = openRig([...S.ANCHORS, ZERO], { cutoffM: 0.2, mapBytes: 16 << 20 });
  const level = rig.map.levels.findLastIndex(({ sideM }) => sideM < 0.3);
  const { sideM } = rig.map.levels[level];
  const turn = { face: 0, min: NO_WIDTH, max: NO_WIDTH };
  for (const search of ["full", "planar"]) {
    // Both points miss the map by far, so their bound is their cost.
    const posed = poseScan(rig, pairOf(2), { search, cutoffM: 0.2, voids: [[0, 0, 0, 2.5 * sideM, 1, 1]] });
    const { bound } = C.tableBounds(posed, goalOf(1e30), turn, level, ZERO)[0];
    const corner = { rotation: NO_ROTATION, translation: [sideM, sideM, posed.problem.domain.fixedZM ?? sideM] };
    t.ok(bound <= posed.cost(corner) && bound > posed.cost(corner) - 0.6 * posed.voidCost(corner), search);
  }
});

t.test("a box is kept while any pose in it is under the threshold", async (t) => {
  let beyondFirstOrder = 0;
  forAll(t, 30, { solidName: anySolid }, (drawn) => {
    const { posed, pose, spacingM } = nearSolid(drawn, { ...COARSE, mostVoids: 3 });
    for (let trial = 0; trial < 4; trial++) {
      const size = S.logUniform(drawn.random, 0.01, 3);
      const box = C.boxAround(pose, someWidths(drawn.random, 0.01 * size, spacingM * size), drawn.random);
      const least = C.cheapestIn(box, posed.cost);
      const { isDiscarded, firstOrder } = C.exactBounds(posed, justAbove(least), box);
      assert.ok(!isDiscarded, `a pose of cost ${least} was discarded`);
      assertAtMost(firstOrder, least, "the first-order bound");
      if (C.exactBounds(posed, goalOf(firstOrder + 0.01 * (least - firstOrder)), box).isDiscarded) beyondFirstOrder++;
    }
  });
  t.ok(beyondFirstOrder > 5, `${beyondFirstOrder} were decided beyond the first order`);
});

t.test("a minimum that voids hold away from the points' own keeps its box, and its part of a lattice", async (t) => {
  const seen = { lattices: 0, discarded: 0 };
  forAll(t, 40, { isKinked: fc.boolean(), isTurned: fc.boolean() }, ({ random, isKinked, isTurned }) => {
    const truth = { rotation: randomRotation(random), translation: ZERO };
    const axis = Math.floor(3 * random());
    const way = scale(S.oneOf(random, [ZERO.with(axis, 1), S.direction(random)]), 0.02 + 0.04 * random());
    const turn = rotationFromAxisAngle(isTurned ? way : ZERO);
    const pose = { rotation: multiply(turn, truth.rotation), translation: isTurned ? ZERO : way };
    const { posed, minimum } = heldByVoids(random, { truth, pose, isKinked });
    const cost = posed.cost(minimum);
    assertAtMost(
      cost,
      C.cheapestIn(
        C.boxAround(
          minimum,
          NO_WIDTH.map(() => 1e-3),
        ),
        posed.cost,
      ) + 1e-15,
      "the minimum",
    );
    const goal = justAbove(cost, { minimaOnly: true, usesLattices: true });
    for (let trial = 0; trial < 40; trial++) {
      const size = S.logUniform(random, 1e-4, 0.05);
      const widths = trial % 2 ? someWidths(random, size, size) : NO_WIDTH.with(axis + (isTurned ? 0 : 3), size);
      const box = C.boxAround(minimum, widths, () => S.oftenAtAnEnd(random));
      for (const isTurnFree of [true, false])
        assert.ok(!C.exactBounds(posed, goal, box, { isTurnFree, isPositionFree: true }).isDiscarded);
      const lower = { ...goal, threshold: 0.9 * cost };
      if (C.exactBounds(posed, lower, box, { isTurnFree: true, isPositionFree: true }).isDiscarded) seen.discarded++;

      const cube = C.boxAround(minimum, [...widths.slice(0, 3), size, size, size], () => S.oftenAtAnEnd(random));
      const lattice = C.latticeBounds(posed, goal, cube);
      if (!lattice?.isWhole) continue;
      seen.lattices++;
      const holds = ({ min, max }) => minimum.translation.every((at, i) => at >= min[3 + i] && at <= max[3 + i]);
      assert.ok(lattice.parts.every(({ part, isKept }) => isKept || !holds(part)));
    }
  });
  t.ok(seen.lattices > 200 && seen.discarded > 400, JSON.stringify(seen));
});
