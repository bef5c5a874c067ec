import fc from "fast-check";
import t from "tap";
import { add, mapAxes } from "../../../dist/core/geometry/vector.js";
import { assertAtMost, entryUnits } from "../../kernel/brute-force.js";
import { forAll, openRig, storedEntry } from "../../kernel/rig.js";
import * as S from "../../kernel/scenes.js";

t.test("an entry is never above its box's distance, and nearly always that distance rounded down", async (t) => {
  const seen = { all: 0, equal: 0 };
  forAll(t, 27, { mapName: S.anyMap, mapBytes: fc.constantFrom(5 << 20, 48 << 20) }, ({ random, ...drawn }) => {
    const { map, local } = openRig(S.MAPS[drawn.mapName](random), drawn);
    map.levels.forEach((level, index) => {
      for (let trial = 0; trial < 100; trial++) {
        const at = add(S.oneOf(random, local), S.within(random, (trial % 10 ? 200 : 600) * level.unitM));
        const entry = at.map((metres) => Math.floor((2 * metres) / level.sideM) - 1);
        const units = Math.min(255, entryUnits(local, level, entry));
        assertAtMost(storedEntry(index, entry), units, `entry ${entry} of level ${index}`);
        seen.all++;
        if (storedEntry(index, entry) === Math.floor(units)) seen.equal++;
      }
    });
  });
  t.ok(seen.equal > 0.85 * seen.all, `${seen.equal} of ${seen.all} are equal`);
});

t.test("a distance a hair under a whole unit is rounded down, at the origin and far from it", async (t) => {
  const { levels } = openRig(S.ANCHORS).map;
  forAll(t, 40, { farPitches: fc.constantFrom(0, 0, 1e5, 1e7) }, ({ random, farPitches }) => {
    const index = Math.floor(3 * random());
    const { sideM, unitM } = levels[index];
    const entry = mapAxes(() => Math.floor(4 * random() + farPitches * (random() - 0.5)));
    const axis = Math.floor(3 * random());
    const gapM = Math.ceil(255 * random()) * unitM - 1e-8 * sideM;
    const offsetM = S.oneOf(random, [-gapM, 1.5 * sideM + gapM]);
    const point = mapAxes((i) => (entry[i] * sideM) / 2 + (i === axis ? offsetM : sideM));
    const { map, local } = openRig([...S.ANCHORS, point]);
    assertAtMost(Math.abs(map.levels[index].sideM / sideM - 1), 1e-12, "the point's effect on the spacing");
    assertAtMost(storedEntry(index, entry), entryUnits(local, map.levels[index], entry), "the entry");
  });
});

t.test("less memory leaves out the finest levels", async (t) => {
  const finestM = (mapBytes) => openRig(S.ANCHORS, { mapBytes }).map.levels[0].sideM;
  t.ok(finestM(4 << 20) > finestM(48 << 20));
});

t.test("bricks that share a slot keep the lower entry", async (t) => {
  forAll(t, 1, {}, ({ random }) => {
    const { map, local } = openRig([...S.ANCHORS, ...S.listOf(30, () => S.within(random, 100))]);
    const [level] = map.levels;
    for (let trial = 0; trial < 3000; trial++) {
      const at = add(S.oneOf(random, local), S.within(random, 100 * level.unitM));
      const entry = at.map((metres) => Math.floor((2 * metres) / level.sideM));
      assertAtMost(storedEntry(0, entry), entryUnits(local, level, entry), "the entry");
    }
  });
});

t.test("a plan level is true at every height, and tight in the map's plane", async (t) => {
  const seen = { all: 0, equal: 0 };
  forAll(t, 8, { mapBytes: fc.constantFrom(5 << 20, 48 << 20) }, ({ random, mapBytes }) => {
    // A flat map may be a hair thick, on both sides of its origin.
    const points = S.listOf(60, () => add(S.within(random, 2).with(2, 0), S.within(random, 1e-6)));
    const { map, local } = openRig(points, { mapBytes });
    map.levels.forEach((level, index) => {
      for (let trial = 0; level.isPlan && trial < 300; trial++) {
        const at = add(S.oneOf(random, local), S.within(random, 300 * level.unitM));
        const entry = at.map((metres) => Math.floor((2 * metres) / level.sideM) - 1);
        const inPlane = Math.min(255, entryUnits(local, { ...level, isPlan: false }, entry.with(2, -1)));
        assertAtMost(storedEntry(index, entry), inPlane, `entry ${entry} of level ${index}`);
        seen.all++;
        if (storedEntry(index, entry) === Math.floor(inPlane)) seen.equal++;
      }
    });
  });
  t.ok(seen.all > 2000 && seen.equal > 0.85 * seen.all, `${seen.equal} of ${seen.all} are equal`);
});
