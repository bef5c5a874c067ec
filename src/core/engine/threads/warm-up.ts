import { InputError } from "../../errors/input-error.js";
import { IDENTITY } from "../../geometry/pose.js";
import { gaussian, seededRandom } from "../../geometry/random.js";
import { boundsOf, centroid, pickPoints, scatterOf } from "../../geometry/statistics.js";
import { eigenpairs } from "../../geometry/symmetric-matrix.js";
import { distance, mapAxes, norm, pointAt, subtract } from "../../geometry/vector.js";
import type { Crew } from "../../wasm/crew.js";
import { MapQuery } from "../../map/map-query.js";
import type { PreparedMap } from "../../map/prepared-map.js";
import { poseProblem } from "../../problem/problem.js";
import { binOf } from "../../scan/cube-bins.js";
import { type Clock, nowS } from "../../solvers/clock.js";
import { DEFAULT_SETTINGS } from "../../settings/resolve.js";
import { locate } from "../locate.js";

const REHEARSALS = 4;
const REHEARSAL_S = 0.025;
const REHEARSAL_POINTS = 4096;

/** Posing a scan takes a millisecond, and must be done many times before it is compiled. */
const POSINGS = 5;
const VIEW_BINS = 256;

/** What a sensor at the origin would see of a piece that is set before it: the nearest point in each direction. */
function viewOf(piece: Float64Array, isFlat: boolean): Float64Array {
  const middle = centroid(piece);
  const { vector } = eigenpairs(scatterOf(piece, middle))[0];
  const { min, max } = boundsOf(piece);
  const sensor = mapAxes((axis) => middle[axis] + (isFlat ? 0 : (vector[axis] * distance(min, max)) / 2));
  const seen = piece.map((value, at) => value - sensor[at % 3]);
  const farFirst = Array.from({ length: seen.length / 3 }, (_, i) => ({ i, rangeM: norm(pointAt(seen, i)) })).sort(
    (a, b) => b.rangeM - a.rangeM,
  );
  const nearest = new Map(farFirst.map(({ i }) => [binOf(...pointAt(seen, i), VIEW_BINS), i]));
  return pickPoints(seen, [...nearest.values()]);
}

/** Rehearses with pieces of the map, so that the first real scan meets compiled code instead of the interpreter. */
export function warmUp(crew: Crew, map: PreparedMap, start: (startS: number, timeoutS: number) => Clock): void {
  const { points } = new MapQuery(crew.heap, crew.kernel, map);
  const random = seededRandom(0);
  const length = 3 * Math.min(map.pointCount, REHEARSAL_POINTS);
  for (let rehearsal = 0; rehearsal < REHEARSALS; rehearsal++) {
    // Points that follow each other in the tree lie together.
    const first = 3 * Math.floor((random() * (points.length - length)) / 3);
    const piece = points.slice(first, first + length).map((value) => value + 0.3 * map.spacingM * gaussian(random));
    const view = viewOf(piece, map.isFlat);
    const scan = rehearsal % 2 === 0 ? view : Float32Array.from(view);
    const search = map.isFlat ? "planar" : "upright";
    const settings = { ...DEFAULT_SETTINGS, search, objective: "rays", timeoutS: REHEARSAL_S } as const;
    const translation = subtract(centroid(piece), centroid(view));
    const guesses = rehearsal % 2 === 0 ? [{ ...IDENTITY, translation }] : [];
    try {
      for (let posing = 0; posing < POSINGS; posing++) poseProblem(crew, map, scan, settings);
      locate(crew, map, { scan, settings, guesses, scansMerged: 1 }, start(nowS(), REHEARSAL_S), {
        onProgress: () => {},
      });
    } catch (error) {
      // A piece of an odd map may be no valid scan, and nobody asked for it.
      if (!(error instanceof InputError)) throw error;
    }
  }
}
