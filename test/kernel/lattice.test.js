import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { transformPoint } from "../../dist/core/geometry/pose.js";
import { randomRotation } from "../../dist/core/geometry/random.js";
import { NO_ROTATION, rotate } from "../../dist/core/geometry/rotation.js";
import { add, norm, scale, ZERO } from "../../dist/core/geometry/vector.js";
import { MAX_SAMPLE } from "../../dist/core/wasm/layout.js";
import { assertAtMost, distanceTo } from "./brute-force.js";
import { boxAround, coordinatesOf, holds, itemOf, latticeBounds, middleOf, poseAt } from "./cells.js";
import { copies, enlargedCopy } from "./enlarged-copy.js";
import { forAll, goalOf, openRig, poseScan } from "./rig.js";
import * as S from "./scenes.js";

const COARSE = { mapBytes: 4 << 20 };
const NEVER_REACHED = goalOf(1e30);
const untrimmed = fc.constantFrom("truncated", "l2");

/** From the smallest box that a lattice serves to the largest, and often no cube. */
function latticeWidths(random, spacingM) {
  const sideM = spacingM * S.oneOf(random, [1, 2, 1 / 31, S.logUniform(random, 1 / 31, 2)]);
  return S.listOf(3, (axis) => sideM * (axis === 0 ? 1 : S.oneOf(random, [1, 1, 0, random()])));
}

/** Checks every node against brute force. Returns by how much the loosest falls short, or undefined without a lattice. */
function assertNodesAreLow(posed, pose, widths) {
  const { parts, isWhole } = latticeBounds(posed, NEVER_REACHED, boxAround(pose, [0, 0, 0, ...widths]));
  const shortfalls = parts.map(({ part, cost }) => {
    const truly = posed.cost(poseAt(part.face, middleOf(part)));
    assertAtMost(cost, truly, "a node's bound");
    return truly - cost;
  });
  return isWhole ? Math.max(...shortfalls) : undefined;
}

t.test("no node's bound exceeds its cost, and each is close to it", async (t) => {
  let close = 0;
  forAll(t, 60, { mapName: S.anyMap, objective: untrimmed }, ({ random, mapName, objective }) => {
    const rig = openRig(S.MAPS[mapName](random), COARSE);
    const { spacingM } = rig.map;
    const rotation = randomRotation(random);
    const scan = S.scanOf(random, rig.local, { rotation, translation: ZERO }, S.oneOf(random, [1, 2, 7, 19]), spacingM);
    const posed = poseScan(rig, scan, { objective });
    const { pivot, extent, rule } = posed.problem;
    for (let trial = 0; trial < 4; trial++) {
      const pose = { rotation, translation: add(rotate(rotation, pivot), S.within(random, 3 * spacingM)) };
      const widths = latticeWidths(random, spacingM);
      const shortfall = assertNodesAreLow(posed, pose, widths);
      if (shortfall === undefined) continue;
      const offsetM = 0.65 * widths[0];
      const floatM = 1e-5 * (norm(pose.translation) + extent.maxRadiusM) + 1e-4 * spacingM;
      const allowed = posed.sample.map((point) => {
        const mostM = distanceTo(rig.local, transformPoint(pose, point)) + offsetM;
        const isAtCutoff = objective === "truncated" && Math.abs(mostM - offsetM - rule.cutoffM) < 1.01 * offsetM;
        return (
          mostM * (3e-3 * offsetM + floatM + 2e-3 * mostM * (mostM > 4e3 * offsetM) + 4e-5 * mostM) +
          isAtCutoff * offsetM ** 2
        );
      });
      assertAtMost(shortfall, allowed.reduce((a, b) => a + b) / allowed.length, "the shortfall");
      close++;
    }
  });
  t.ok(close > 150, `${close} lattices were whole`);
});

t.test("nor on a thick wall, in a clump too dense to list, or at the cutoff", async (t) => {
  const wholes = new Set();
  const clumps = fc.constantFrom([0, 0], [100, 0.3], [400, 0.02], [90, 0]);
  forAll(t, 24, { clump: clumps, objective: untrimmed }, ({ random, clump: [count, clumpM], objective }) => {
    const wall = S.listOf(900, () => S.within(random, 1.5).with(2, 0.2 * random()));
    const rig = openRig([...wall, ...S.listOf(count, () => S.within(random, clumpM))], COARSE);
    const posed = poseScan(rig, [[1, 0, 0]], { objective });
    const { spacingM, origin } = rig.map;
    for (let trial = 0; trial < 12; trial++) {
      const height = S.oneOf(random, [0, posed.problem.rule.cutoffM]);
      const translation = add(scale(origin, -1), add([0, 0, -height], S.within(random, 2 * spacingM * random())));
      wholes.add(
        assertNodesAreLow(posed, { rotation: NO_ROTATION, translation }, latticeWidths(random, spacingM)) !== undefined,
      );
    }
  });
  t.same([...wholes].sort(), [false, true]);
});

