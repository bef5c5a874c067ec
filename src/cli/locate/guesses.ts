import type { LocateResult } from "../../core/certificate/result.js";
import { compose, invert, type Pose } from "../../core/geometry/pose.js";
import type { Scan } from "./scan.js";

export interface Located {
  readonly scan: Scan;
  readonly result: LocateResult;
}

/** For a scan of a bag: the last pose moved by odometry, and as it was. They change the speed, never what the bounds cover. */
export function guessesFor({ recording }: Scan, last: Located | undefined): Pose[] {
  if (!recording || !last?.scan.recording) return [];
  const { scanFromOdom } = recording;
  const lastFromOdom = last.scan.recording.scanFromOdom;
  const { mapFromScan } = last.result;
  const driven =
    lastFromOdom && scanFromOdom ? [compose(mapFromScan, compose(lastFromOdom, invert(scanFromOdom)))] : [];
  return [...driven, mapFromScan];
}
