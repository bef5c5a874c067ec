// Algorithm 2: branch and bound over translations, for one rotation. It pauses so that the caller can look at the clock.
import {
  CUBE_BYTES,
  INNER_BALL_COUNT,
  INNER_BALL_RADIUS,
  INNER_BALLS,
  INNER_COST,
  INNER_CUBE,
  INNER_EPSILON,
  INNER_FLOOR,
  INNER_LEAST_MET,
  INNER_MAX_CUBES,
  INNER_SMALLEST,
  INNER_TARGET,
  INNER_TRANSLATION,
  QUEUE_OFFSET,
} from "../../src/core/solvers/paper/layout";
import { get, nextSubset, set } from "../memory";
import { boundCube, boundWork, centreCost, turnSample } from "./bounds";
import { CENTRE, drop, FLOOR, HALF_SIDES, headFloor, openQueue, PROMISE, put, queueFloor, take } from "./queue";

/** Covers float64 in the radius. */
const ROUND_UP = 1 + 1e-9;
/** A cube's own handling, in voxels read. */
const CUBE_WORK = 32;

let task: usize = 0;
let parent: usize = 0;
let child: usize = 0;
/** One bit an axis: those along which the parent is halved, and the next child's upper halves, or -1 after the last. */
let halvedAxes = 0;
let upperHalves = -1;

export function beginTranslations(record: usize): void {
  task = record;
  parent = record + QUEUE_OFFSET - 2 * CUBE_BYTES;
  child = parent + CUBE_BYTES;
  upperHalves = -1;
  turnSample(record);
  openQueue(record + QUEUE_OFFSET, <i32>get(record, INNER_MAX_CUBES));
  set(child, FLOOR, 0);
  set(child, PROMISE, 0);
  for (let i = 0; i < 6; i++) set(child, CENTRE + i, get(record, INNER_CUBE + i));
  put(child);
  set(record, INNER_LEAST_MET, Infinity);
  set(record, INNER_FLOOR, 0);
}

/** Theorem 1, second part: γt. */
function translationRadiusM(cube: usize): f64 {
  const x = get(cube, HALF_SIDES);
  const y = get(cube, HALF_SIDES + 1);
  const z = get(cube, HALF_SIDES + 2);
  return sqrt(x * x + y * y + z * z) * ROUND_UP;
}

function isInBall(cube: usize, radiusM: f64): bool {
  for (let i = 0; i < <i32>get(task, INNER_BALL_COUNT); i++) {
    const x = get(task, INNER_BALLS + 3 * i) - get(cube, CENTRE);
    const y = get(task, INNER_BALLS + 3 * i + 1) - get(cube, CENTRE + 1);
    const z = get(task, INNER_BALLS + 3 * i + 2) - get(cube, CENTRE + 2);
    if (sqrt(x * x + y * y + z * z) + radiusM <= get(task, INNER_BALL_RADIUS)) return true;
  }
  return false;
}

/** Halves each side that is more than half the longest: eight sub-cubes for a true cube. */
function divideHead(): void {
  take(parent);
  const longest = max(get(parent, HALF_SIDES), max(get(parent, HALF_SIDES + 1), get(parent, HALF_SIDES + 2)));
  halvedAxes = 0;
  for (let axis = 0; axis < 3; axis++) {
    const halfSide = get(parent, HALF_SIDES + axis);
    const isHalved = halfSide > longest / 2;
    if (isHalved) halvedAxes |= 1 << axis;
    set(child, HALF_SIDES + axis, isHalved ? halfSide / 2 : halfSide);
  }
  upperHalves = halvedAxes;
}

/** The paper quits at E*t - ε. Quitting there while the target is still in reach would leave a floor just short of it. */
function enoughFloor(): f64 {
  const cost = get(task, INNER_COST);
  return cost < get(task, INNER_TARGET) ? cost - get(task, INNER_EPSILON) : get(task, INNER_TARGET);
}

/** The body of the algorithm's inner loop. Returns the work that it took. */
function boundNextChild(): i32 {
  for (let axis = 0; axis < 3; axis++) {
    const offset = get(parent, HALF_SIDES + axis) - get(child, HALF_SIDES + axis);
    set(child, CENTRE + axis, get(parent, CENTRE + axis) + <f64>(2 * ((upperHalves >> axis) & 1) - 1) * offset);
  }
  upperHalves = nextSubset(upperHalves, halvedAxes);
  const radiusM = translationRadiusM(child);
  if (isInBall(child, radiusM)) return CUBE_WORK;
  const bound = boundCube(
    get(child, CENTRE),
    get(child, CENTRE + 1),
    get(child, CENTRE + 2),
    radiusM,
    enoughFloor(),
    get(task, INNER_COST),
  );
  if (centreCost < get(task, INNER_LEAST_MET) && !isInBall(child, 0)) {
    set(task, INNER_LEAST_MET, centreCost);
    set(task, INNER_COST, min(centreCost, get(task, INNER_COST)));
    for (let axis = 0; axis < 3; axis++) set(task, INNER_TRANSLATION + axis, get(child, CENTRE + axis));
  }
  const floor = max(bound, get(parent, FLOOR));
  set(child, FLOOR, floor);
  set(child, PROMISE, centreCost);
  if (floor >= enoughFloor() || radiusM <= get(task, INNER_SMALLEST)) drop(floor);
  else put(child);
  return CUBE_WORK + boundWork;
}

function isFinished(): bool {
  return upperHalves < 0 && !(headFloor() < enoughFloor());
}

/** Returns whether there is more to do. Either way the record's floor is true. */
export function advanceTranslations(work: i32): bool {
  while (work > 0 && !isFinished()) {
    if (upperHalves < 0) divideHead();
    work -= boundNextChild();
  }
  set(task, INNER_FLOOR, upperHalves < 0 ? queueFloor() : min(queueFloor(), get(parent, FLOOR)));
  return !isFinished();
}
