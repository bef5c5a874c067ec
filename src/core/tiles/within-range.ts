import { EmptyScanError } from "../errors/input-error.js";
import { norm, type Points } from "../geometry/vector.js";
import { type Viewpoint, wholeScan } from "../scan/sights.js";

/** The scan with NaN for each return whose ray does not lie within `rangeM` of its origin. It is copied only if it has one. */
export function withinRange(scan: Points, rangeM: number, viewpoints: readonly Viewpoint[] = wholeScan(scan)): Points {
  let kept = scan;
  let [at, nearCount] = [0, 0];
  for (const { origin, pointCount } of viewpoints) {
    const most = norm(origin) <= rangeM ? rangeM ** 2 : -1;
    for (const end = at + 3 * pointCount; at < end; at += 3) {
      const squared = scan[at] ** 2 + scan[at + 1] ** 2 + scan[at + 2] ** 2;
      if (squared > 0 && squared <= most) nearCount++;
      if (!(squared > most)) continue;
      if (kept === scan) kept = scan.slice();
      kept[at] = NaN;
    }
  }
  if (nearCount > 0 || kept === scan) return kept;
  throw new EmptyScanError(
    `no point of the scan is within ${rangeM} m of its origin, which is as far as this map's tiles reach: ` +
      "give the scan in its sensor's frame and in metres, or open the map with a larger max_range_m",
  );
}
