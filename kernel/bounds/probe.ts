// The cost of one pose from exact distances, and the first-order bound around it (Theorem 2 and its corollaries).
import {
  JOB,
  WALK_CUTOFF,
  WALK_KEPT_COUNT,
  WALK_SAMPLE,
  WALK_SAMPLE_COUNT,
  MAP,
  MAP_SPACING,
  SATURATED,
} from "../../src/core/wasm/layout";
import { cornerPitchM, cornerUnitM, measureByCorners } from "./corner-table";
import { measureExactly, measureRoughly, roughSlackM } from "./distances";
import { COLUMN_BYTES, COLUMNS, get, getAddress, job, laneSum, POINTS, scratch } from "../memory";
import { BLOCK, distanceSlack, placeBlock, SAMPLE_SLACK, SQUARED_DISTANCES, usePose } from "./placed-points";
import { spend } from "../walk/round";
import { sumOfSmallest } from "../map/select";

/** Covers float32 in the distances, their squares and their sums. */
const SUM_ROUND_DOWN = 1.0 - 1.0 / 131072;
/** In a smaller box, rough distances would lose more than they save. */
const LEAST_ROUGH_BOX_IN_SLACKS = 200;
/** Larger boxes share few voxels, and a rough list is made at the first visit. */
const MOST_ROUGH_BOX_IN_SPACINGS = 2;
/** In squared pitches. The corner table loses about a third of one, and a smaller box would be divided for that alone. */
const LEAST_CORNER_TRAVEL = 0.7;
const BLOCK_WORK = 6;

/** Set by `probe`: at most the pose's cost, and at most any cost in the cell. Both are sums, not means. */
export let poseSum: f64 = 0;
export let cellSum: f64 = 0;

/** Whether the next probes read the corner table. Their sums may then be well under the cost. */
export let isByCorners = false;
let isRough = false;

/** For a box whose points travel this far, as a mean of squares. */
function suitsCorners(squaredTravelM: f64): bool {
  const pitchM = cornerPitchM();
  return squaredTravelM >= LEAST_CORNER_TRAVEL * pitchM * pitchM && job(WALK_CUTOFF) < SATURATED * cornerUnitM();
}

/** Chooses how the next probes measure, for a box in which no point travels farther than `travelM`. */
export function suitDistancesTo(travelM: f64, squaredTravelM: f64): void {
  isByCorners = suitsCorners(squaredTravelM);
  isRough =
    !isByCorners &&
    travelM >= LEAST_ROUGH_BOX_IN_SLACKS * roughSlackM() &&
    travelM <= MOST_ROUGH_BOX_IN_SPACINGS * get(MAP, MAP_SPACING);
}

function clampedSquares(distances: v128, cutoff: v128): v128 {
  const clamped = f32x4.pmin(f32x4.pmax(distances, f32x4.splat(0)), cutoff);
  return f32x4.mul(clamped, clamped);
}

/**
 * The pose is the float64 matrix at `rotation` and the pivot's position. The cell around it moves a point by at most
 * `chord` times its distance from the pivot, plus `halfDiagonal`. Leaves early when either sum is enough.
 */
export function probe(
  rotation: usize,
  x: f64,
  y: f64,
  z: f64,
  chord: f64,
  halfDiagonal: f64,
  enoughForPose: f64,
  enoughForCell: f64,
): void {
  const block = scratch + POINTS;
  const poseSquares = scratch + COLUMNS + 3 * COLUMN_BYTES;
  const sample = getAddress(JOB, WALK_SAMPLE);
  const count = <i32>job(WALK_SAMPLE_COUNT);
  const kept = <i32>job(WALK_KEPT_COUNT);
  const cutoff = f32x4.splat(<f32>job(WALK_CUTOFF));
  const slackM = distanceSlack(x, y, z) + SAMPLE_SLACK * halfDiagonal + (isRough ? roughSlackM() : 0);
  const slack = f32x4.splat(<f32>slackM);
  usePose(rotation, x, y, z);
  let atPose = 0.0;
  let inCell = 0.0;
  let first = 0;
  for (; first < count && (kept < count || (atPose < enoughForPose && inCell < enoughForCell)); first += BLOCK) {
    placeBlock(first);
    if (isByCorners) measureByCorners();
    else if (isRough) measureRoughly();
    else measureExactly();
    let poseBlock = f32x4.splat(0);
    let cellBlock = f32x4.splat(0);
    for (let i = first; i < first + BLOCK; i += 4) {
      const isPoint = i32x4.lt_s(i32x4.add(i32x4.splat(i), i32x4(0, 1, 2, 3)), i32x4.splat(count));
      const distances = f32x4.sub(f32x4.sqrt(v128.load(block + 4 * (i - first), SQUARED_DISTANCES)), slack);
      const swings = f32x4.mul(v128.load(sample + 4 * i, 3 * COLUMN_BYTES), f32x4.splat(<f32>chord));
      const radii = f32x4.add(swings, f32x4.splat(<f32>halfDiagonal));
      const forPose = v128.and(clampedSquares(distances, cutoff), isPoint);
      const forCell = v128.and(clampedSquares(f32x4.sub(distances, radii), cutoff), isPoint);
      v128.store(poseSquares + 4 * i, forPose);
      v128.store(poseSquares + 4 * i, forCell, COLUMN_BYTES);
      poseBlock = f32x4.add(poseBlock, forPose);
      cellBlock = f32x4.add(cellBlock, forCell);
    }
    atPose += SUM_ROUND_DOWN * laneSum(poseBlock);
    inCell += SUM_ROUND_DOWN * laneSum(cellBlock);
  }
  spend((first / BLOCK) * BLOCK_WORK * (kept < count ? 3 : 1));
  poseSum = kept < count ? SUM_ROUND_DOWN * sumOfSmallest(poseSquares, count, kept) : atPose;
  if (kept === count) cellSum = inCell;
  // Selection is dear, and trimming only lowers a sum that is already too low.
  else cellSum = inCell < enoughForCell ? 0 : SUM_ROUND_DOWN * sumOfSmallest(poseSquares + COLUMN_BYTES, count, kept);
}
