import type { Random } from "../../core/geometry/random.js";
import { between } from "./chance.js";
import { box, cylinder, type Solid } from "./solid.js";

/** Makes a piece of furniture of its own size, standing at the origin with its back towards -y. */
export type Furniture = (random: Random) => Solid[];

export const cupboard: Furniture = (random) => [
  box([0, 0, 0], [between(random, 0.6, 1.4), between(random, 0.4, 0.65), between(random, 0.8, 2.1)]),
];

export const desk: Furniture = (random) => {
  const [width, depth] = [between(random, 1.1, 1.7), between(random, 0.6, 0.8)];
  return [
    box([0, 0, 0.7], [width, depth, 0.05]),
    box([0.02 - width / 2, 0, 0], [0.04, depth, 0.7]),
    box([width / 2 - 0.2, 0, 0], [0.4, depth, 0.7]),
    box([between(random, -0.2, 0.2), -0.1, 0.75], [0.55, 0.06, 0.42], between(random, -0.4, 0.4)),
  ];
};

export const shelves: Furniture = (random) => {
  const [width, boards] = [between(random, 0.9, 1.6), Math.floor(between(random, 3, 6))];
  const sides = [-1, 1].map((sign) => box([(sign * width) / 2, 0, 0], [0.04, 0.45, 0.45 * boards]));
  const levels = Array.from({ length: boards }, (_, level) => [
    box([0, 0, 0.45 * level + 0.05], [width, 0.45, 0.04]),
    box([between(random, -0.25, 0.25) * width, 0, 0.45 * level + 0.09], [0.4, 0.35, between(random, 0.15, 0.35)]),
  ]);
  return [...sides, ...levels.flat()];
};

export const sofa: Furniture = (random) => {
  const width = between(random, 1, 2);
  const arms = [-1, 1].map((sign) => box([sign * (width / 2 - 0.1), 0, 0.42], [0.2, 0.85, 0.2]));
  return [box([0, 0, 0], [width, 0.85, 0.42]), box([0, -0.32, 0.42], [width, 0.21, 0.48]), ...arms];
};

export const roundTable: Furniture = (random) => [
  cylinder([0, 0, 0], 0.1, 0.7),
  cylinder([0, 0, 0.7], between(random, 0.4, 0.6), 0.05),
];

export const plant: Furniture = (random) => [
  cylinder([0, 0, 0], 0.18, 0.4),
  cylinder([0, 0, 0.4], 0.04, 0.3),
  cylinder([0, 0, 0.7], between(random, 0.22, 0.32), between(random, 0.4, 1)),
];

export const barrel: Furniture = (random) => [
  cylinder([0, 0, 0], between(random, 0.22, 0.38), between(random, 0.6, 1.3)),
];

export const crates: Furniture = (random) => {
  const [side, height] = [between(random, 0.6, 1), between(random, 0.4, 0.8)];
  return [
    box([0, 0, 0], [side, 0.8 * side, height]),
    box([0, 0, height], [0.6 * side, 0.5 * side, between(random, 0.3, 0.6)], between(random, 0, Math.PI)),
  ];
};
