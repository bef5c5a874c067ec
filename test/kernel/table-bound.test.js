import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { randomRotation } from "../../dist/core/geometry/random.js";
import { rotate } from "../../dist/core/geometry/rotation.js";
import { add, mapAxes, norm, scale, ZERO } from "../../dist/core/geometry/vector.js";
import { assertAtMost } from "./brute-force.js";
import { boxAround, boxAtCell, cheapestIn, chordOf, middleOf, poseAt, tableBounds } from "./cells.js";
import { forAll, goalOf, openRig, poseScan, storedEntry } from "./rig.js";
import * as S from "./scenes.js";

const NO_THRESHOLD = 1e30;

/** For every level, a cell and a box of turns near the pose of a scan. */
function* cellsNearAFit({ random, mapName, objective }, count) {
  const rig = openRig(S.MAPS[mapName](random));
  const truth = { rotation: randomRotation(random), translation: S.oneOf(random, rig.local) };
  const posed = poseScan(rig, S.scanOf(random, rig.local, truth, count, rig.map.spacingM), objective);
  const pivot = add(truth.translation, rotate(truth.rotation, posed.problem.pivot));
  for (const [level, { sideM }] of rig.map.levels.entries()) {
    const width = Math.min(0.5, sideM / (posed.problem.extent.maxRadiusM + sideM));
    const widths = S.listOf(6, () => width * S.oneOf(random, [0, random(), random()]));
    const turns = boxAround(truth, widths, random);
    const cell = add(pivot, S.within(random, 6 * sideM)).map((metres) => Math.floor(metres / sideM));
    const capM = S.oneOf(random, [Infinity, sideM * S.logUniform(random, 0.1, 10)]);
    yield { posed, level, sideM, turns, cell, capM };
  }
}

t.test("no pose of a cell costs less than its bound, at any level", async (t) => {
  let positive = 0;
  forAll(t, 18, { mapName: S.anyMap, objective: S.anyObjective, count: fc.integer({ min: 1, max: 12 }) }, (drawn) => {
    for (const { posed, level, sideM, turns, cell, capM } of cellsNearAFit(drawn, drawn.count)) {
      const bounds = tableBounds(posed, goalOf(NO_THRESHOLD, { capM }), turns, level, cell);
      const highest = bounds.reduce((a, b) => (b.bound > a.bound ? b : a));
      assertAtMost(highest.bound, cheapestIn(boxAtCell(turns, highest.cell, sideM), posed.cost), `level ${level}`);
      if (highest.bound > 0) positive++;
    }
  });
  t.ok(positive > 100, "most bounds say something");
});

t.test("nor does the cell's nearest pose to a lone map point, however wide the sample", async (t) => {
  const rig = openRig([...S.ANCHORS, ZERO]);
  const { sideM } = rig.map.levels[0];
  forAll(t, 30, { log2Sides: fc.constantFrom(0, 10, 19, 19.5, 19.9) }, ({ random, log2Sides }) => {
    const arm = scale(S.direction(random), sideM * 2 ** log2Sides);
    // The other point misses the map: it costs exactly the cutoff, or is trimmed.
    const rule = random() < 0.2 ? { cutoffM: sideM * (6 + random()) } : { objective: "trimmed", trim: 0.5 };
    const posed = poseScan(rig, [arm, scale(arm, -1)], rule);
    for (let trial = 0; trial < 100; trial++) {
      const turn = boxAround({ rotation: randomRotation(random), translation: ZERO }, [0, 0, 0, 0, 0, 0]);
      const { rotation } = poseAt(turn.face, turn.min);
      const onThePoint = scale(rotate(rotation, posed.sample[0]), -1);
      const off = mapAxes((axis) => (axis === trial % 3 || trial % 4 === 0 ? 32 * (random() - 0.5) * sideM : 0));
      const near = add(onThePoint, off).map((metres) => Math.floor(metres / sideM));
      for (const { cell, bound } of tableBounds(posed, goalOf(NO_THRESHOLD), turn, 0, near)) {
        const translation = mapAxes((i) => Math.min(Math.max(onThePoint[i], cell[i] * sideM), (cell[i] + 1) * sideM));
        assertAtMost(bound, posed.cost({ rotation, translation }), "the bound");
      }
    }
  });
});

t.test("nor where float32 turns a far point into the next pitch", async (t) => {
  // A short cutoff makes the table's unit finer than that error.
  const cutoffM = 0.012;
  const rig = openRig([...S.ANCHORS, ZERO], { cutoffM });
  const { sideM } = rig.map.levels[0];
  forAll(t, 8, {}, ({ random }) => {
    const arm = scale(S.direction(random), sideM * 2 ** 19.99);
    const posed = poseScan(rig, [arm, scale(arm, -1)], { cutoffM });
    for (let trial = 0; trial < 1000; trial++) {
      const turn = boxAround({ rotation: randomRotation(random), translation: ZERO }, [0, 0, 0, 0, 0, 0]);
      const { rotation } = poseAt(turn.face, turn.min);
      const onThePoint = scale(rotate(rotation, posed.sample[0]), -1);
      const pitches = (2 * onThePoint[0]) / sideM;
      if (Math.abs(pitches) < 2 ** 20 || Math.abs(pitches - Math.round(pitches)) > 0.15) continue;
      const near = onThePoint.map((metres) => Math.floor(metres / sideM));
      for (const { cell, bound } of tableBounds(posed, goalOf(NO_THRESHOLD), turn, 0, near)) {
        const translation = mapAxes((i) => Math.min(Math.max(onThePoint[i], cell[i] * sideM), (cell[i] + 1) * sideM));
        assertAtMost(bound, posed.cost({ rotation, translation }), "the bound");
      }
    }
  });
});

