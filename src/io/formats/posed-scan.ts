import type { Pose } from "../../core/geometry/pose.js";
import type { PointCollector } from "./point-collector.js";

/** Adds a point of a scan that the file has registered. */
export function addPosed(points: PointCollector, cloudFromScan: Pose, x: number, y: number, z: number): void {
  const { rotation: r, translation: t } = cloudFromScan;
  points.add(
    r[0] * x + r[1] * y + r[2] * z + t[0],
    r[3] * x + r[4] * y + r[5] * z + t[1],
    r[6] * x + r[7] * y + r[8] * z + t[2],
  );
}

/** Counts a ray without a return as dropped. The scan's pose would turn it into a point at the scanner. */
export function addNoReturn(points: PointCollector): void {
  points.add(NaN, NaN, NaN);
}
