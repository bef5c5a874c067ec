// The space that a sensor saw to be empty, if its cloud is a view at all.
import { thinPoints } from "../core/geometry/statistics.js";
import { norm, pointAt, type Points } from "../core/geometry/vector.js";
import { binOf } from "../core/scan/cube-bins.js";
import { RangeImage } from "../core/scan/range-image.js";

const IMAGED_POINTS = 60_000;
/** A sensor cannot see one surface behind another. A cloud with this share of such points is no single view. */
const HIDDEN = { maxShare: 0.35, rangeRatio: 1.4, resolution: 96 };

/** In fine bins a range image takes a cloud's sparse near wall for specks, so here every return hides what is behind it. */
function hasLayers(points: Float64Array): boolean {
  const { maxShare, rangeRatio, resolution } = HIDDEN;
  const bins = new Int32Array(points.length / 3).map((_, i) => binOf(...pointAt(points, i), resolution));
  const rangesM = Float64Array.from(bins, (_, i) => norm(pointAt(points, i)));
  const nearestM = new Float64Array(6 * resolution ** 2).fill(Infinity);
  bins.forEach((bin, i) => (nearestM[bin] = Math.min(nearestM[bin], rangesM[i])));
  return bins.filter((bin, i) => rangesM[i] > rangeRatio * nearestM[bin]).length > maxShare * bins.length;
}

/** Takes the finest bins that the points fill, since a calibration can spare the time. */
export function freeSpaceOf(cloud: Points): RangeImage | undefined {
  const points = thinPoints(cloud, IMAGED_POINTS);
  const image = new RangeImage(points, Infinity);
  return image.isView && !hasLayers(points) ? image : undefined;
}
