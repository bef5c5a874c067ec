import type { Grid } from "../../core/map/grid.js";
import { poseFromMessage } from "./geometry.js";
import type { OccupancyGrid } from "./types.js";

export function decodeOccupancyGrid({ info, data }: OccupancyGrid): Grid {
  const { position, orientation } = info.origin;
  // Publishers that never turn their grid often leave the quaternion at zero.
  const isUnset = Object.values(orientation).every((value) => value === 0);
  const mapFromGrid = poseFromMessage({ position, orientation: isUnset ? { ...orientation, w: 1 } : orientation });
  return { width: info.width, height: info.height, resolutionM: info.resolution, mapFromGrid, cells: data };
}
