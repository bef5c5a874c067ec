import t from "tap";
import { compose, IDENTITY, separation, transformPoints } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { radFromDeg, rotate, rotationFromAxisAngle } from "../../../dist/core/geometry/rotation.js";
import { distance } from "../../../dist/core/geometry/vector.js";
import { openMap } from "../../../dist/index.js";
import {
  cutCloud,
  freeStance,
  furnishedRoom,
  lidarSweep,
  mapCloud,
  poseAt,
} from "../../../dist/dev/simulation/index.js";

const up = [0, 0, 1];
const world = furnishedRoom(3);
const map = mapCloud(world, 0.07);
const random = seededRandom(2);
const truth = poseAt(freeStance(world, random), { ...IDENTITY, translation: [0, 0, 0.9] });
const scan = lidarSweep(world, truth, random, { rings: 48, beams: 120, verticalFovDeg: 110 }).points;
const leaning = (deg) => ({ rotation: rotationFromAxisAngle([0, radFromDeg(deg), 0]), translation: [0, 0, 0] });

async function locateIn(points, options = {}, given = scan) {
  const localizer = await openMap(points, { singleUse: true, timeoutS: 60 });
  const result = await localizer.locate(given, { up, ...options }).finally(() => localizer.close());
  return { ...result, map: localizer.map };
}

function isFound(t, { verdict, mapFromScan, reason }, wanted, metres = 0.05) {
  t.equal(verdict, "unique", reason);
  const off = separation(mapFromScan, wanted);
  t.ok(off.metres < metres && off.degrees < 1, `${off.metres} m and ${off.degrees}° off`);
}

for (const deg of [4, 13, 40]) {
  t.test(`a map that leans by ${deg}° keeps its frame, and the limit on tilt covers it`, async (t) => {
    const result = await locateIn(transformPoints(leaning(deg), map));
    isFound(t, result, compose(leaning(deg), truth));
    t.ok(distance(result.map.up, rotate(leaning(deg).rotation, up)) < 0.01);
    const { maxTiltDeg } = result.certificate.domain;
    t.ok(maxTiltDeg >= deg + 1.9 && maxTiltDeg <= deg + 3, `${maxTiltDeg}°`);
    t.match(result.reason, `The map leans by ${deg}°, so max_tilt_deg was widened to ${maxTiltDeg}.`);
  });
}

t.test("the limit stays in a level map, under map_up, and where up is a slightly leaning map's own z", async (t) => {
  const level = await locateIn(map);
  t.strictSame([level.map.up, level.certificate.domain.maxTiltDeg], [up, 2]);
  const slight = transformPoints(leaning(4), map);
  t.equal((await locateIn(slight, { mapUp: up, explains: false })).certificate.domain.maxTiltDeg, 2);
  const turned = transformPoints(leaning(4), transformPoints({ ...truth, translation: [0, 0, 0] }, scan));
  const result = await locateIn(slight, {}, turned);
  t.strictSame([result.verdict, result.certificate.domain.maxTiltDeg], ["unique", 2]);
});

t.test("a map that is upside down", async (t) => {
  const result = await locateIn(transformPoints(leaning(180), map), { radiusM: 0.7 });
  isFound(t, result, compose(leaning(180), truth));
  t.equal(result.certificate.domain.maxTiltDeg, 180);
});

for (const [part, isKept] of Object.entries({ ceiling: ([, , z]) => z < 1.6, floor: ([, , z]) => z > 0.6 })) {
  t.test(`a map without its ${part}`, async (t) => {
    const result = await locateIn(cutCloud(map, isKept));
    isFound(t, result, truth, 0.1);
    t.match(result.reason, /^\d+% of the scan lies above the map or below it/);
    t.ok(result.fit.inlierFraction > 0.95);
  });
}

t.test("rays through a ceiling that the map has are not excused", async (t) => {
  const topM = Math.max(...map.filter((_, at) => at % 3 === 2));
  const lowered = map.map((value, at) => (at % 3 === 2 && value > topM - 0.01 ? 1.6 : value));
  const result = await locateIn(
    cutCloud(lowered, ([, , z]) => z <= 1.6),
    { timeoutS: 2 },
  );
  t.not(result.verdict, "unique");
  t.notMatch(result.reason, /left out/);
});

t.test("a wrong unit or swapped clouds open the reason", async (t) => {
  const times = (points, factor) => points.map((value) => value * factor);
  const cases = [
    [map, times(scan, 1 / 0.3048), /^The scan seems to be in feet.*scan_scale to 0.3048\./],
    [times(map, 1000), scan, /^The scan is hardly larger .* map_scale to 0.001\.$/],
    [map, times(scan, 1000), /^The scan is \d+ times the size of the map.*scan_scale to 0.001\.$/],
    [
      cutCloud(scan, (point) => Math.hypot(...point) < 1.5),
      map,
      /^The scan is larger than the map, so the two may be swapped/,
    ],
  ];
  for (const [points, given, reason] of cases) {
    const result = await locateIn(points, {}, given);
    t.not(result.verdict, "unique");
    t.match(result.reason, reason);
  }
});
