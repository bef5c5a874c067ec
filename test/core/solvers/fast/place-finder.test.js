import t from "tap";
import { compose, invert, separation, transformPoints } from "../../../../dist/core/geometry/pose.js";
import { rotate, rotationFromAxisAngle, transpose } from "../../../../dist/core/geometry/rotation.js";
import { mapFromScanOf, poseProblem } from "../../../../dist/core/problem/problem.js";
import { PlaceFinder } from "../../../../dist/core/solvers/fast/place-finder.js";
import { resolveSettings } from "../../../../dist/core/settings/resolve.js";
import { rowsOf } from "../../../kernel/brute-force.js";
import { openRig } from "../../../kernel/rig.js";
import { between, BRIDGE, mapPoints, MOUNT, sweepAt, up } from "../../places/street.js";

/** Far from the origin, and high up, as a georeferenced map is. */
const LEVEL = { rotation: rotationFromAxisAngle([0, 0, 0.4]), translation: [4e5, -3e5, 217.3] };

/** The first 40 guesses have only the yaws along the road, and the next have all. */
const leadsAStage = (rank) => rank >= 0 && rank < 80 && rank % 40 < 3;

function openStreet(mapFromWorld) {
  const rig = openRig(rowsOf(transformPoints(mapFromWorld, mapPoints), 3));
  const problemOf = (points, options) => poseProblem(rig.crew, rig.map, points, resolveSettings({ up, ...options }));
  const guessesFor = (points, options) => {
    const problem = problemOf(points, options);
    const [finder, guesses] = [new PlaceFinder(problem, rig.crew), []];
    while (finder.isDue(Infinity, 0)) guesses.push(...finder.advance());
    return guesses.map((guess) => mapFromScanOf(problem, guess));
  };
  const rankOfTruth = ({ points, worldFromScan }, options) =>
    guessesFor(points, options)
      .map((guess) => separation(guess, compose(mapFromWorld, worldFromScan)))
      .findIndex(({ metres, degrees }) => metres < 2 && degrees < 6);
  return { rig, problemOf, guessesFor, rankOfTruth };
}

t.test("in a level map", async (t) => {
  const { rig, problemOf, guessesFor, rankOfTruth } = openStreet(LEVEL);

  t.test(
    "one of the first guesses of a stage is within reach of the true pose, with a vertical or without",
    async (t) => {
      for (const [xM, options] of [
        [-41, {}],
        [3, { yawDeg: [20, 300] }],
        [38, {}],
        [-20, { up: undefined }],
      ]) {
        const rank = rankOfTruth(sweepAt({ xM, yM: 1.5, yawRad: between(1, 3) }), options);
        t.ok(leadsAStage(rank), `at ${xM} m it is guess ${rank}`);
      }
    },
  );

  t.test("it also stands the sensor on a bridge", async (t) => {
    t.not(rankOfTruth(sweepAt({ xM: BRIDGE.xM + 0.5, yM: 2, yawRad: 1 }, BRIDGE.heightM)), -1);
  });

  t.test("it keeps to the region, and waits longer once a pose fits closely", async (t) => {
    const { points } = sweepAt({ xM: -41, yM: 0, yawRad: 0 });
    const [x, y] = LEVEL.translation;
    const offsetsM = guessesFor(points, { region: [x - 5, y - 5, x + 5, y + 5] }).map(
      (guess) => compose(invert(LEVEL), guess).translation[0],
    );
    t.ok(offsetsM.length > 0 && offsetsM.every((metres) => Math.abs(metres) < 9));
    const finder = new PlaceFinder(problemOf(points), rig.crew);
    t.strictSame([finder.isDue(0, 0), finder.isDue(1e6, 0.5), finder.isDue(1e6, 1)], [false, true, false]);
  });

  t.test("it has nothing to say without ground", async (t) => {
    const wall = Array.from({ length: 3000 }, () =>
      rotate(transpose(MOUNT.rotation), [between(-30, 30), 8 + between(0, 0.1), between(-2, 30)]),
    );
    t.strictSame(guessesFor(Float64Array.from(wall.flat())), []);
  });

  t.test("the sample keeps a little of the ground, however the vertical is known", async (t) => {
    const { points, worldFromScan } = sweepAt({ xM: -10, yM: 0, yawRad: 0 });
    const levelled = transformPoints({ rotation: MOUNT.rotation, translation: [0, 0, 0] }, points);
    const onGround = (cloud, zM) => rowsOf(cloud, 3).filter(([, , z]) => z < zM + 0.1).length / (cloud.length / 3);
    t.ok(onGround(transformPoints(worldFromScan, points), 0) > 0.5, "most returns are on it");
    for (const share of [
      onGround(transformPoints(worldFromScan, problemOf(points).sampleInScan), 0),
      onGround(transformPoints(worldFromScan, problemOf(points, { up: undefined }).sampleInScan), 0),
      onGround(problemOf(levelled, { up: undefined, search: "upright" }).sampleInScan, -MOUNT.translation[2]),
    ])
      t.ok(share > 0.02 && share < 0.2, `${share} of the sample`);
  });
});

t.test("a full search is guessed for in a map that leans, lies on its side or is upside down", async (t) => {
  for (const turn of [
    [0.15, 0.1, 0],
    [0, 1.4, 0.5],
    [3, 0.2, 0],
  ]) {
    const { rankOfTruth } = openStreet({ ...LEVEL, rotation: rotationFromAxisAngle(turn) });
    const rank = rankOfTruth(sweepAt({ xM: -30, yM: 1, yawRad: 2 }), { up: undefined });
    t.ok(rank >= 0 && rank < 10, `turned by ${turn}, it is guess ${rank}`);
  }
});
