import type { Random } from "../../core/geometry/random.js";

export const between = (random: Random, from: number, to: number): number => from + (to - from) * random();

export const pick = <T>(random: Random, choices: readonly T[]): T => choices[Math.floor(random() * choices.length)];

export function shuffled<T>(random: Random, items: readonly T[]): T[] {
  const keyed = items.map((item) => ({ item, key: random() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
}
