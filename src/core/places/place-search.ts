// Guesses for a sensor on the ground of a large map. Standing on it fixes the height, which leaves x, y and yaw to try.
import { compose, type Pose } from "../geometry/pose.js";
import { multiply, rotationFromAxisAngle, shortestRotation, transpose } from "../geometry/rotation.js";
import { normalized, type Vec3, Z_AXIS, ZERO } from "../geometry/vector.js";
import { YAWS } from "./axes.js";
import { SLOPE_BITS, SLOPE_STEPS } from "./columns.js";
import type { Marks } from "./marks.js";
import type { PlaceIndex } from "./place-index.js";

export interface Place {
  readonly localFromScan: Pose;
  /** The share of the filled marks that meet the map, less as much for each empty one that does. */
  readonly score: number;
}

/** Most placements are given up after this many marks of each kind, unless they score this share of the best so far. */
const FIRST_LOOK = { marks: 20, share: 0.55 };
/** From the yaw that lays the scan's axis on the stand's: both ways along the road first, then ever farther off. */
const TURNS = Array.from({ length: YAWS }, (_, i) => (i % 2) * (YAWS / 2) + (i & 2 ? 1 : -1) * ((i + 2) >> 2));
const STEP_SIZE = 4;

/** For each mark: its column counted from the sensor's, that as x and y, and its height in parts of a layer. */
function stepsOf(marks: readonly Vec3[], yaw: number, { sideM, width }: PlaceIndex): Int32Array {
  const [cos, sin] = [Math.cos, Math.sin].map((of) => of((2 * Math.PI * yaw) / YAWS) / sideM);
  const steps = new Int32Array(STEP_SIZE * marks.length);
  marks.forEach(([xM, yM, zM], i) => {
    const [x, y] = [Math.round(cos * xM - sin * yM), Math.round(sin * xM + cos * yM)];
    steps[STEP_SIZE * i] = y * width + x;
    steps[STEP_SIZE * i + 1] = x;
    steps[STEP_SIZE * i + 2] = y;
    steps[STEP_SIZE * i + 3] = (2 * SLOPE_STEPS * zM) / sideM;
  });
  return steps;
}

/** Scores every stand by the filled marks that meet the map, less the empty ones that do. */
export class PlaceSearch {
  /** How many yaws every stand has been tried at. */
  turns = 0;
  private readonly filled: Int32Array[];
  private readonly empty: Int32Array[];
  private readonly scores: Int16Array;
  private readonly yaws: Uint8Array;
  private readonly isTaken: Uint8Array;
  private bestFirstLook = 0;

  /** `stands` are indices into those of the index. */
  constructor(
    private readonly index: PlaceIndex,
    private readonly marks: Marks,
    readonly stands: Int32Array = Int32Array.from(index.stands.keys()),
  ) {
    [this.filled, this.empty] = [marks.filled, marks.empty].map((each) =>
      TURNS.map((_, yaw) => stepsOf(each, yaw, index)),
    );
    this.scores = new Int16Array(stands.length);
    this.yaws = new Uint8Array(stands.length);
    this.isTaken = new Uint8Array(stands.length);
  }

  /** Tries one more yaw at every stand, up to YAWS in all. */
  advance(): void {
    const { index, marks, stands, scores, yaws, filled, empty } = this;
    const { layers, slopes, axes, groundsM } = index;
    const turn = TURNS[this.turns++] - marks.axis + 2 * YAWS;
    const [firstFilled, firstEmpty] = [marks.filled, marks.empty].map(
      ({ length }) => STEP_SIZE * Math.min(length, FIRST_LOOK.marks),
    );
    const [perMetre, leans] = [(2 * SLOPE_STEPS) / index.sideM, Number(marks.followsGround)];
    const met = (stand: number, steps: Int32Array, from: number, to: number): number => {
      const column = index.stands[stand];
      const height = Math.floor((groundsM[stand] + marks.heightM) * perMetre) | 0;
      const [slopeX, slopeY] = [leans * slopes[2 * stand], leans * slopes[2 * stand + 1]];
      let count = 0;
      for (let at = from; at < to; at += STEP_SIZE) {
        const rise = leans ? Math.imul(slopeX, steps[at + 1]) + Math.imul(slopeY, steps[at + 2]) : 0;
        count += (layers[column + steps[at]] >>> ((height + steps[at + 3] + rise) >> SLOPE_BITS)) & 1;
      }
      return count;
    };
    let best = this.bestFirstLook;
    for (let i = 0; i < stands.length; i++) {
      const stand = stands[i];
      const yaw = (axes[stand] + turn) % YAWS;
      let score = met(stand, filled[yaw], 0, firstFilled);
      if (score < FIRST_LOOK.share * best) continue;
      score -= met(stand, empty[yaw], 0, firstEmpty);
      if (score < FIRST_LOOK.share * best) continue;
      best = Math.max(best, score);
      score += met(stand, filled[yaw], firstFilled, filled[yaw].length);
      score -= met(stand, empty[yaw], firstEmpty, empty[yaw].length);
      if (score <= scores[i]) continue;
      scores[i] = score;
      yaws[i] = yaw;
      this.isTaken[i] = 0;
    }
    this.bestFirstLook = best;
  }

  /** Of the best `count` so far, those that it has not given before, the best first. */
  takeBest(count: number): Place[] {
    const { scores, isTaken } = this;
    const least = Math.max(1, scores.toSorted().at(-count) ?? 0);
    const best: number[] = [];
    for (let i = 0; i < scores.length; i++) if (scores[i] >= least) best.push(i);
    const fresh = best
      .sort((a, b) => scores[b] - scores[a])
      .slice(0, count)
      .filter((i) => !isTaken[i]);
    for (const i of fresh) isTaken[i] = 1;
    return fresh.map((i) => ({ localFromScan: this.poseAt(i), score: scores[i] / this.marks.filled.length }));
  }

  private poseAt(i: number): Pose {
    const { index, marks } = this;
    const stand = this.stands[i];
    const [riseX, riseY] = [0, 1].map((axis) => index.slopes[2 * stand + axis] / (2 * SLOPE_STEPS));
    const lean = shortestRotation(Z_AXIS, marks.followsGround ? normalized([-riseX, -riseY, 1]) : Z_AXIS);
    const yaw = rotationFromAxisAngle([0, 0, (2 * Math.PI * this.yaws[i]) / YAWS]);
    const [x, y, groundM] = standAt(index, stand);
    return compose(
      { rotation: transpose(index.levelFromLocal), translation: ZERO },
      { rotation: multiply(lean, multiply(yaw, marks.levelFromScan)), translation: [x, y, groundM + marks.heightM] },
    );
  }
}

/** The middle of a stand's ground, in the index's levelled frame. */
export function standAt({ cornerM, sideM, width, stands, groundsM }: PlaceIndex, stand: number): Vec3 {
  const [x, y] = [stands[stand] % width, Math.floor(stands[stand] / width)];
  return [cornerM[0] + (x + 0.5) * sideM, cornerM[1] + (y + 0.5) * sideM, groundsM[stand]];
}
