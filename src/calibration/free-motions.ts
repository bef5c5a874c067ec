import type { Slide } from "../core/certificate/result.js";
import { eigenpairs } from "../core/geometry/symmetric-matrix.js";
import { canonicalDirection, mapAxes } from "../core/geometry/vector.js";

/**
 * The motions that a 6 x 6 stiffness, over x, y, z and three turns, does not hold. Shifts first, then turns with the shifts
 * left to follow them, so that each free motion has a plain name.
 */
export function freeMotions(
  stiffness: ArrayLike<number>,
  isFree: (stiffness: number, kind: Slide["kind"]) => boolean,
): Slide[] {
  const blockAt = (corner: number): number[] =>
    Array.from({ length: 9 }, (_, k) => stiffness[corner + 6 * Math.floor(k / 3) + (k % 3)]);
  const [coupling, turns] = [blockAt(3), blockAt(21)];
  const free: Slide[] = [];
  for (const { value, vector } of eigenpairs(blockAt(0))) {
    if (isFree(value, "translation")) free.push({ kind: "translation", direction: canonicalDirection(vector) });
    else {
      const pull = mapAxes((axis) => vector.reduce((sum, share, i) => sum + share * coupling[3 * i + axis], 0));
      for (let k = 0; k < 9; k++) turns[k] -= (pull[k % 3] * pull[Math.floor(k / 3)]) / value;
    }
  }
  for (const { value, vector } of eigenpairs(turns))
    if (isFree(value, "rotation")) free.push({ kind: "rotation", direction: canonicalDirection(vector) });
  return free;
}
