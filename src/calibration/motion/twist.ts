// Small motions as six numbers: a shift (m), then a turn (rad) about the frame's origin.
import { motionBetween, moved } from "../../core/icp/normal-equations.js";
import { compose, IDENTITY, invert, madeExact, type Pose } from "../../core/geometry/pose.js";
import { rotate } from "../../core/geometry/rotation.js";
import { add, cross } from "../../core/geometry/vector.js";

export type Twist = readonly number[];

export const UNIT_TWISTS: readonly Twist[] = [0, 1, 2, 3, 4, 5].map((i) =>
  [0, 1, 2, 3, 4, 5].map((j) => Number(i === j)),
);

export const negated = (twist: Twist): Twist => twist.map((value) => -value);

export const between = (worldFromA: Pose, worldFromB: Pose): Pose => compose(invert(worldFromA), worldFromB);

/** The twist in frame a that takes one pose in it to another. */
export const twistTo = (aFromB: Pose, aFromC: Pose): Twist => motionBetween(IDENTITY, compose(aFromC, invert(aFromB)));

export const twisted = (aFromB: Pose, twistInA: Twist): Pose => madeExact(compose(moved(IDENTITY, twistInA), aFromB));

/** The same motion in frame a: the adjoint. */
export function twistIn({ rotation, translation }: Pose, [x, y, z, aboutX, aboutY, aboutZ]: Twist): Twist {
  const turn = rotate(rotation, [aboutX, aboutY, aboutZ]);
  return [...add(rotate(rotation, [x, y, z]), cross(translation, turn)), ...turn];
}

export function inner(a: Twist, b: Twist): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4] + a[5] * b[5];
}

/** The matrix is 6 x 6 by rows. */
export function times(matrix: ArrayLike<number>, twist: Twist): Twist {
  const product = [0, 0, 0, 0, 0, 0];
  for (let i = 0; i < 6; i++) for (let j = 0; j < 6; j++) product[i] += matrix[6 * i + j] * twist[j];
  return product;
}
