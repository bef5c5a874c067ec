// Cuts the plane of the sensor's positions into cores. docs/bounds.md, "Tiles", says why a tile's costs are the map's.
import { InputError } from "../errors/input-error.js";
import { boundsOf, pickPoints, quantile, quantilePoint, spreadIndices } from "../geometry/statistics.js";
import type { Points } from "../geometry/vector.js";
import { type Box, halvesOf, holds, WHOLE_PLANE, widened } from "./box.js";

/** A void's radius is at most this many cutoffs, and a point looks no farther than one. */
export const REACH_PAST_RANGE_IN_CUTOFFS = 2;
/** Twice the usual `radius_m`, so that a pose on a core's edge is fitted as freely as any other. */
const MARGIN_IN_CUTOFFS = 2;
/** With an `auto` range, the longest of these whose tiles fit. */
const AUTO_RANGES_M = [120, 80, 50, 30, 20, 10];
/** In halos. A narrower core repeats its neighbours' points too often, so it is made only where nothing else fits. */
const LEAST_WIDTH = { wanted: 2, needed: 0.5 };
/** A small tile loads sooner, so one is cut further where few points are then held twice, as along a road. */
const CHEAP_CUT = { fromShare: 0.4, growth: 1.25 };
/** The counts are estimates, from some hundreds of points for each tile. */
const SAFE_SHARE = 0.8;
const SPACING_PATCHES = 64;

export interface Tiling {
  /** Together they cover the plane, and each holds some of the map. */
  readonly cores: readonly Box[];
  /** A return farther from the scan's origin is left out. */
  readonly rangeM: number;
  /** No cost may depend on the map farther than this from the sensor. */
  readonly reachM: number;
  /** How far beyond its core a tile may put the sensor. */
  readonly marginM: number;
  /** A tile holds every point this near to its core. */
  readonly haloM: number;
}

export interface Survey {
  readonly survey: Points;
  /** How many of the map's points each of the survey's stands for. */
  readonly stride: number;
}

/** In points of the map. */
export interface TileSize {
  readonly wanted: number;
  readonly most: number;
}

function within(box: Box, points: Points): Float64Array {
  const indices: number[] = [];
  for (let i = 0; 3 * i < points.length; i++) if (holds(box, points[3 * i], points[3 * i + 1])) indices.push(i);
  return pickPoints(points, indices);
}

/** Undefined when some tile cannot be made small enough. */
function divide(core: Box, { survey, stride }: Survey, haloM: number, size: TileSize): Box[] | undefined {
  const held = within(widened(core, haloM), survey);
  const count = (stride * held.length) / 3;
  if (count <= CHEAP_CUT.fromShare * size.wanted) return [core];
  const fits = count <= SAFE_SHARE * size.most;
  const own = within(core, held);
  const [{ min, max }, middle] = [boundsOf(own), quantilePoint(own, 0.5)];
  const leastWidthM = haloM * (fits ? LEAST_WIDTH.wanted : LEAST_WIDTH.needed);
  const cuts = [0, 1]
    .filter((axis) => max[axis] - min[axis] >= 2 * leastWidthM)
    .map((axis) => {
      const atM = Math.min(Math.max(middle[axis], min[axis] + leastWidthM), max[axis] - leastWidthM);
      const halves = halvesOf(core, axis, atM);
      const [a, b] = halves.map((half) => within(widened(half, haloM), held).length);
      return { halves, larger: Math.max(a, b), growth: (a + b) / held.length };
    })
    .sort((a, b) => a.larger - b.larger);
  if (cuts.length === 0) return fits ? [core] : undefined;
  if (count <= size.wanted && cuts[0].growth > CHEAP_CUT.growth) return [core];
  const [lower, upper] = cuts[0].halves;
  const first = divide(lower, { survey: held, stride }, haloM, size);
  const second = first && divide(upper, { survey: held, stride }, haloM, size);
  return second && [...first, ...second];
}

/** `cutoffM` is the largest that the tables are built for. */
export function planTiling(map: Survey, size: TileSize, maxRangeM: number | "auto", cutoffM: number): Tiling {
  const rangesM = maxRangeM === "auto" ? AUTO_RANGES_M : [maxRangeM];
  for (const rangeM of rangesM) {
    const [reachM, marginM] = [rangeM + REACH_PAST_RANGE_IN_CUTOFFS * cutoffM, MARGIN_IN_CUTOFFS * cutoffM];
    // The thousandth is for rounding, in a pose and in a box.
    const haloM = 1.001 * (reachM + marginM);
    const cores = divide(WHOLE_PLANE, map, haloM, size);
    if (cores) return { cores, rangeM, reachM, marginM, haloM };
  }
  throw new InputError(
    `the map does not fit in max_memory_mb, and nor does a tile of it for scans that reach ${rangesM.at(-1)} m: ` +
      "raise max_memory_mb, lower max_range_m, thin the map, or use fewer threads",
  );
}

/** Squares all over the map that hold about `count` of its points in all, at their full density. */
export function patchesOf({ survey, stride }: Survey, count: number): Box[] {
  const surveyed = survey.length / 3;
  if (stride * surveyed <= count) return [WHOLE_PLANE];
  const share = Math.max(1, count / SPACING_PATCHES / stride) / surveyed;
  return Array.from(spreadIndices(surveyed, Math.min(SPACING_PATCHES, Math.ceil(count / stride))), (middle) => {
    const [x, y] = [survey[3 * middle], survey[3 * middle + 1]];
    const apartM = new Float64Array(surveyed).map((_, i) =>
      Math.max(Math.abs(survey[3 * i] - x), Math.abs(survey[3 * i + 1] - y)),
    );
    return widened([x, y, x, y], quantile(apartM, share));
  });
}
