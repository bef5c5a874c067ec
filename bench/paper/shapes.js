// Section 6.1: the vertices of five shapes in one noisy scene. Each fits in as many rotations as it has symmetries.
import { transformPoints } from "../../dist/core/geometry/pose.js";
import { gaussian, randomRotation, seededRandom } from "../../dist/core/geometry/random.js";
import { angleBetweenRad, radFromDeg } from "../../dist/core/geometry/rotation.js";
import { distance, mapAxes } from "../../dist/core/geometry/vector.js";

const NOISE = 0.01;
const SIGNS = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => mapAxes((axis) => ((bits >> axis) & 1 ? 1 : -1)));
const box = (halfSides, signs = SIGNS) => signs.flatMap((sign) => mapAxes((axis) => sign[axis] * halfSides[axis]));
const alternate = SIGNS.filter(([x, y, z]) => x * y * z > 0);
const onAxes = (radius) =>
  [0, 1, 2, 3, 4, 5].flatMap((i) => mapAxes((axis) => (axis === i >> 1 ? (-1) ** i * radius : 0)));

/** Sized so that none is part of another, as a regular tetrahedron is of a cube. */
const SHAPES = [
  ["irregular tetrahedron", 1, [0.3, 0, 0, -0.1, 0.2, 0.05, -0.15, -0.05, 0.1, -0.05, -0.15, -0.15]],
  ["cuboid", 4, box([0.07, 0.15, 0.26])],
  ["regular tetrahedron", 12, box([0.2, 0.2, 0.2], alternate)],
  ["cube", 24, box([0.12, 0.12, 0.12])],
  ["octahedron", 24, onAxes(0.3)],
];

/** The bar's floor, (3 cutoff / N)², is then above the noise and well below a turn by the radius. */
const OPTIONS = {
  objective: "l2",
  cutoffM: 2 * NOISE,
  tolerance: 0.0001,
  minInlierFraction: 0,
  radiusM: 0.1,
  radiusDeg: 20,
};

export function* shapes() {
  const random = seededRandom(1);
  const poses = SHAPES.map((_, i) => ({
    rotation: randomRotation(random),
    translation: mapAxes((axis) => 0.6 * SIGNS[i][axis] + 0.2 * (random() - 0.5)),
  }));
  const placed = SHAPES.flatMap(([, , vertices], i) => [...transformPoints(poses[i], vertices)]);
  const map = Float64Array.from(placed, (value) => value + NOISE * gaussian(random));
  for (const [i, [name, symmetries, vertices]] of SHAPES.entries()) {
    const isRight = ({ mapFromScan, alternatives }) => {
      const found = [mapFromScan, ...alternatives.map((alternative) => alternative.mapFromScan)];
      return (
        found.length === symmetries &&
        found.every(({ translation }) => distance(translation, poses[i].translation) < 3 * NOISE) &&
        found.some(({ rotation }) => angleBetweenRad(rotation, poses[i].rotation) < radFromDeg(10))
      );
    };
    yield {
      name: `6.1 ${name}`,
      published: `${symmetries} rotation${symmetries > 1 ? "s" : ""}`,
      trials: [() => ({ map, scan: Float64Array.from(vertices), options: OPTIONS, truth: poses[i], isRight })],
    };
  }
}