t.test("nor far from the origin, far from the map, or among points that nearly coincide", async (t) => {
  const sizes = fc.constantFrom(
    { name: "a far position", farM: 300, offM: 0.01 },
    { name: "a far map", offM: 3 },
    { name: "a very far map", offM: 300 },
    { name: "a near tie", offM: 1e-4, apartM: 1e-6 },
  );
  forAll(t, 40, { sizes }, ({ random, sizes: { farM = 0, offM, apartM = 0.01 } }) => {
    const centre = scale(S.direction(random), farM);
    const rig = openRig([...S.ANCHORS, ...S.listOf(6, () => add(centre, S.within(random, apartM)))], COARSE);
    const posed = poseScan(rig, [[1, 0, 0]], { objective: "l2" });
    for (let trial = 0; trial < 20; trial++) {
      const translation = add(centre, scale(S.direction(random), offM * random()));
      assertNodesAreLow(posed, { rotation: NO_ROTATION, translation }, latticeWidths(random, rig.map.spacingM));
    }
  });
});

const unturnedAt = (translation) => ({ rotation: NO_ROTATION, translation });
const cubeOf = (sideM) => [sideM, sideM, sideM];

t.test("nor at the origin of a map that is all far away, with the cutoff just short of it", async (t) => {
  const rows = S.ANCHORS.map((point) => point.map((value) => value && value + 95));
  const points = [...rows, [-50.1, -50.1, -50.1]];
  const rig = openRig(points, { ...COARSE, cutoffM: 100 });
  forAll(t, 40, { objective: untrimmed }, ({ random, objective }) => {
    const translation = S.within(random, 0.01);
    const cutoffM = distanceTo(rig.local, translation) * (1 - 2e-5 * random());
    const posed = poseScan(rig, [[1, 0, 0]], { objective, cutoffM });
    assertNodesAreLow(posed, unturnedAt(translation), cubeOf(rig.map.spacingM / 31));
  });
});

t.test("nor among near ties at the very corner that a list serves", async (t) => {
  const { spacingM } = openRig(S.ANCHORS, COARSE).map;
  const sides = fc.constantFrom(1 / 31, 0.2, 0.38 / 0.375, 0.76 / 0.375);
  forAll(t, 16, { sideInSpacings: sides }, ({ random, sideInSpacings }) => {
    const sideM = 0.999999 * sideInSpacings * spacingM;
    const apartM = S.logUniform(random, 1e-7, 1e-3) * spacingM;
    const ties = S.listOf(12, () => add(cubeOf(-0.375 * sideM), S.within(random, apartM)));
    const posed = poseScan(openRig([...S.ANCHORS, ...ties], COARSE), [[1, 0, 0]], { objective: "l2" });
    for (let trial = 0; trial < 8; trial++)
      assert.ok(assertNodesAreLow(posed, unturnedAt(S.within(random, apartM).map(Math.abs)), cubeOf(sideM)) >= 0);
  });
});

t.test("nor with the largest sample", async (t) => {
  forAll(t, 2, {}, ({ random }) => {
    const rig = openRig(
      S.listOf(4, () => S.within(random, 1)),
      COARSE,
    );
    const { spacingM } = rig.map;
    // Points that are all off the same way round the same way, and their sums grow fastest.
    const scan = S.listOf(MAX_SAMPLE, () => add(rig.local[0], S.within(random, 1e-3 * spacingM)));
    const posed = poseScan(rig, scan, { objective: "l2", sampleSize: MAX_SAMPLE });
    assert.equal(posed.sample.length, MAX_SAMPLE);
    const pose = unturnedAt(add(rig.local[0], cubeOf(5 * spacingM * random())));
    assert.ok(assertNodesAreLow(posed, pose, cubeOf(2 * spacingM)) >= 0);
  });
});

