import t from "tap";
import { IDENTITY } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { onePerCube, sketchOf } from "../../../dist/robot/matching/sketch.js";

t.test("the first point of each cube is kept, in order", async (t) => {
  const random = seededRandom(1);
  const points = Array.from({ length: 3000 }, () => [0, 1, 2].map(() => 4 * random() - 2));
  const firsts = new Map();
  for (const [x, y, z] of points) {
    const cube = [Math.floor(x / 0.4), Math.floor(y / 0.4), Math.round(z / 0.4)].join();
    if (!firsts.has(cube)) firsts.set(cube, [x, y, z]);
  }
  t.same([...onePerCube(Float64Array.from(points.flat()), 0.4)], [...firsts.values()].flat());
  t.equal(onePerCube(new Float64Array(0), 1).length, 0);
});

t.test("rounding about a flat scan's plane splits no cube", async (t) => {
  t.equal(onePerCube(Float64Array.of(0.5, 0.5, 1e-17, 0.5, 0.5, -1e-17), 1).length, 3);
});

t.test("a person nearby does not outweigh a far wall", async (t) => {
  const person = Array.from({ length: 300 }, (_, i) => [0.4, 0.001 * i, 0]);
  const wall = Array.from({ length: 60 }, (_, i) => [8, 0.1 * i, 0]);
  const mount = { ...IDENTITY, translation: [1, 0, 0] };
  const returns = { points: Float64Array.from([...person, ...wall].flat()), origin: [0, 0, 0] };
  const [{ sample, sensor }] = sketchOf([returns], mount, true, 0.2).rays;
  const xs = sample.filter((_, i) => i % 3 === 0);
  t.ok(xs.filter((x) => x === 9).length > 0.9 * xs.length);
  t.same(sensor, [1, 0, 0]);
});
