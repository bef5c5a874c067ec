// Algorithm 2: branch and bound over translations, for one rotation.
import { type Pose, transformPoints } from "../geometry/pose.js";
import { angleBetweenRad, radFromDeg, type Rotation } from "../geometry/rotation.js";
import { distance, norm, pointAt, type Vec3, ZERO } from "../geometry/vector.js";
import type { Clock } from "../search/clock.js";
import { reachOf } from "../problem/objective.js";
import type { Problem } from "../problem/problem.js";
import { CubeQueue, divide } from "./cubes.js";
import type { Distances } from "./distances.js";
import { initialTranslationCube } from "./initial-cubes.js";
import { costFloor, rotationUncertainty, translationUncertaintyM } from "./theorems.js";

/** Keeps float64 from skipping a pose that lies on a ball's rim. */
const BALL_SHRINK = 1 - 1e-7;

export interface Goal {
  /** The paper's E*: only cheaper poses are of interest. */
  readonly ceiling: number;
  /** The floor that is enough: E* - ε in the paper. */
  readonly target: number;
  readonly epsilon: number;
  /** Poses within both radii of one of these are left out. The paper has none. */
  readonly balls: readonly Pose[];
}

export interface TranslationTask {
  readonly problem: Problem;
  readonly clock: Clock;
  readonly distances: Distances;
  /** Of the distances, as far as the floor is to allow for it. */
  readonly errorM: number;
  readonly maxCubes: number;
  /** Cubes with a smaller uncertainty radius are not divided. */
  readonly smallestM: number;
}

export interface BestTranslation {
  /** The paper's E*t, and where it was met if that is under the ceiling. */
  readonly cost: number;
  readonly translation: Vec3 | undefined;
  /** No pose outside the balls costs less, at any translation and any rotation of the cube. */
  readonly floor: number;
}

export function searchTranslations(
  { problem, clock, distances, errorM, maxCubes, smallestM }: TranslationTask,
  rotation: Rotation,
  halfSidesRad: Vec3,
  { ceiling, target, epsilon, balls }: Goal,
): BestTranslation {
  const { sample, sampleSize, rule } = problem;
  const points = transformPoints({ rotation, translation: ZERO }, sample);
  const uncertainty = rotationUncertainty(halfSidesRad);
  const radiiM = new Float64Array(sampleSize).map((_, i) => uncertainty * norm(pointAt(sample, i)));
  const [residualsM, floorsM] = [new Float64Array(sampleSize), new Float64Array(sampleSize)];
  const turnRoomRad = BALL_SHRINK * radFromDeg(problem.radiusDeg) - norm(halfSidesRad);
  const nearBalls = balls.filter((ball) => angleBetweenRad(ball.rotation, rotation) <= turnRoomRad);
  const isInBall = (centre: Vec3, radiusM: number): boolean =>
    nearBalls.some((ball) => distance(ball.translation, centre) + radiusM <= BALL_SHRINK * problem.radiusM);

  const queue = new CubeQueue(maxCubes);
  const clearanceM = Math.min(1.01 * Math.sqrt(ceiling), reachOf(rule));
  const initial = initialTranslationCube(problem, rotation, uncertainty, clearanceM);
  if (initial) queue.put({ ...initial, floor: 0, promise: 0 });
  // Outside the initial cube, every point is at least the clearance from the map.
  queue.drop(clearanceM ** 2);

  let cost = ceiling;
  let translation: Vec3 | undefined;
  // The paper quits at E*t - ε. Quitting there while the target is still in reach would leave a floor just short of it.
  for (let cube; !clock.isOver() && (cube = queue.takeBelow(cost < target ? cost - epsilon : target));) {
    for (const { centre, halfSides } of divide(cube)) {
      const radiusM = translationUncertaintyM(halfSides);
      if (isInBall(centre, radiusM)) continue;
      if (clock.isOver()) {
        queue.drop(cube.floor);
        break;
      }
      distances.measure(points, centre, residualsM);
      const floor = Math.max(cube.floor, costFloor(rule, residualsM, radiiM, radiusM + errorM, floorsM));
      const promise = floor < cost ? costFloor(rule, residualsM, radiiM, 0, floorsM) : floor;
      if (promise < cost && !isInBall(centre, 0)) [cost, translation] = [promise, centre];
      if (floor >= cost || radiusM < smallestM) queue.drop(floor);
      else queue.put({ centre, halfSides, floor, promise });
    }
  }
  return { cost, translation, floor: queue.floor() };
}
