// The rays of one pose that did not end on the map, made ready for the page.
import { type LocateResult, RAY, type RayTrace } from "../core/certificate/result.js";
import { spreadIndices } from "../core/geometry/statistics.js";
import { add, distance, pointAt, scale, subtract, type Vec3 } from "../core/geometry/vector.js";
import { type Miss, MISSES, type ShownRays, SPOTS_PER_MISS } from "./data.js";
import { packPoints } from "./packed-points.js";
import { missLabel } from "./wording.js";

/** More would hide the scan behind its marks. */
const MAX_DRAWN_PER_KIND = 200;

/** Under another objective the scan may be no view at all, and then its rays were not followed. */
export function hasFollowedRays({ certificate, alternatives, rayTrace }: LocateResult): boolean {
  const traces = [rayTrace, ...alternatives.map((alternative) => alternative.rayTrace)];
  return traces.some((trace) => trace && (certificate.objective === "rays" || trace.kinds.includes(RAY.throughWall)));
}

function spotsOf({ sample, rayOrigins }: LocateResult, { kinds, wallRangesM }: RayTrace, ray: number): Vec3[] {
  const [origin, end] = [pointAt(rayOrigins, ray), pointAt(sample, ray)];
  if (kinds[ray] !== RAY.throughWall) return [end];
  return [origin, add(origin, scale(subtract(end, origin), wallRangesM[ray] / distance(origin, end))), end];
}

/** Each kind is thinned alike to about `maxSpots` in all, but none to nothing. The labels count every ray. */
export function shownRays(result: LocateResult, trace: RayTrace, maxSpots: number, stepM: number): ShownRays {
  const raysOf = (miss: Miss): number[] => [...trace.kinds.keys()].filter((ray) => trace.kinds[ray] === RAY[miss]);
  const allSpots = MISSES.reduce((sum, miss) => sum + SPOTS_PER_MISS[miss] * raysOf(miss).length, 0);
  const keptShare = Math.min(1, maxSpots / allSpots);
  const spots: Vec3[] = [];
  const groups = MISSES.flatMap((miss) => {
    const rays = raysOf(miss);
    // Only a grid knows where its free space ends, so for a cloud a count of none would mislead.
    if (miss === "unknown" && result.certificate.cellsHash === undefined) return [];
    const drawn = spreadIndices(rays.length, Math.min(MAX_DRAWN_PER_KIND, Math.ceil(keptShare * rays.length) || 1));
    for (const i of drawn) spots.push(...spotsOf(result, trace, rays[i]));
    return [{ miss, label: missLabel(miss, rays.length, drawn.length), drawnCount: drawn.length }];
  });
  return {
    sampleSize: trace.kinds.length,
    groups,
    spots: spots.length > 0 ? packPoints(Float64Array.from(spots.flat()), stepM) : undefined,
  };
}
