import { EmptyScanError } from "../errors/input-error.js";
import type { Points } from "../geometry/vector.js";
import { LENGTHS_M } from "../map/index-points.js";
import type { Settings } from "../settings/settings.js";
import { type Viewpoint, wholeScan } from "./sights.js";

/** The indices of the returns: finite, not the (0, 0, 0) that drivers send for none, and within the range limits. */
export function usableIndices(
  scan: Points,
  { minRangeM, maxRangeM }: Settings,
  viewpoints: readonly Viewpoint[] = wholeScan(scan),
): Int32Array {
  const least = Math.max(minRangeM ** 2, Number.MIN_VALUE);
  // Some drivers send the greatest float32 for no return, and the kernel cannot square it.
  const most = Math.min(LENGTHS_M.most, maxRangeM === "auto" ? Infinity : maxRangeM) ** 2;
  const indices = new Int32Array(scan.length / 3);
  let count = 0;
  let i = 0;
  for (const {
    origin: [fromX, fromY, fromZ],
    pointCount,
  } of viewpoints) {
    for (let at = 3 * i, end = i + pointCount; i < end; i++, at += 3) {
      const x = scan[at] - fromX;
      const y = scan[at + 1] - fromY;
      const z = scan[at + 2] - fromZ;
      const squared = x * x + y * y + z * z;
      if (squared >= least && squared <= most) indices[count++] = i;
    }
  }
  if (count > 0) return indices.subarray(0, count);
  if (indices.length === 0) throw new EmptyScanError("the scan has no points");
  const limits = minRangeM > 0 || maxRangeM !== "auto" ? ", or outside min_range_m and max_range_m" : "";
  throw new EmptyScanError(
    `none of the scan's ${indices.length} points is usable: each is not finite, is (0, 0, 0) or is over ${LENGTHS_M.most.toExponential()} m away${limits}`,
  );
}
