// What became of each of the sample's rays at one pose.
import { RAY, type RayTrace } from "../certificate/result.js";
import { type Pose, transformPoint } from "../geometry/pose.js";
import { add, distance, pointAt, scale, subtract, type Vec3 } from "../geometry/vector.js";
import { CELL } from "../map/grid.js";
import { type KnownCells, stateAt } from "../map/known-cells.js";
import type { MapQuery } from "../map/map-query.js";
import { clearanceM } from "../scan/sights.js";
import { slackM, voidKindOf } from "../scan/voids.js";
import { inlierDistanceOf } from "./objective.js";
import { mapFromScanOf, type Problem } from "./problem.js";

/** In spacings. A ray through a surface comes at least this near to one of its points. */
const TOUCH = 0.75;
/** Mapping leaves gaps of unknown cells between its beams, so a ray is looked at this far before its end in turn. */
const APPROACH_IN_CUTOFFS = [1, 0.5, 1.5, 2];

export function rayOriginsOf({ rayParts }: Problem): Float64Array {
  return new Float64Array(3 * rayParts.length).map((_, at) => rayParts[Math.floor(at / 3)].origin[at % 3]);
}

/** The spot in the scan's frame that is `rangeM` along a ray. A negative range counts from its end. */
function spotOn({ sampleInScan, rayParts }: Problem, ray: number, rangeM: number): Vec3 {
  const [{ origin }, end] = [rayParts[ray], pointAt(sampleInScan, ray)];
  const lengthM = distance(origin, end) || Infinity;
  const share = rangeM < 0 ? Math.max(0, 1 + rangeM / lengthM) : rangeM / lengthM;
  return add(origin, scale(subtract(end, origin), share));
}

/**
 * The share of the sample that lies on the map, less the returns whose ray arrives through a grid's unknown or filled
 * cells: those lie on the back of a wall, where the map has never been seen from.
 */
export function frontFractionOf(problem: Problem, localFromSample: Pose, distancesM: Float64Array): number {
  const { map, rule } = problem;
  const cells = rule.objective === "rays" && map.cells?.hasFree ? map.cells : undefined;
  const mapFromScan = mapFromScanOf(problem, localFromSample);
  const arrivesInFront = (known: KnownCells, ray: number): boolean => {
    const stateBefore = (cutoffs: number): number =>
      stateAt(known, transformPoint(mapFromScan, spotOn(problem, ray, -cutoffs * rule.cutoffM)));
    // A ray that grazes a wall arrives through its faces.
    return APPROACH_IN_CUTOFFS.some((cutoffs) => stateBefore(cutoffs) === CELL.free) || stateBefore(1) === CELL.face;
  };
  let count = 0;
  for (let ray = 0; ray < distancesM.length; ray++) {
    if (distancesM[ray] > inlierDistanceOf(rule.cutoffM)) continue;
    if (!cells || arrivesInFront(cells, ray)) count++;
  }
  return count / distancesM.length;
}

/** The range at which a ray meets the map well inside what the scan saw to be empty, or NaN. A grazing ray is innocent. */
function wallRangeM(problem: Problem, query: MapQuery, localFromScan: Pose, ray: number): number {
  const { map, rule, rayParts } = problem;
  const lengthM = distance(rayParts[ray].origin, pointAt(problem.sampleInScan, ray));
  const touchM = TOUCH * map.spacingM;
  for (let rangeM = 0; rangeM < lengthM;) {
    const spot = spotOn(problem, ray, rangeM);
    const distanceM = query.solidDistance(...transformPoint(localFromScan, spot), lengthM + touchM);
    const spareM = 2 * slackM(voidKindOf(problem.scanKind, map.cells !== undefined), rule.cutoffM, rangeM) + distanceM;
    if (distanceM < touchM && clearanceM(rayParts[ray], spot, 2 * spareM) > spareM) return rangeM;
    rangeM += Math.max(distanceM - touchM, touchM / 2, lengthM / 4096);
  }
  return NaN;
}

/** For people to look at. The cost does not depend on it. */
export function traceRays(problem: Problem, query: MapQuery, localFromSample: Pose): RayTrace {
  const { map, rule, sample, sampleInScan, rayParts } = problem;
  const mapFromScan = mapFromScanOf(problem, localFromSample);
  const localFromScan = { ...mapFromScan, translation: subtract(mapFromScan.translation, map.origin) };
  const isSeen = (ray: number): boolean => rule.objective === "rays" || Boolean(rayParts[ray].sight?.isView);
  const wallRangesM = Float64Array.from(rayParts, (_, ray) =>
    isSeen(ray) ? wallRangeM(problem, query, localFromScan, ray) : NaN,
  );
  const kinds = Uint8Array.from(query.distances(sample, localFromSample, rule.cutoffM), (distanceM, ray) => {
    if (!Number.isNaN(wallRangesM[ray])) return RAY.throughWall;
    if (distanceM <= inlierDistanceOf(rule.cutoffM)) return RAY.onMap;
    const end = transformPoint(mapFromScan, pointAt(sampleInScan, ray));
    return map.cells && stateAt(map.cells, end) !== CELL.free ? RAY.unknown : RAY.hidden;
  });
  return { kinds, wallRangesM };
}
