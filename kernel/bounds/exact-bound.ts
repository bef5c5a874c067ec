// Decides one box of poses from exact distances; docs/bounds.md derives the second-order bound.
import {
  BOX_POSITION_MAX,
  BOX_POSITION_MIN,
  WALK_INERTIA,
  WALK_KEPT_COUNT,
  WALK_MAX_NORM,
  WALK_MINIMA_ONLY,
  WALK_SAMPLE_COUNT,
  WALK_THRESHOLD,
} from "../../src/core/wasm/layout";
import { halfAlong, halfDiagonalSquared, middleAlong } from "./positions";
import { get, job, nextSubset, scratch, TURN } from "../memory";
import { cellSum, poseSum, probe, suitDistancesTo } from "./probe";
import { chord, cornerComponent, squaredTravel, TURN_MATRIX, wideComponents, writeMatrix } from "./turn";
import { voidFloor, voidGain } from "./void-bound";

export const MAX_SECOND_ORDER_CHORD = 0.3;
const CORNER_MATRIX = 8 * 21;

/** Set by `reachesThreshold`, as means. The cost is that of the points at the box's middle, and is complete when the answer was no. */
export let middleCost: f64 = 0;
export let firstOrderBound: f64 = 0;
export let secondOrderLoss: f64 = 0;
/** No pose that the walk is after costs less, by the first order or the middle's second. */
export let boxBound: f64 = 0;

/** At least the sum of the points' squared travel from the box's middle to any other of its poses. */
function travelSum(box: usize): f64 {
  if (chord > MAX_SECOND_ORDER_CHORD) return Infinity;
  return job(WALK_SAMPLE_COUNT) * halfDiagonalSquared(box) + squaredTravel();
}

function angleSquared(): f64 {
  const cosine = 1 - 0.5 * chord * chord;
  return (chord * chord) / (cosine * cosine * cosine * cosine * cosine);
}

/** The loaded turns' part of `lossSum` where minima are stationary. It holds up to MAX_SECOND_ORDER_CHORD. */
export function turnLoss(thresholdSum: f64): f64 {
  return squaredTravel() + angleSquared() * sqrt(thresholdSum * job(WALK_INERTIA));
}

/** If a pose in the box has a sum under `thresholdSum`, one of the probes exceeds that sum by at most this. */
function lossSum(box: usize, thresholdSum: f64, isStationary: bool): f64 {
  if (chord > MAX_SECOND_ORDER_CHORD) return Infinity;
  const inertia = job(WALK_INERTIA);
  const turning = isStationary ? turnLoss(thresholdSum) : angleSquared() * (inertia + sqrt(thresholdSum * inertia));
  return job(WALK_SAMPLE_COUNT) * halfDiagonalSquared(box) + turning;
}

/** Whether a middle of this cost would decide a box in which minima are stationary. It only saves probes. */
export function mayReachThreshold(box: usize, cost: f64): bool {
  if (cost === Infinity) return true;
  const kept = job(WALK_KEPT_COUNT);
  const thresholdSum = job(WALK_THRESHOLD) * kept;
  // Where voids have a slope, the bounds on every pose may do better than their gain.
  return (cost + voidFloor) * kept >= thresholdSum + lossSum(box, thresholdSum, true);
}

function positionCorner(box: usize, axis: i32, corner: i32, wide: i32): f64 {
  if (((wide >> axis) & 1) === 0) return middleAlong(box, axis);
  return get(box, ((corner >> axis) & 1 ? BOX_POSITION_MAX : BOX_POSITION_MIN) + axis);
}

/** Probes every corner of the turn, at the middle position or at every corner of the positions. */
function cornersReach(box: usize, positionsToo: bool, neededSum: f64): bool {
  const matrix = scratch + TURN + CORNER_MATRIX;
  const wideTurn = wideComponents();
  let widePosition = 0;
  if (positionsToo) for (let axis = 0; axis < 3; axis++) widePosition |= (<i32>(halfAlong(box, axis) > 0)) << axis;
  const wide = (wideTurn << 3) | widePosition;
  for (let corner = wide; corner >= 0; corner = nextSubset(corner, wide)) {
    const turn = corner >> 3;
    writeMatrix(
      matrix,
      cornerComponent(turn, 0),
      cornerComponent(turn, 1),
      cornerComponent(turn, 2),
      cornerComponent(turn, 3),
    );
    const x = positionCorner(box, 0, corner, widePosition);
    const y = positionCorner(box, 1, corner, widePosition);
    const z = positionCorner(box, 2, corner, widePosition);
    probe(matrix, x, y, z, 0, 0, neededSum, Infinity);
    if (poseSum < neededSum) return false;
  }
  return true;
}

/**
 * Whether every pose in the box, whose turn is loaded and weighed, costs at least the threshold. When the walk is after
 * minima only, whether every minimum over the domain in it does: where nothing limits such a pose, the middle stands for the corners.
 */
export function reachesThreshold(box: usize, isTurnFree: bool, isPositionFree: bool): bool {
  const kept = job(WALK_KEPT_COUNT);
  const thresholdSum = job(WALK_THRESHOLD) * kept;

  const isPositionStationary = isPositionFree && job(WALK_MINIMA_ONLY) !== 0;
  const isStationary = isPositionStationary && isTurnFree;
  const loss = lossSum(box, thresholdSum, isStationary);
  const gain = kept * (isPositionStationary ? voidGain : voidFloor);
  const needed = thresholdSum + loss - gain;
  const leftForPoints = max(0.0, thresholdSum - kept * voidFloor);
  const x = middleAlong(box, 0);
  const y = middleAlong(box, 1);
  const z = middleAlong(box, 2);
  const halfDiagonal = sqrt(halfDiagonalSquared(box));
  const travelM = halfDiagonal + chord * job(WALK_MAX_NORM);
  const travel = travelSum(box);
  suitDistancesTo(travelM, min(travelM * travelM, travel / job(WALK_SAMPLE_COUNT)));
  probe(
    scratch + TURN + 8 * TURN_MATRIX,
    x,
    y,
    z,
    chord,
    halfDiagonal,
    isStationary ? needed : Infinity,
    leftForPoints,
  );
  const middleSum = poseSum;
  middleCost = poseSum / kept;
  firstOrderBound = cellSum / kept + voidFloor;
  secondOrderLoss = loss / kept;
  boxBound = isStationary ? max(firstOrderBound, (middleSum - loss + gain) / kept) : firstOrderBound;
  if (cellSum >= leftForPoints) return true;
  if (isStationary && middleSum >= needed) return true;
  if (isStationary && voidGain >= voidFloor) return false;
  // The distances as one vector change by no more than the points' travel as one vector.
  if (sqrt(middleSum) >= sqrt(leftForPoints) + sqrt(travel)) return true;
  if (isStationary) return false;
  // Corners are many and some lie lower than the middle, so they are worth trying only with room to spare.
  if (middleSum < needed + (isPositionStationary ? 0.25 : 2) * loss) return false;
  return cornersReach(box, !isPositionStationary, needed);
}
