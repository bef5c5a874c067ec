// Chooses the points to search with. It sees the scan and a length, never the map or a pose, so it favours no place.
import { transformPoints } from "../geometry/pose.js";
import type { Random } from "../geometry/random.js";
import { shortestRotation } from "../geometry/rotation.js";
import { pickPoints, quantile, quantilePoint, spreadIndices } from "../geometry/statistics.js";
import { norm, pointAt, type Points, subtract, type Vec3, Z_AXIS, ZERO } from "../geometry/vector.js";
import type { Crew } from "../wasm/crew.js";
import { MAX_CANDIDATES } from "../wasm/workspace.js";
import { findGround, groundFlags } from "../places/ground.js";
import { informationWeights } from "./information.js";
import type { ScanKind } from "./kind.js";
import { LaserFan } from "./laser-fan.js";
import { centralPoints, divideIntoPatches, orderByPatch, type Patches } from "./patches.js";
import { type Part, partAt } from "./sights.js";

const SURVEY_PATCHES = 64;
/** A survey patch with at most this share of the mean number of points is a stray. */
const STRAY_SHARE = 0.05;
const CANDIDATES_PER_POINT = 8;
/**
 * With an `auto` range, points farther from the scan's middle than this many times the median are left out. Along a
 * street or a corridor, it is the far ones that tell one place from the next.
 */
const FARTHEST_IN_MEDIANS = { solid: 4, outdoors: 10, flat: 8 };
/** With more, a scan that reaches past its map fits better where the map has ground under all of it. */
const GROUND_WEIGHT = 0.03;
const RANGE_SURVEY_POINTS = 128;
/** A scan that is small beside the map's spacing still gets this many points. */
const LEAST_COUNT = 24;
/** People and the robot's own body are near, and are small things in front of others. Both are sampled more thinly. */
const PASSING = { withinM: 4, density: 0.4 };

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

/** Those of the indices that pass, unless fewer than `least` do. */
function keeping(indices: Int32Array, least: number, passes: (index: number, i: number) => boolean): Int32Array {
  const kept = new Int32Array(indices.length);
  let count = 0;
  for (let i = 0; i < indices.length; i++) if (passes(indices[i], i)) kept[count++] = indices[i];
  return count < least ? indices : kept.subarray(0, count);
}

/**
 * Far returns are few, often beyond the map, and swing so widely with a turn that they bound little. The median is that
 * of the surface, not of the beams, or a person beside the sensor would make every wall a far one.
 */
function withoutFarPoints(crew: Crew, scan: Points, indices: Int32Array, request: SampleRequest): Int32Array {
  const beams = pickPoints(
    scan,
    spreadIndices(indices.length, RANGE_SURVEY_POINTS).map((i) => indices[i]),
  );
  const spread = { wanted: RANGE_SURVEY_POINTS, least: LEAST_COUNT, apartM: request.apartM };
  const survey = divideIntoPatches(crew, beams, spread).centres;
  const middle = quantilePoint(survey, 0.5);
  const limit = FARTHEST_IN_MEDIANS[request.kind] ** 2 * quantile(squaredDistancesFrom(survey, middle), 0.5);
  const squared = squaredDistancesFrom(pickPoints(scan, indices), middle);
  return keeping(indices, request.isExact ? request.count : LEAST_COUNT, (_, i) => squared[i] <= limit);
}

/** Farthest-point sampling would pick every stray return, so those are given no weight. */
function silenceStrays(weights: Float32Array, { count, patchOf, sizes }: Patches): void {
  const straySize = (STRAY_SHARE * patchOf.length) / count;
  for (let i = 0; i < weights.length; i++) if (sizes[patchOf[i]] <= straySize) weights[i] = 0;
}

/** Some of the scan's points, with a weight for each. */
interface Weighed {
  readonly indices: Int32Array;
  readonly weights: Float32Array;
}

/** Greater on surfaces that face a way that few others do, and 1 on average. */
function weighSurfaces(crew: Crew, scan: Points, candidates: Int32Array, count: number): Weighed {
  const points = pickPoints(scan, candidates);
  const survey = divideIntoPatches(crew, points, { wanted: SURVEY_PATCHES });
  const found = informationWeights(points, survey);
  if (candidates.length >= 4 * count) silenceStrays(found, survey);
  let sum = 0;
  for (const weight of found) sum += weight;
  const indices = orderByPatch(survey);
  const weights = new Float32Array(indices.length);
  for (let i = 0; i < indices.length; i++) {
    weights[i] = (found[indices[i]] * found.length) / sum;
    indices[i] = candidates[indices[i]];
  }
  return { indices, weights };
}

/** Smaller on what may well have come since the map was made. */
function weighBeams(scan: Points, indices: Int32Array, parts: readonly Part[]): Weighed {
  const weights = new Float32Array(indices.length).fill(1);
  for (let i = 0; i < indices.length; i++) {
    const { origin, sight } = partAt(parts, indices[i]);
    if (!(sight instanceof LaserFan && sight.isView)) continue;
    const spot = subtract(pointAt(scan, indices[i]), origin);
    weights[i] =
      Math.min(1, norm(spot) / PASSING.withinM) *
      (sight.standsInFront(spot[0], spot[1], spot[2]) ? PASSING.density ** 2 : 1);
  }
  return { indices, weights };
}

/** The ground fixes height and tilt with a few points, so the rest of the sample goes to what tells places apart. */
function thinGround(points: Float64Array, weights: Float32Array, { up, random }: SampleRequest): void {
  const vertical = up ?? findGround(points, random)?.up;
  if (!vertical) return;
  const levelled = transformPoints({ rotation: shortestRotation(vertical, Z_AXIS), translation: ZERO }, points);
  groundFlags(levelled).forEach((isGround, i) => (weights[i] *= isGround ? GROUND_WEIGHT : 1));
}

export interface SampleRequest {
  readonly count: number;
  /** Whether to take `count` points even if they are nearer to each other than `apartM`. */
  readonly isExact: boolean;
  readonly apartM: number;
  readonly kind: ScanKind;
  /** The vertical in the scan's frame, where it is known. */
  readonly up?: Vec3;
  readonly dropsFarPoints: boolean;
  readonly parts: readonly Part[];
  readonly random: Random;
}

/** Indices of the scan's points, ordered so that any first few of them already span it. */
export function drawSample(crew: Crew, scan: Points, usable: Int32Array, request: SampleRequest): Int32Array {
  const { count, isExact, apartM, parts, kind } = request;
  const candidateCount = Math.min(MAX_CANDIDATES, CANDIDATES_PER_POINT * Math.max(256, count));
  const least = isExact ? count : LEAST_COUNT;
  const solid = keeping(drawCandidates(usable, candidateCount, request.random), least, (index) => {
    const { origin, sight } = partAt(parts, index);
    return !sight?.isSpeck(
      scan[3 * index] - origin[0],
      scan[3 * index + 1] - origin[1],
      scan[3 * index + 2] - origin[2],
    );
  });
  const near = request.dropsFarPoints ? withoutFarPoints(crew, scan, solid, request) : solid;
  const { indices, weights } = kind === "flat" ? weighBeams(scan, near, parts) : weighSurfaces(crew, scan, near, count);
  const points = pickPoints(scan, indices);
  if (kind === "outdoors") thinGround(points, weights, request);
  const patches = divideIntoPatches(crew, points, { wanted: count, least, apartM, weights });
  return centralPoints(points, patches).map((i) => indices[i]);
}