t.test("nor in very small or very large units", async (t) => {
  for (const unitM of [1e-12, 1e12]) {
    forAll(t, 2, {}, ({ random }) => {
      const points = S.MAPS.cloud(random).map((point) => scale(point, unitM));
      const rig = openRig(points, COARSE);
      const posed = poseScan(rig, [[1, 0, 0]], { objective: "l2" });
      for (let trial = 0; trial < 10; trial++) {
        const pose = unturnedAt(add(S.oneOf(random, rig.local), S.within(random, rig.map.spacingM)));
        assertNodesAreLow(posed, pose, latticeWidths(random, rig.map.spacingM));
      }
    });
  }
});

t.test("the farthest candidate that can be nearest to a node does not overflow the steps", async (t) => {
  const sideM = 0.01;
  const posed = poseScan(openRig([...S.ANCHORS, ZERO, cubeOf(0.749 * sideM)], COARSE), [[1, 0, 0]], {
    objective: "l2",
  });
  t.ok(assertNodesAreLow(posed, unturnedAt(ZERO), cubeOf(sideM)) < 2e-3 * sideM ** 2);
});

const holdsPosition = ({ min, max }, at) => [3, 4, 5].every((i) => at[i] >= min[i] && at[i] <= max[i]);

t.test("a minimum keeps its part, wherever in it it lies, while other parts are discarded", async (t) => {
  let discarded = 0;
  forAll(t, 24, copies, ({ random, ...drawn }) => {
    const { posed, minimum } = enlargedCopy(random, drawn);
    const goal = goalOf(posed.cost(minimum) * (1 + 1e-9) + 1e-30);
    for (let trial = 0; trial < 40; trial++) {
      const turns = S.listOf(3, () => S.oneOf(random, [0, S.logUniform(random, 1e-3, 0.1)]));
      const widths = [...turns, ...latticeWidths(random, posed.map.spacingM)];
      const box = boxAround(minimum, widths, () => S.oneOf(random, [0, 0.25, 0.5, 1, random()]));
      const { parts = [] } = latticeBounds(posed, goal, box) ?? {};
      for (const { part, isKept } of parts) {
        assert.ok(isKept || !holdsPosition(part, coordinatesOf(minimum).at), "the minimum's part was discarded");
        discarded += !isKept;
      }
    }
  });
  t.ok(discarded > 1000, `${discarded} parts were discarded`);
});

t.test("a walk by lattices never gives a minimum's box a floor above its cost", async (t) => {
  forAll(t, 16, { ...copies, growth: fc.constantFrom(0.05, 0.2) }, ({ random, ...drawn }) => {
    const { posed, minimum } = enlargedCopy(random, drawn);
    const cost = posed.cost(minimum);
    const box = boxAround(minimum, [0.02, 0.02, 0.02, ...cubeOf(2 * posed.map.spacingM)], random);
    // Deferring shows the floors as they near the cost.
    const threshold = cost * S.oneOf(random, [1 + 1e-9, 1.001]);
    let items = [itemOf(posed, box)];
    for (const share of [0.9, 0.99, 0.999]) {
      const goal = goalOf(threshold, { deferFrom: share * cost, minimaOnly: true, usesLattices: true });
      const { deferred } = posed.walker.round(items, goal, 1e6);
      items = deferred.filter((item) => holds(posed, item, minimum));
      assert.ok(items.length > 0, "the minimum was discarded");
      for (const item of items) assertAtMost(posed.walker.floorOf(item), cost, "the floor of the minimum's item");
    }
  });
});

t.test("a walk by lattices finds its way to a minimum, and discards the box just under it", async (t) => {
  forAll(t, 16, { ...copies, growth: fc.constantFrom(0.05, 0.2) }, ({ random, ...drawn }) => {
    const { posed, minimum } = enlargedCopy(random, drawn);
    const cost = posed.cost(minimum);
    const box = boxAround(minimum, [0.02, 0.02, 0.02, ...S.listOf(3, () => posed.map.spacingM)], random);
    const walk = (threshold) => {
      const goal = goalOf(threshold, { findBelow: threshold, minimaOnly: true, usesLattices: true });
      return posed.walker.round([itemOf(posed, box)], goal, 1e8);
    };
    const { found } = walk(1.01 * cost);
    assert.equal(found.length, 1);
    assertAtMost(posed.cost(found[0]), 1.02 * cost, "the pose that was found");
    assert.deepEqual((({ open, found, abandonedFloor }) => [open, found, abandonedFloor])(walk(0.9 * cost)), [
      [],
      [],
      Infinity,
    ]);
  });
});
