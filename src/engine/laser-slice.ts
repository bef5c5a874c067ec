// A 2D laser fits any floor or ceiling of a 3D map, so it is searched in a slice of that map, laid flat.
import { floorHeightsM } from "../map/floors.js";
import { leanDegOf } from "../map/vertical.js";
import type { Settings } from "../settings/settings.js";
import type { Localizer, OpenOptions } from "./localizer.js";
import { openMap } from "./open-map.js";

/** Above the floor. */
interface Band {
  readonly minHeightM: number;
  readonly maxHeightM: number;
}

/** Why the map has no one floor to slice above, or else that floor's height. */
export function floorToSlice(localizer: Localizer, { mapUp, region }: Settings): { floorM: number } | { why: string } {
  const { map } = localizer;
  if (map.tiles) return { why: "it is searched in tiles" };
  const leanDeg = leanDegOf(mapUp ?? map.up);
  if (leanDeg > 0) return { why: `it leans by ${Math.round(leanDeg)}°, so a level slice would miss its walls` };
  const floorsM = floorHeightsM(localizer.mapPoints(), map.up);
  // The sensor stands on the highest floor that is under it.
  const isAllowed = (floorM: number, i: number): boolean =>
    region?.length !== 6 || (floorM <= region[5] && !(floorsM[i + 1] <= region[4]));
  const allowedM = floorsM.filter(isAllowed);
  if (allowedM.length === 1) return { floorM: allowedM[0] };
  return { why: `it has floors at ${floorsM.map((floorM) => floorM.toFixed(2)).join(" and ")} m` };
}

/** The slice lies on the floor for a robot's base, and else at the sensor's likeliest height. */
export function openSlice(
  localizer: Localizer,
  { floorM, band, isForBase }: { floorM: number; band: Band; isForBase: boolean },
  options: OpenOptions,
): Promise<Localizer> {
  const toCm = (metres: number): number => Math.round(100 * (floorM + metres)) / 100;
  const mapSliceM = [band.minHeightM, band.maxHeightM, ...(isForBase ? [0] : [])].map(toCm);
  return openMap(localizer.mapPoints(), { ...options, mapScale: 1, mapVoxelM: "auto", mapSliceM });
}
