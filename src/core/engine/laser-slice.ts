// A 2D laser fits any floor or ceiling of a 3D map, so it is searched in a slice of that map, laid flat.
import { Z_AXIS } from "../geometry/vector.js";
import { floorHeightsM } from "../map/floors.js";
import { leanDegOf } from "../map/vertical.js";
import type { HeightBand } from "../settings/height-band.js";
import type { Settings } from "../settings/settings.js";
import type { Localizer } from "./localizer.js";

/** Why the map has no one floor to slice above and what to do, or else that floor's height. */
export function floorToSlice(localizer: Localizer, { mapUp, region }: Settings): { floorM: number } | { why: string } {
  const { map } = localizer;
  if (map.tiles) return { why: "it is searched in tiles. Give --map-slice-m" };
  const leanDeg = leanDegOf(mapUp ?? map.up);
  if (leanDeg > 0)
    return { why: `it leans by ${Math.round(leanDeg)}°, so a slice would miss its walls. Level it first` };
  const floorsM = floorHeightsM(localizer.mapPoints(), Z_AXIS);
  // The sensor stands on the highest floor that is under it.
  const isAllowed = (floorM: number, i: number): boolean =>
    region?.length !== 6 || (floorM <= region[5] && !(floorsM[i + 1] <= region[4]));
  const allowedM = floorsM.filter(isAllowed);
  if (allowedM.length === 1) return { floorM: allowedM[0] };
  return {
    why: `it has floors at ${floorsM.map((floorM) => floorM.toFixed(2)).join(" and ")} m. Give --map-slice-m, or a --region with heights`,
  };
}

/** As `mapSliceM`. The slice lies on the floor for a robot's base, and else at the sensor's likeliest height. */
export function sliceAbove(floorM: number, { minHeightM, maxHeightM }: HeightBand, isForBase: boolean): number[] {
  return [minHeightM, maxHeightM, ...(isForBase ? [0] : [])].map((aboveM) => Math.round(100 * (floorM + aboveM)) / 100);
}
