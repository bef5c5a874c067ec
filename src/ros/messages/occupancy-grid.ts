import { pointsFromGrid } from "../../formats/occupancy/grid-points.js";
import { poseFromMessage } from "./geometry.js";
import type { OccupancyGrid } from "./types.js";

export function decodeOccupancyGrid({ info, data }: OccupancyGrid): Float64Array {
  const { position, orientation } = info.origin;
  // Publishers that never turn their grid often leave the quaternion at zero.
  const isUnset = Object.values(orientation).every((value) => value === 0);
  const mapFromGrid = poseFromMessage({ position, orientation: isUnset ? { ...orientation, w: 1 } : orientation });
  return pointsFromGrid({ ...info, resolutionM: info.resolution, mapFromGrid, cells: data });
}
