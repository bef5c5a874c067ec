// Small maps and scans, as lists of points, that are awkward in the ways that real ones can be.
import fc from "fast-check";
import { invert, transformPoint } from "../../dist/core/geometry/pose.js";
import { gaussian } from "../../dist/core/geometry/random.js";
import { add, mapAxes, normalized, scale } from "../../dist/core/geometry/vector.js";

export const listOf = (count, make) => Array.from({ length: count }, (_, i) => make(i));
export const oneOf = (random, values) => values[Math.floor(random() * values.length)];
export const within = (random, halfM) => mapAxes(() => (2 * random() - 1) * halfM);
export const direction = (random) => normalized(mapAxes(() => gaussian(random)));
export const logUniform = (random, least, most) => least * (most / least) ** random();
/** A share of the way along a side that is often at one of its ends. */
export const oftenAtAnEnd = (random) => oneOf(random, [0, 1, random()]);

const cloud = (random) => listOf(24, () => within(random, 1));

export const MAPS = {
  cloud,
  flat: (random) => cloud(random).map(([x, y]) => [x, y, 0.3]),
  line: (random) => listOf(20, () => scale([1, 2, -0.5], random())),
  grid: () => listOf(27, (i) => [0.1 * (i % 3), 0.1 * (Math.floor(i / 3) % 3), 0.1 * Math.floor(i / 9)]),
  onePoint: (random) => [within(random, 5)],
  duplicates: (random) => listOf(3, () => within(random, 1)).flatMap((point) => listOf(20, () => point)),
  utm: (random) => cloud(random).map((point) => add(point, [612345.678, 5412345.678, 312])),
  millimetres: (random) => cloud(random).map((point) => scale(point, 1000)),
  strays: (random) => [...listOf(40, () => within(random, 0.05)), ...listOf(3, () => within(random, 3e3))],
};

export const OBJECTIVES = [
  { objective: "truncated" },
  { objective: "l2" },
  { objective: "trimmed", trim: 0.3 },
  { objective: "trimmed", trim: 0.9 },
];

export const anyMap = fc.constantFrom(...Object.keys(MAPS));
export const anyObjective = fc.constantFrom(...OBJECTIVES);

/** A scan of some of the points from a pose, with noise, and with one in eight far off. */
export function scanOf(random, points, mapFromScan, count, noiseM) {
  return listOf(count, () => {
    const offset = within(random, random() < 1 / 8 ? 30 * noiseM : noiseM);
    return transformPoint(invert(mapFromScan), add(oneOf(random, points), offset));
  });
}

/** Three far rows that fix a map's origin at zero and its spacing, so that a few more points can be placed exactly. */
export const ANCHORS = listOf(48, (i) => mapAxes((axis) => (axis === i % 3 ? 5 + 0.00617 * Math.floor(i / 3) : 0)));
