// What info says of a file as a map.
import { counted, figure } from "../../core/certificate/figures.js";
import { describeLean } from "../../core/engine/map-notices.js";
import { InputError } from "../../core/errors/input-error.js";
import type { Points } from "../../core/geometry/vector.js";
import { leanDegOf } from "../../core/map/vertical.js";
import { factsOf, type MapFacts, UNITS } from "../../robot/survey/map-facts.js";
import type { LabelledLine } from "../layout.js";

export interface Description {
  readonly rows: readonly LabelledLine[];
  readonly json: object;
}

/** Fewer show no surface. */
const LEAST_POINTS = 100;
const NO_FREE_SPACE = "not recorded, as in any cloud: a wall's two sides cannot be told apart";

function rowsOf(
  { spacingM, isFlat, up, likelyUnit, strayCount, rawVoxelM, floorsM }: MapFacts,
  mapScale: number,
): object {
  const thinned = rawVoxelM ? `, once this raw map is thinned to cubes of ${rawVoxelM} m` : "";
  const scale = figure(mapScale * UNITS[likelyUnit]);
  return {
    spacing: `${figure(spacingM)} m${thinned}`,
    unit: likelyUnit === "metres" ? "could be metres" : `looks like ${likelyUnit}: set map_scale to ${scale}`,
    lean: isFlat ? "none: it is flat" : leanDegOf(up) === 0 ? "none found" : `it ${describeLean(up)}`,
    ...(floorsM && { floors: `at ${floorsM.map((heightM) => heightM.toFixed(2)).join(", ")} m` }),
    strays: strayCount === 0 ? "none" : `${counted(strayCount, "point")} apart from the rest`,
  };
}

/** `freeM2` is a grid's. */
export async function describeAsMap(points: Points, mapScale: number, freeM2?: number): Promise<Description> {
  if (points.length / 3 < LEAST_POINTS) return { rows: [], json: {} };
  try {
    const facts = await factsOf(points, mapScale);
    const free = freeM2 === undefined ? NO_FREE_SPACE : `${figure(freeM2)} m² known to be free`;
    const map = {
      spacing_m: facts.spacingM,
      is_flat: facts.isFlat,
      up: facts.up,
      lean_deg: leanDegOf(facts.up),
      likely_unit: facts.likelyUnit,
      strays: facts.strayCount,
      raw_voxel_m: facts.rawVoxelM,
      floors_m: facts.floorsM,
      free_m2: freeM2 ?? null,
    };
    return { rows: Object.entries({ ...rowsOf(facts, mapScale), "free space": free }), json: { map } };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { rows: [["as a map", `refused: ${error.message}`]], json: { map: { refused: error.message } } };
  }
}
