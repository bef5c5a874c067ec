import fc from "fast-check";
import t from "tap";
import { randomRotation } from "../../../dist/core/geometry/random.js";
import { rotationFromAxisAngle } from "../../../dist/core/geometry/rotation.js";
import { assertAtMost } from "../../kernel/brute-force.js";
import { forAll, locateWithin, openRig } from "../../kernel/rig.js";
import * as S from "../../kernel/scenes.js";
import { drawDomain } from "../solvers/fast/domains.js";
import { assertCertificate, everyFit } from "../solvers/fast/exhaustive.js";
import { hasMet, TINY_OBJECTIVES, tinyScene } from "../solvers/fast/tiny-scene.js";

const anySearch = fc.constantFrom("planar", "upright", "full");

for (const search of ["planar", "upright", "full"]) {
  for (const objective of TINY_OBJECTIVES) {
    t.test(`${search} with ${objective.objective} agrees with exhaustive search`, async (t) => {
      let optimal = 0;
      forAll(t, search === "full" ? 1 : 2, {}, ({ random }) => {
        const rotation = search === "full" ? randomRotation(random) : rotationFromAxisAngle([0, 0, 7 * random()]);
        const { points, scan, settings } = tinyScene(random, { rotation, translation: [0.3, -0.2, 0] });
        const options = { ...settings, ...objective, search, maxTiltDeg: 0 };
        const result = locateWithin(openRig(points, settings), scan, options, 2000, hasMet);
        const least = assertCertificate(points, result, everyFit(points, result));
        assertAtMost(least, result.certificate.upperBound * (1 + 1e-6), "the exhaustive minimum");
        if (result.certificate.optimal) optimal++;
      });
      t.ok(optimal > 0, "the bounds met");
    });
  }
}

t.test("the claims hold within any limits, wherever the deadline falls", async (t) => {
  const cases = { search: anySearch, objective: S.anyObjective, looks: fc.constantFrom(0, 3, 10, 25, 50) };
  let proved = 0;
  forAll(t, 20, cases, ({ random, search, objective, looks }) => {
    const { limits, mapFromScan } = drawDomain(random, search, S.within(random, 0.5), 0.5);
    const { points, scan, settings } = tinyScene(random, mapFromScan);
    const options = { ...settings, ...objective, ...limits };
    const result = locateWithin(openRig(points, settings), scan, options, looks);
    assertCertificate(points, result, [mapFromScan, ...everyFit(points, result)]);
    if (result.certificate.rivalLowerBound > 0) proved++;
  });
  t.ok(proved > 0, "some bounds say something");
});

t.test("and on awkward maps", async (t) => {
  const cases = {
    search: anySearch,
    objective: S.anyObjective,
    mapName: S.anyMap,
    count: fc.constantFrom(1, 2, 3, 20),
  };
  forAll(t, 20, cases, ({ random, search, objective, mapName, count }) => {
    const points = S.MAPS[mapName](random);
    const rig = openRig(points, { mapBytes: S.oneOf(random, [5 << 20, 48 << 20]) });
    const { spacingM } = rig.map;
    const sensor = points[0].map((metres) => metres + 20 * spacingM * random());
    const { limits, mapFromScan } = drawDomain(random, search, sensor, 30 * spacingM);
    const scan = S.scanOf(random, points, mapFromScan, count, spacingM);
    assertCertificate(points, locateWithin(rig, scan, { ...objective, ...limits }, 60), [mapFromScan]);
  });
});
