// Guesses for a sensor on the ground of a large map. Standing on it fixes the height, which leaves x, y and yaw to try.
import type { Pose } from "../geometry/pose.js";
import { rotationFromAxisAngle } from "../geometry/rotation.js";
import type { Vec3 } from "../geometry/vector.js";
import type { Columns } from "./columns.js";
import type { Marks } from "./marks.js";

/** A step of yaw then moves a typical mark by about a column. */
const YAWS = 96;
/** Most placements are given up after this many marks of each kind, unless they score this share of the best so far. */
const FIRST_LOOK = { marks: 20, share: 0.55 };

/** Each mark's column, counted from the sensor's, and its layer, counted from the sensor's. */
function stepsOf(marks: readonly Vec3[], yawRad: number, { sideM, width }: Columns): Int32Array {
  const [cos, sin] = [Math.cos(yawRad) / sideM, Math.sin(yawRad) / sideM];
  return Int32Array.from(
    marks.flatMap(([x, y, z]) => [
      Math.round(sin * x + cos * y) * width + Math.round(cos * x - sin * y),
      Math.round((2 * z) / sideM),
    ]),
  );
}

function occupiedCount(
  layers: Int32Array,
  column: number,
  layer: number,
  steps: Int32Array,
  from: number,
  to: number,
): number {
  let count = 0;
  for (let at = from; at < to; at += 2) count += (layers[column + steps[at]] >>> (layer + steps[at + 1])) & 1;
  return count;
}

/** Scores every stand by the filled marks that meet the map, less the empty ones that do. */
export class GroundPlaces {
  private readonly sensorLayers: Int32Array;
  private readonly scores: Int16Array;
  private readonly yaws: Uint8Array;
  private bestFirstLook = 0;
  private turns = 0;

  /** `stands` are indices into those of the columns. */
  constructor(
    private readonly columns: Columns,
    private readonly marks: Marks,
    private readonly stands: Int32Array,
  ) {
    this.sensorLayers = stands.map((stand) =>
      Math.floor((2 * (columns.groundsM[stand] + marks.heightM)) / columns.sideM),
    );
    this.scores = new Int16Array(stands.length);
    this.yaws = new Uint8Array(stands.length);
  }

  get standCount(): number {
    return this.stands.length;
  }

  get isDone(): boolean {
    return this.turns === YAWS;
  }

  /** Tries one more yaw at every stand. */
  advance(): void {
    const { columns, marks, stands, sensorLayers, scores, yaws } = this;
    const { layers } = columns;
    // A stride that is prime to their number, so that a good score is soon known whichever way the map runs.
    const yaw = (37 * this.turns++) % YAWS;
    const [filled, empty] = [marks.filled, marks.empty].map((each) =>
      stepsOf(each, (2 * Math.PI * yaw) / YAWS, columns),
    );
    const [firstFilled, firstEmpty] = [filled, empty].map(({ length }) => Math.min(length, 2 * FIRST_LOOK.marks));
    let best = this.bestFirstLook;
    for (let i = 0; i < stands.length; i++) {
      const column = columns.stands[stands[i]];
      const layer = sensorLayers[i];
      let score = occupiedCount(layers, column, layer, filled, 0, firstFilled);
      if (score < FIRST_LOOK.share * best) continue;
      score -= occupiedCount(layers, column, layer, empty, 0, firstEmpty);
      if (score < FIRST_LOOK.share * best) continue;
      best = Math.max(best, score);
      score += occupiedCount(layers, column, layer, filled, firstFilled, filled.length);
      score -= occupiedCount(layers, column, layer, empty, firstEmpty, empty.length);
      if (score <= scores[i]) continue;
      scores[i] = score;
      yaws[i] = yaw;
    }
    this.bestFirstLook = best;
  }

  /** Poses of the levelled scan, the best first. */
  best(count: number): Pose[] {
    const { columns, scores, stands, yaws } = this;
    const { cornerM, sideM, width, groundsM } = columns;
    const scored = Array.from(scores.keys()).filter((i) => scores[i] > 0);
    return scored
      .sort((a, b) => scores[b] - scores[a])
      .slice(0, count)
      .map((i) => {
        const column = columns.stands[stands[i]];
        const [x, y] = [column % width, Math.floor(column / width)].map(
          (index, axis) => cornerM[axis] + (index + 0.5) * sideM,
        );
        const rotation = rotationFromAxisAngle([0, 0, (2 * Math.PI * yaws[i]) / YAWS]);
        return { rotation, translation: [x, y, groundsM[stands[i]] + this.marks.heightM] };
      });
  }
}
