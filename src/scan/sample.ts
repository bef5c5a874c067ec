// Chooses the points to search with. It sees the scan alone, never the map or a pose, so it favours no place.
import type { Random } from "../geometry/random.js";
import { pickPoints, quantile, quantilePoint, thinPoints } from "../geometry/statistics.js";
import type { Points } from "../geometry/vector.js";
import type { Crew } from "../kernel/crew.js";
import { MAX_CANDIDATES } from "../kernel/workspace.js";
import { informationWeights } from "./information.js";
import { centralPoints, divideIntoPatches, type Patches } from "./patches.js";

const SURVEY_PATCHES = 64;
/** A survey patch with at most this share of the mean number of points is a speck. */
const SPECK_SHARE = 0.05;
const CANDIDATES_PER_POINT = 8;
/** With an `auto` range, points farther from the scan's middle than this many times the median are left out. */
const FARTHEST_IN_MEDIANS = 4;

/** One at random from each equal run of the indices. */
function drawCandidates(usable: Int32Array, count: number, random: Random): Int32Array {
  if (usable.length <= count) return usable;
  const drawn = new Int32Array(count);
  for (let i = 0; i < count; i++) drawn[i] = usable[Math.floor(((i + random()) * usable.length) / count)];
  return drawn;
}

function squaredDistancesFrom(points: Float64Array, [x, y, z]: readonly number[]): Float64Array {
  const squared = new Float64Array(points.length / 3);
  for (let i = 0; i < squared.length; i++) {
    squared[i] = (points[3 * i] - x) ** 2 + (points[3 * i + 1] - y) ** 2 + (points[3 * i + 2] - z) ** 2;
  }
  return squared;
}

/** Far returns are few, often beyond the map, and swing so widely with a turn that they bound little. */
function withoutFarPoints(points: Float64Array, keepAtLeast: number): Float64Array {
  const survey = thinPoints(points, 128);
  const middle = quantilePoint(survey, 0.5);
  const limit = FARTHEST_IN_MEDIANS ** 2 * quantile(squaredDistancesFrom(survey, middle), 0.5);
  const squared = squaredDistancesFrom(points, middle);
  const near: number[] = [];
  for (let i = 0; i < squared.length; i++) if (squared[i] <= limit) near.push(i);
  return near.length < keepAtLeast || near.length === squared.length ? points : pickPoints(points, near);
}

/** Farthest-point sampling would pick every speck of noise, so specks are given no weight. */
function silenceSpecks(weights: Float32Array, { count, patchOf, sizes }: Patches): void {
  const speckSize = (SPECK_SHARE * patchOf.length) / count;
  for (let i = 0; i < weights.length; i++) if (sizes[patchOf[i]] <= speckSize) weights[i] = 0;
}

export interface SampleRequest {
  readonly count: number;
  readonly dropsFarPoints: boolean;
  readonly random: Random;
}

/** Points of the scan, ordered so that any first few of them already span it. */
export function drawSample(crew: Crew, scan: Points, usable: Int32Array, request: SampleRequest): Float64Array {
  const candidateCount = Math.min(MAX_CANDIDATES, CANDIDATES_PER_POINT * Math.max(256, request.count));
  const candidates = pickPoints(scan, drawCandidates(usable, candidateCount, request.random));
  const points = request.dropsFarPoints ? withoutFarPoints(candidates, request.count) : candidates;
  const survey = divideIntoPatches(crew, points, SURVEY_PATCHES);
  const weights = informationWeights(points, survey);
  if (survey.patchOf.length >= 4 * request.count) silenceSpecks(weights, survey);
  return pickPoints(points, centralPoints(points, divideIntoPatches(crew, points, request.count, weights)));
}
