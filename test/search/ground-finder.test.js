import t from "tap";
import { compose, invert, separation, transformPoints } from "../../dist/geometry/pose.js";
import { seededRandom } from "../../dist/geometry/random.js";
import { rotate, rotationFromAxisAngle, transpose } from "../../dist/geometry/rotation.js";
import { onePerCube } from "../../dist/matching/sketch.js";
import { mapFromScanOf, poseProblem } from "../../dist/problem/problem.js";
import { GroundFinder } from "../../dist/search/ground-finder.js";
import { resolveSettings } from "../../dist/settings/resolve.js";
import * as sim from "../../dist/simulation/index.js";
import { rowsOf } from "../kernel/brute-force.js";
import { openRig } from "../kernel/rig.js";

const random = seededRandom(1);
const between = (least, most) => least + (most - least) * random();
const roadside = Array.from({ length: 90 }, (_, i) =>
  sim.box(
    [between(-75, 75), (i % 2 ? 1 : -1) * between(7, 20), 0],
    [between(0.5, 5), between(0.5, 5), between(1.5, 7)],
    between(0, 3),
  ),
);
const world = sim.createWorld([], [sim.box([0, 0, -1], [200, 60, 1]), ...roadside]);
/** Far from the origin, and high up, as a georeferenced map is. */
const MAP_FROM_WORLD = { rotation: rotationFromAxisAngle([0, 0, 0.4]), translation: [4e5, -3e5, 217.3] };
const MOUNT = { rotation: rotationFromAxisAngle([0.2, 0.1, 0]), translation: [0, 0, 1.8] };

function sweepAt(stance) {
  const worldFromScan = sim.poseAt(stance, MOUNT);
  const { points } = sim.lidarSweep(world, worldFromScan, random, { rings: 32, beams: 360, verticalFovDeg: 45 });
  return { points: Float64Array.from(points.filter(Number.isFinite)), worldFromScan };
}

const drive = Array.from({ length: 31 }, (_, i) => sweepAt({ xM: 4 * i - 60, yM: 0, yawRad: i }));
const seen = drive.flatMap(({ points, worldFromScan }) => rowsOf(transformPoints(worldFromScan, points), 3));
const rig = openRig(rowsOf(transformPoints(MAP_FROM_WORLD, onePerCube(Float64Array.from(seen.flat()), 0.3)), 3));
const up = rotate(transpose(MOUNT.rotation), [0, 0, 1]);
const problemOf = (points, options) => poseProblem(rig.crew, rig.map, points, resolveSettings({ up, ...options }));

function guessesFor(points, options) {
  const problem = problemOf(points, options);
  const [finder, guesses] = [new GroundFinder(problem, rig.query), []];
  while (finder.isDue(Infinity)) guesses.push(...finder.advance());
  return guesses.map((guess) => mapFromScanOf(problem, guess));
}

t.test("one of its first guesses is within reach of the true pose", async (t) => {
  for (const [xM, options] of [
    [-41, {}],
    [3, { yawDeg: [20, 300] }],
    [38, {}],
  ]) {
    const { points, worldFromScan } = sweepAt({ xM, yM: 1.5, yawRad: between(1, 3) });
    const errors = guessesFor(points, options).map((guess) =>
      separation(guess, compose(MAP_FROM_WORLD, worldFromScan)),
    );
    t.ok(
      errors.slice(0, 3).some(({ metres, degrees }) => metres < 1.5 && degrees < 5),
      `at ${xM} m`,
      { first: errors[0] },
    );
  }
});

t.test("it keeps to the region, and waits for a search that is slow", async (t) => {
  const { points } = sweepAt({ xM: -41, yM: 0, yawRad: 0 });
  const [x, y] = MAP_FROM_WORLD.translation;
  const offsetsM = guessesFor(points, { region: [x - 5, y - 5, x + 5, y + 5] }).map(
    (guess) => compose(invert(MAP_FROM_WORLD), guess).translation[0],
  );
  t.ok(offsetsM.length > 0 && offsetsM.every((metres) => Math.abs(metres) < 9));
  t.notOk(new GroundFinder(problemOf(points), rig.query).isDue(0));
});

t.test("it has nothing to say without a vertical, or without ground", async (t) => {
  const { points } = sweepAt({ xM: 0, yM: 0, yawRad: 0 });
  t.strictSame(guessesFor(points, { search: "full" }), []);
  const wall = Array.from({ length: 3000 }, () =>
    rotate(transpose(MOUNT.rotation), [between(-30, 30), 8, between(-2, 30)]),
  );
  t.strictSame(guessesFor(Float64Array.from(wall.flat())), []);
});

t.test("with a vertical, the sample keeps some of the ground and spends the rest on what stands", async (t) => {
  const { points, worldFromScan } = sweepAt({ xM: 10, yM: 0, yawRad: 0 });
  const [known, unknown] = [up, undefined].map((vertical) => {
    const { sampleInScan } = problemOf(points, { up: vertical });
    return rowsOf(transformPoints(worldFromScan, sampleInScan), 3).filter(([, , z]) => z < 0.1).length;
  });
  t.ok(known >= 8 && known < unknown / 2, `${known} points on the ground, and ${unknown} without it`);
});
