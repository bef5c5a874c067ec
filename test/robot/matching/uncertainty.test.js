import t from "tap";
import { gaussian, seededRandom } from "../../../dist/core/geometry/random.js";
import { rotationFromAxisAngle } from "../../../dist/core/geometry/rotation.js";
import {
  inverseOf,
  plus,
  roundCovariance,
  shifted,
  turnDeviationRad,
  turned,
  widestAxis,
} from "../../../dist/robot/matching/uncertainty.js";

const SIX = [0, 1, 2, 3, 4, 5];
const matrixOf = (entry) => SIX.flatMap((row) => SIX.map((column) => entry(row, column)));
const diagonal = (values) => matrixOf((row, column) => (row === column ? values[row] : 0));
const product = (a, b) => matrixOf((i, j) => SIX.reduce((sum, k) => sum + a[6 * i + k] * b[6 * k + j], 0));
const transposed = (a) => matrixOf((i, j) => a[6 * j + i]);
const isClose = (a, b) => a.length === b.length && a.every((value, i) => Math.abs(value - b[i]) < 1e-9);

const random = seededRandom(1);
const root = matrixOf(() => gaussian(random));
const full = plus(product(root, transposed(root)), roundCovariance(1, 1));

t.test("a round covariance has the squares of its deviations, and sums are weighted", async (t) => {
  t.same(plus(roundCovariance(2, 3), roundCovariance(1, 2), 0.5), diagonal([4.5, 4.5, 4.5, 11, 11, 11]));
});

t.test("an inverse undoes its matrix, and is symmetric to the last bit", async (t) => {
  const inverse = inverseOf(full);
  t.ok(isClose(product(full, inverse), roundCovariance(1, 1)));
  t.same(inverse, transposed(inverse));
});

t.test("an error of heading swings a point ahead to the side", async (t) => {
  const swung = shifted(diagonal([0, 0, 0, 0, 0, 0.01]), [10, 0, 0]);
  const expected = Object.assign(diagonal([0, 1, 0, 0, 0, 0.01]), { 11: 0.1, 31: 0.1 });
  t.ok(isClose(swung, expected));
  t.ok(isClose(shifted(shifted(full, [1, 2, 3]), [-1, -2, -3]), full), "and a shift back undoes it");
});

t.test("a turn takes the widest axis with it", async (t) => {
  const covariance = turned(diagonal([9, 1, 1, 4, 0, 0]), rotationFromAxisAngle([0, 0, Math.PI / 6]));
  const { deviationM, direction } = widestAxis(covariance);
  const [x, y, z] = direction.map((value) => value * Math.sign(direction[0]));
  t.ok(isClose([deviationM, x, y, z], [3, Math.sqrt(3) / 2, 0.5, 0]));
  t.ok(isClose([covariance[21], covariance[22], covariance[28]], [3, Math.sqrt(3), 1]), "and the axes of the turns");
});

t.test("the deviation of a turn is that of the least certain one", async (t) => {
  t.equal(turnDeviationRad(diagonal([100, 100, 100, 1, 9, 4])), 3);
});
