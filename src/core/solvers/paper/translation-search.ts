// Algorithm 2 for one rotation cube: what kernel/paper/translations.ts is asked, and what its answer proves.
import type { Pose } from "../../geometry/pose.js";
import { angleBetweenRad, radFromDeg, type Rotation } from "../../geometry/rotation.js";
import { mapAxes, norm, type Vec3 } from "../../geometry/vector.js";
import type { Crew } from "../../wasm/crew.js";
import type { Clock } from "../clock.js";
import { reachOf } from "../../problem/objective.js";
import type { Problem } from "../../problem/problem.js";
import type { Distances } from "./distances.js";
import { initialTranslationCube } from "./initial-cubes.js";
import * as L from "./layout.js";
import { openRecord, QUEUE_ROOM } from "./record.js";
import { rotationUncertainty } from "./theorems.js";

/** Between looks at the clock, in voxels read for each point of the sample: a few divisions, or one cube with the tree. */
const WORK_PER_POINT = 64;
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
  readonly crew: Crew;
  readonly clock: Clock;
  readonly distances: Distances;
  /** Of the distances, as far as the floor is to allow for it. */
  readonly errorM: number;
  readonly maxCubes: number;
  /** Cubes with no greater uncertainty radius are not divided. */
  readonly smallestM: number;
}

export interface BestTranslation {
  /** Where the paper's E*t was met, if that is under the ceiling. */
  readonly translation: Vec3 | undefined;
  /** The least cost at any centre that was summed to its end, under the ceiling or not. */
  readonly leastMet: number;
  /** No pose outside the balls costs less, at any translation and any rotation of the cube. */
  readonly floor: number;
}

/** The balls whose angle holds the whole rotation cube. No two rotations are more than a half turn apart. */
function ballsAround({ radiusDeg }: Problem, rotation: Rotation, halfSidesRad: Vec3, balls: readonly Pose[]): Pose[] {
  const roomRad = radiusDeg >= 180 ? Infinity : BALL_SHRINK * radFromDeg(radiusDeg) - norm(halfSidesRad);
  return balls.filter((ball) => angleBetweenRad(ball.rotation, rotation) <= roomRad);
}

export function searchTranslations(
  { problem, crew, clock, distances, errorM, maxCubes, smallestM }: TranslationTask,
  rotation: Rotation,
  halfSidesRad: Vec3,
  { ceiling, target, epsilon, balls }: Goal,
): BestTranslation {
  const uncertainty = rotationUncertainty(halfSidesRad);
  const clearanceM = Math.min(1.01 * Math.sqrt(ceiling), reachOf(problem.rule));
  const outsideFloor = clearanceM ** 2;
  const initial = initialTranslationCube(problem, rotation, uncertainty, clearanceM);
  if (!initial) return { translation: undefined, leastMet: Infinity, floor: outsideFloor };

  const { heap, kernel } = crew;
  const record = openRecord(crew, problem, rotation);
  const nearBalls = ballsAround(problem, rotation, halfSidesRad, balls);
  distances.writeTo(heap, record);
  heap.set(record, L.INNER_UNCERTAINTY, uncertainty);
  heap.set(record, L.INNER_ERROR, errorM);
  heap.set(record, L.INNER_SMALLEST, smallestM);
  heap.set(record, L.INNER_MAX_CUBES, Math.min(maxCubes, QUEUE_ROOM));
  heap.set(record, L.INNER_TARGET, target);
  heap.set(record, L.INNER_EPSILON, epsilon);
  heap.set(record, L.INNER_COST, ceiling);
  heap.setAll(record, L.INNER_CUBE, initial.centre);
  heap.setAll(record, L.INNER_CUBE + 3, initial.halfSides);
  heap.set(record, L.INNER_BALL_RADIUS, BALL_SHRINK * problem.radiusM);
  heap.set(record, L.INNER_BALL_COUNT, nearBalls.length);
  nearBalls.forEach((ball, i) => heap.setAll(record, L.INNER_BALLS + 3 * i, ball.translation));

  kernel.beginTranslations(record);
  while (!clock.isOver() && kernel.advanceTranslations(WORK_PER_POINT * problem.sampleSize));
  const cost = heap.get(record, L.INNER_COST);
  return {
    translation: cost < ceiling ? mapAxes((axis) => heap.get(record, L.INNER_TRANSLATION + axis)) : undefined,
    leastMet: heap.get(record, L.INNER_LEAST_MET),
    floor: Math.min(outsideFloor, heap.get(record, L.INNER_FLOOR)),
  };
}
