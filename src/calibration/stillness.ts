// Whether a sensor stood still, from its own frames.
import { surfaceOf } from "./features/guesses.js";
import { agreement, MATCH, matchPatches } from "./features/matches.js";
import { type FitEffort, fitSurfaces } from "./features/surface-fit.js";
import type { Surface } from "./features/surface.js";
import { sideForCount } from "../core/geometry/voxels.js";
import { IDENTITY, transformPoint } from "../core/geometry/pose.js";
import { thinPoints } from "../core/geometry/statistics.js";
import { dot, pointAt, type Points, subtract } from "../core/geometry/vector.js";
import { isInOwnPlane, isSparse } from "./captures.js";
import { changedShare } from "./laser-evidence.js";

const PATCHES = 700;
const MAX_POINTS = 40_000;
const FIT: FitEffort = { maxSteps: 12, maxPatches: Infinity, restInSides: 0.005 };
/** About 3 mm for a camera at a desk, and 8 mm across a room. */
const MAX_TRAVEL_IN_SIDES = 0.03;
/** Beyond the noise of a cheap laser. */
const LASER_TRAVEL_M = 0.04;
/** Somebody may walk through the view, but most of it must stay. */
const MIN_UNCHANGED_SHARE = 0.6;

/** In words, or undefined for none. Only travel across the surfaces counts, since along a bare wall the fit drifts. */
function changeBetween(map: Surface, scan: Surface): string | undefined {
  const pair = { map, scan, isOneSided: false };
  const { mapFromScan } = fitSurfaces([pair], IDENTITY, FIT);
  const unchanged = agreement(pair, mapFromScan, new Float64Array(scan.count).fill(1 / scan.count));
  if (unchanged < MIN_UNCHANGED_SHARE) return `${Math.round(100 * (1 - unchanged))}% of its view changed`;
  const matches = matchPatches(pair, mapFromScan);
  let squares = 0;
  for (let at = 0; at < matches.length; at += MATCH.size) {
    const patch = matches[at + MATCH.patch];
    const point = pointAt(scan.points, patch);
    squares += dot(subtract(transformPoint(mapFromScan, point), point), pointAt(scan.normals, patch)) ** 2;
  }
  const travelM = Math.sqrt((squares * MATCH.size) / matches.length);
  return travelM > MAX_TRAVEL_IN_SIDES * map.sideM ? `its view shifted by ${Math.round(1000 * travelM)} mm` : undefined;
}

/** How a sensor's later frames differ from its first, in words, or undefined when it stood still. */
export function motionIn(frames: readonly Points[]): string | undefined {
  if (frames.length < 2) return undefined;
  if (isInOwnPlane(frames[0])) {
    const changed = changedShare(frames[0], frames[frames.length - 1], LASER_TRAVEL_M);
    return changed > 1 - MIN_UNCHANGED_SHARE ? `${Math.round(100 * changed)}% of its view changed` : undefined;
  }
  if (frames.some(isSparse)) return undefined;
  const sideM = sideForCount(frames[0], PATCHES);
  const [first, ...later] = frames.map((frame) => surfaceOf(thinPoints(frame, MAX_POINTS), sideM));
  if (first.count === 0) return undefined;
  return later.map((surface) => changeBetween(first, surface)).findLast((change) => change !== undefined);
}
