// The ground of an outdoor scan. It gives the vertical and the height, and fits everywhere, so it tells no place from another.
import type { Random } from "../geometry/random.js";
import { centroid, pickPoints, scatterOf, thinPoints } from "../geometry/statistics.js";
import { eigenpairs } from "../geometry/symmetric-matrix.js";
import {
  cross,
  dot,
  mapAxes,
  norm,
  normalized,
  pointAt,
  type Points,
  scale,
  subtract,
  type Vec3,
} from "../geometry/vector.js";

/** A plane under the sensor, in the sensor's frame. */
export interface Ground {
  readonly up: Vec3;
  readonly heightM: number;
}

const SURVEY = { points: 3000, cubeM: 1, withinM: 25, tries: 150 };
const PLANE = { withinM: 0.15, leastPoints: 8, leastShare: 0.08, maxSlope: 0.3, usualHeightM: 2.5 };
/** Nothing is seen through the ground, though it falls away in the distance. A wall has gaps, and things behind it. */
const BEYOND = { fromM: 0.3, perRange: 0.06, price: 3 };
const CELL_M = 2;
/** Above the lowest point of its cell: a kerb, and a slope across the cell. */
const GROUND_WITHIN_M = 0.3;

/** Of a place within 512 steps of the origin. */
export function keyOf(x: number, y: number, z: number): number {
  return ((Math.floor(x) + 512) * 1024 + Math.floor(y) + 512) * 1024 + Math.floor(z) + 512;
}

/** One point for each cube near the sensor, so that a plane counts by its area. */
function surveyOf(points: Points): Float64Array {
  const probes = thinPoints(points, SURVEY.points);
  const byCube = new Map<number, number>();
  for (let at = 0; at < probes.length; at += 3) {
    const [x, y, z] = [probes[at] / SURVEY.cubeM, probes[at + 1] / SURVEY.cubeM, probes[at + 2] / SURVEY.cubeM];
    if ((x * x + y * y + z * z) * SURVEY.cubeM ** 2 < SURVEY.withinM ** 2) byCube.set(keyOf(x, y, z), at / 3);
  }
  return pickPoints(probes, [...byCube.values()]);
}

function planeThrough(point: Vec3, normal: Vec3): Ground {
  const up = scale(normalized(normal), dot(normal, point) > 0 ? -1 : 1);
  return { up, heightM: -dot(up, point) };
}

function supportOf({ up: [x, y, z], heightM }: Ground, survey: Float64Array, depthsM: Float64Array): number {
  let support = 0;
  for (let i = 0; i < depthsM.length; i++) {
    const aboveM = x * survey[3 * i] + y * survey[3 * i + 1] + z * survey[3 * i + 2] + heightM;
    if (Math.abs(aboveM) < PLANE.withinM) support++;
    else if (aboveM < -depthsM[i]) support -= BEYOND.price;
  }
  return support;
}

/** The widest plane with nothing behind it, near `up` if that is known. Nothing when the scan shows none. */
export function findGround(points: Points, random: Random, up?: Vec3): Ground | undefined {
  const survey = surveyOf(points);
  const all = Int32Array.from({ length: survey.length / 3 }, (_, i) => i);
  const depthsM = Float64Array.from(all, (i) => BEYOND.fromM + BEYOND.perRange * norm(pointAt(survey, i)));
  const drawn = up ? all.filter((i) => dot(up, pointAt(survey, i)) < 0) : all;
  const leastCosine = 1 / Math.hypot(1, PLANE.maxSlope);
  let best: { support: number; ground?: Ground } = {
    support: Math.max(PLANE.leastPoints, up ? 0 : PLANE.leastShare * all.length),
  };
  for (let i = 0; i < SURVEY.tries * (up ? 1 : 3) && drawn.length > 0; i++) {
    const [a, b, c] = [0, 1, 2].map(() => pointAt(survey, drawn[Math.floor(random() * drawn.length)]));
    const ground = planeThrough(a, cross(subtract(b, a), subtract(c, a)));
    if (up && !(dot(up, ground.up) > leastCosine)) continue;
    const support = supportOf(ground, survey, depthsM) / Math.max(1, ground.heightM / PLANE.usualHeightM);
    if (support > best.support) best = { support, ground };
  }
  const { ground } = best;
  if (!ground) return undefined;
  const onIt = pickPoints(
    survey,
    all.filter((i) => Math.abs(dot(ground.up, pointAt(survey, i)) + ground.heightM) < PLANE.withinM),
  );
  const middle = centroid(onIt);
  const { vector } = eigenpairs(scatterOf(onIt, middle))[0];
  return planeThrough(
    middle,
    mapAxes((axis) => vector[axis]),
  );
}

/** For each point, whether it lies on open ground. `levelled` has its sensor at the origin and z up. */
export function groundFlags(levelled: Points): Uint8Array {
  const cells = Float64Array.from(
    { length: levelled.length / 3 },
    (_, i) => 2 ** 20 * Math.floor(levelled[3 * i] / CELL_M) + Math.floor(levelled[3 * i + 1] / CELL_M),
  );
  const lowestM = new Map<number, number>();
  cells.forEach((cell, i) => lowestM.set(cell, Math.min(lowestM.get(cell) ?? 0, levelled[3 * i + 2])));
  return Uint8Array.from(cells, (cell, i) =>
    Number(levelled[3 * i + 2] < Math.min(-GROUND_WITHIN_M, lowestM.get(cell)! + GROUND_WITHIN_M)),
  );
}
