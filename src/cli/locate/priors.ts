import type { LocateResult } from "../../certificate/result.js";
import type { MapInfo } from "../../engine/localizer.js";
import { compose, invert, type Pose } from "../../geometry/pose.js";
import type { Vec3 } from "../../geometry/vector.js";
import type { Scan } from "./scan.js";

export interface Located {
  readonly scan: Scan;
  readonly result: LocateResult;
}

/** What a bag tells of a scan before its search. The guesses change the speed, never what the bounds cover. */
export function priorsOf({ recording }: Scan, last: Located | undefined, map: MapInfo): { up?: Vec3; guesses: Pose[] } {
  if (!recording) return { guesses: [] };
  const { isLaser, scanFromOdom } = recording;
  // A plan has no height in which a laser could lean. All that matters is whether it hangs upside down.
  const isInPlan = isLaser && map.isFlat;
  const up: Vec3 | undefined = recording.up && isInPlan ? [0, 0, recording.up[2] < 0 ? -1 : 1] : recording.up;
  if (!last?.scan.recording) return { up, guesses: [] };
  const lastFromOdom = last.scan.recording.scanFromOdom;
  const { mapFromScan } = last.result;
  const driven =
    lastFromOdom && scanFromOdom ? [compose(mapFromScan, compose(lastFromOdom, invert(scanFromOdom)))] : [];
  return { up, guesses: [...driven, mapFromScan] };
}
