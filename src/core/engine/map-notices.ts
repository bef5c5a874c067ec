// What opening a map found or did, and its user may not expect.
import type { Vec3 } from "../geometry/vector.js";
import { describeSelection } from "../map/selection.js";
import { leanDegOf } from "../map/vertical.js";
import type { Settings } from "../settings/settings.js";
import type { MapInfo } from "./localizer.js";

export const describeLean = (up: Vec3): string =>
  `leans by ${Math.round(leanDegOf(up))}°: its vertical is ${up.map((value) => +value.toFixed(3)).join(",")}`;

export function noticesOf({ tiles, selection, up }: MapInfo, { mapUp, mapVoxelM, mapSliceM }: Settings): string[] {
  const notices: string[] = [];
  if (selection && mapVoxelM === "auto" && !mapSliceM) {
    const cause = selection.voxelM ? "It looks like a raw map of every return" : "It is flat but for strays";
    notices.push(`${cause}, so ${describeSelection(selection)} Set map_voxel_m to 0 to keep all.`);
  }
  if (!selection && (mapSliceM || (mapVoxelM !== "auto" && mapVoxelM > 0)))
    notices.push("It is a grid, so map_slice_m and map_voxel_m have no effect.");
  if (!mapUp && leanDegOf(up) > 0) {
    notices.push(
      `It ${describeLean(up)}. Poses stay in its frame, and an upright search widens max_tilt_deg as needed. ` +
        "If that vertical is wrong, set map_up.",
    );
  }
  if (tiles) {
    notices.push(
      `It does not fit in max_memory_mb, so it is searched in ${tiles.count} tiles, without a scan's returns beyond ${tiles.rangeM} m.`,
    );
  }
  return notices;
}
