import type { Random } from "../../core/geometry/random.js";
import { type Pace, wander } from "./driving.js";
import { freeStance, type Stance } from "./robot.js";
import { box, cylinder, placed, type Solid } from "./solid.js";
import type { World } from "./world.js";

/** 1.2 m/s at ten stances a second. */
const WALKING_PACE: Pace = { stepM: 0.12, stepDeg: 30 };

const BODY = [
  cylinder([0, -0.1, 0], 0.08, 0.85),
  cylinder([0, 0.1, 0], 0.08, 0.85),
  box([0, 0, 0.85], [0.22, 0.44, 0.65]),
  cylinder([0, 0, 1.5], 0.1, 0.25),
];

export function person({ xM, yM, yawRad }: Stance): Solid[] {
  return placed(BODY, [xM, yM], yawRad);
}

/** The solids of walking people at each step, for `withSolids`. They avoid the world, but not each other or a robot. */
export function* crowd(world: World, count: number, random: Random, pace = WALKING_PACE): Generator<Solid[], never> {
  const walks = Array.from({ length: count }, () => wander(world, freeStance(world, random), random, pace));
  for (;;) yield walks.flatMap((walk) => person(walk.next().value));
}