t.test("a cell is kept under a threshold that is less than one unit above its bound", async (t) => {
  forAll(t, 4, { objective: S.anyObjective }, (drawn) => {
    for (const { posed, level, turns, cell } of cellsNearAFit({ ...drawn, mapName: "line" }, 5)) {
      const firstUnder = (threshold) => tableBounds(posed, goalOf(threshold), turns, level, cell)[0].bound;
      const bound = firstUnder(NO_THRESHOLD);
      assert.equal(firstUnder(bound * (1 + 2e-7) + 1e-30), bound);
    }
  });
});

/** The bound of docs/bounds.md after each point. Undefined where float32 could round an offset or a radius otherwise. */
function twinBounds(posed, { level, turns, capM }, cell) {
  const { sideM, unitM } = posed.map.levels[level];
  const { objective, cutoffM, keptCount } = posed.problem.rule;
  const { rotation } = poseAt(turns.face, middleOf(turns));
  const chord = chordOf(posed, turns);
  const usedCapM = Math.min(capM, objective === "truncated" ? cutoffM : Infinity);
  const cap = Math.min(255, Math.ceil(usedCapM / unitM));
  const costPerUnit = Math.min(unitM, usedCapM / cap) ** 2 / keptCount;
  const bounds = [0];
  let sum = -(posed.sample.length - keptCount) * cap ** 2;
  for (const point of posed.sample) {
    const pitches = scale(rotate(rotation, point), 2 / sideM);
    const radius = (chord * norm(point)) / unitM;
    const isTie = (value, doubt) => Math.abs(value - Math.round(value)) < 1e-6 + doubt * norm(point);
    if (pitches.some((value) => isTie(value, 1e-6 / sideM)) || isTie(radius, 4e-6 / unitM)) return undefined;
    const entry = storedEntry(level, add(scale(cell, 2), pitches.map(Math.floor)));
    sum += Math.min(cap, Math.max(0, entry - Math.ceil(radius))) ** 2;
    bounds.push(Math.max(0, sum * costPerUnit));
  }
  return bounds;
}

t.test("the kernel equals its plain twin", async (t) => {
  const seen = { discarded: 0, kept: 0 };
  // In these maps no two bricks share a slot, so a brick's copy of a neighbour's entry is the entry itself.
  const mapName = fc.constantFrom("onePoint", "line", "flat");
  forAll(t, 24, { mapName, objective: S.anyObjective, count: fc.integer({ min: 2, max: 70 }) }, (drawn) => {
    for (const { posed, ...at } of cellsNearAFit(drawn, drawn.count)) {
      const threshold = (twinBounds(posed, at, at.cell)?.at(-1) || 1) * (0.5 + drawn.random());
      const goal = goalOf(threshold, { capM: at.capM });
      for (const { cell, bound } of tableBounds(posed, goal, at.turns, at.level, at.cell)) {
        const twin = twinBounds(posed, at, cell);
        if (!twin) continue;
        seen[bound === undefined ? "discarded" : "kept"]++;
        if (bound === undefined) assertAtMost(threshold, twin.at(-1), "a discarded cell's threshold");
        else {
          const isASum = twin.some((sum) => bound <= sum && bound >= sum * (1 - 1e-6));
          assert.ok(isASum, `${bound} is no partial sum of ${twin} at level ${at.level}`);
        }
      }
    }
  });
  t.ok(seen.discarded > 200 && seen.kept > 200, "both outcomes were compared");
});

t.test("the chord is the farthest that a turn of the box moves a unit vector", async (t) => {
  const rig = openRig([ZERO]);
  forAll(t, 300, {}, ({ random }) => {
    const size = S.logUniform(random, 1e-15, 2);
    const widths = S.listOf(6, (i) => (i < 3 ? size * S.oneOf(random, [0, 1, random()]) : 0));
    const box = boxAround({ rotation: randomRotation(random), translation: ZERO }, widths, random);
    const middle = poseAt(box.face, middleOf(box)).rotation;
    const travel = ({ rotation }) => Math.hypot(...rotation.map((value, i) => value - middle[i])) / Math.SQRT2;
    const farthest = -cheapestIn(box, (pose) => -travel(pose));
    assertAtMost(farthest, chordOf(rig, box), "a turn's travel");
    if (size < 0.5) assertAtMost(chordOf(rig, box), farthest + 1e-9, "the chord");
  });
});
