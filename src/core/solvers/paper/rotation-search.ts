// Algorithm 1: branch and bound over angle-axis cubes, one division at a time.
import type { Pose } from "../../geometry/pose.js";
import { rotationFromAxisAngle } from "../../geometry/rotation.js";
import { norm, ZERO } from "../../geometry/vector.js";
import type { Crew } from "../../wasm/crew.js";
import type { Clock } from "../clock.js";
import { clampRotation } from "../../problem/domain.js";
import type { Problem } from "../../problem/problem.js";
import { type Cube, CubeQueue, divide } from "./cubes.js";
import { type Distances, TREE } from "./distances.js";
import { initialRotationCube, mayHoldRotations } from "./initial-cubes.js";
import { rotationUncertainty } from "./theorems.js";
import { type Goal, searchTranslations, type TranslationTask } from "./translation-search.js";

/** The tree works in float32, so it cannot tell finer rotations apart. */
const SMALLEST_RAD = 1e-7;
const SWING_IN_SMALLEST = 4;

export interface SearchTask {
  readonly problem: Problem;
  readonly crew: Crew;
  readonly clock: Clock;
  /** The chosen kind. The tree serves cubes that are smaller than its error. */
  readonly distances: Distances;
  readonly maxCubes: number;
  /** Runs ICP from a pose that seems to be under the ceiling. This may change the goal. */
  readonly runIcp: (start: Pose) => void;
}

export class RotationSearch {
  /** The centre of every ball that was left out. `floor` says nothing of the poses in them. */
  readonly skipped = new Set<Pose>();
  private readonly queue: CubeQueue;

  constructor(
    private readonly task: SearchTask,
    private readonly goalNow: () => Goal,
  ) {
    this.queue = new CubeQueue(task.maxCubes);
    this.queue.put({ ...initialRotationCube(task.problem.domain), floor: 0, promise: 0 });
  }

  floor(): number {
    return this.queue.floor();
  }

  /** One turn of the algorithm's loop. Returns false when no cube is left under the target. */
  advance(): boolean {
    const { problem, runIcp } = this.task;
    const parent = this.queue.takeBelow(this.goalNow().target);
    if (!parent) return false;
    for (const cube of divide(parent)) {
      if (!mayHoldRotations(problem.domain, cube)) continue;
      const inner = this.innerTask(cube);
      const centre = rotationFromAxisAngle(cube.centre);

      const rotation = clampRotation(problem.domain, centre);
      // Only a start for ICP is read from this search, so it may take the distances at their word.
      const { translation, leastMet } = searchTranslations({ ...inner, errorM: 0 }, rotation, ZERO, this.goalNow());
      if (translation) runIcp({ rotation, translation });

      const goal = this.goalNow();
      for (const ball of goal.balls) this.skipped.add(ball);
      const floor = Math.max(parent.floor, searchTranslations(inner, centre, cube.halfSides, goal).floor);
      // A cube with a perfect fit in it costs up to about γr² at its centre, so that is the measure of what was met there.
      const promise = leastMet / norm(cube.halfSides) ** 2;
      if (floor >= goal.ceiling || norm(cube.halfSides) < SMALLEST_RAD) this.queue.drop(floor);
      else this.queue.put({ ...cube, floor, promise });
    }
    return true;
  }

  /** Translations need not be told apart much more finely than the rotation cube, or the distances, allow. */
  private innerTask({ halfSides }: Cube): TranslationTask {
    const { task } = this;
    const { extent, map } = task.problem;
    const swingM = Math.max(rotationUncertainty(halfSides) * extent.rmsRadiusM, SMALLEST_RAD * map.spacingM);
    const distances = swingM < task.distances.errorM ? TREE : task.distances;
    const { errorM } = distances;
    return { ...task, distances, errorM, smallestM: Math.max(errorM / 2, swingM / SWING_IN_SMALLEST) };
  }
}
