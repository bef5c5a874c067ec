// How a motion about a pivot moves a point that is fixed to it.
import { radFromDeg } from "./rotation.js";
import type { Vec3 } from "./vector.js";

/** The farthest that a turn of `angleDeg` moves a point `leverM` from the pivot. */
export function chordM(angleDeg: number, leverM: number): number {
  return 2 * Math.sin(radFromDeg(angleDeg) / 2) * leverM;
}

/** By rows, from a small shift and turn at the pivot to those at the lever's end, which a turn w moves by w × lever. */
export function leverJacobian([x, y, z]: Vec3): number[][] {
  return [
    [1, 0, 0, 0, z, -y],
    [0, 1, 0, -z, 0, x],
    [0, 0, 1, y, -x, 0],
    [0, 0, 0, 1, 0, 0],
    [0, 0, 0, 0, 1, 0],
    [0, 0, 0, 0, 0, 1],
  ];
}
