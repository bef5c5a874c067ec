import { type Rotation, rotationFromQuaternion } from "./rotation.js";

/** Uniform in [0, 1). */
export type Random = () => number;

/** A counter through an integer mixer: one seed gives one sequence on every machine. */
export function seededRandom(seed: number): Random {
  let counter = Math.imul(seed | 0, 0x2c1b3c6d);
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    let bits = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

export function gaussian(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

export function randomRotation(random: Random): Rotation {
  return rotationFromQuaternion({ x: gaussian(random), y: gaussian(random), z: gaussian(random), w: gaussian(random) });
}
