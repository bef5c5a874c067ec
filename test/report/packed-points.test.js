import fc from "fast-check";
import t from "tap";
import { packPoints, unpackPoints } from "../../dist/report/packed-points.js";

const STEP_M = 0.001;
const errorsOf = (points) => unpackPoints(packPoints(points, STEP_M)).map((value, i) => Math.abs(value - points[i]));
const isClose = (errorM) => errorM <= 0.501 * STEP_M;

t.test("points come back within half a step, at UTM coordinates too", async (t) => {
  const metres = fc.double({ min: -5000, max: 5000, noNaN: true });
  const cloud = fc.array(fc.tuple(metres, metres, metres), { minLength: 1 });
  const survives = (points) =>
    errorsOf(Float64Array.from(points.flatMap(([x, y, z]) => [x + 512_345.678, y + 5_412_345.25, z]))).every(isClose);
  t.doesNotThrow(() => fc.assert(fc.property(cloud, survives), { seed: 1 }));
});

t.test("a wild point costs the others nothing", async (t) => {
  const errors = errorsOf(Float64Array.of(1, 2, 3, 3e38, -3e38, 1e300, 1.111, 2.222, 3.333));
  t.ok([...errors.slice(0, 3), ...errors.slice(6)].every(isClose));
});
