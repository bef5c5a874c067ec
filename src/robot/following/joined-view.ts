// The scans of several sensors as one view, in the first one's frame. Each ray still begins at its own sensor.
import type { MapInfo } from "../../core/engine/localizer.js";
import { EmptyScanError } from "../../core/errors/input-error.js";
import { compose, invert, type Pose, transformPoints } from "../../core/geometry/pose.js";
import { rotate, transpose } from "../../core/geometry/rotation.js";
import { joinClouds } from "../../core/geometry/statistics.js";
import { type Points, type Vec3, ZERO } from "../../core/geometry/vector.js";
import { wholeScan } from "../../core/scan/sights.js";
import type { HeightBand } from "../../core/settings/height-band.js";
import type { Settings } from "../../core/settings/settings.js";
import { projected } from "./floor.js";
import { type Sighting, type View, viewOf } from "./view.js";

/** What another sensor of the robot saw at about the same time. */
export interface OtherScan {
  /** In that sensor's frame. */
  readonly points: Points;
  /** Where that sensor was when it measured, in the main scan's frame at its stamp. */
  readonly scanFromOther: Pose;
  /** In seconds after that moment. */
  readonly pointTimesS?: ArrayLike<number>;
  readonly isLaser?: boolean;
}

/** A sensor that shows nothing is left out, unless it is the main one. */
export function joinedViewOf(
  sighting: Sighting,
  others: readonly OtherScan[],
  map: MapInfo,
  given: Settings,
  band: HeightBand,
): View {
  const main = viewOf(sighting, map, given, band);
  const parts = others.flatMap(({ points, scanFromOther, isLaser }) => {
    const up = main.settings.up && rotate(transpose(scanFromOther.rotation), main.settings.up);
    const scanFromBase = compose(invert(scanFromOther), main.scanFromBase);
    try {
      const view = viewOf({ stampS: main.stampS, points, isLaser, scanFromBase }, map, { ...given, up }, band);
      return [{ ...view, points: transformPoints(scanFromOther, view.points), origin: scanFromOther.translation }];
    } catch (error) {
      if (error instanceof EmptyScanError) return [];
      throw error;
    }
  });
  if (parts.length === 0) return main;
  const all = [{ ...main, origin: ZERO }, ...parts];
  const points = joinClouds(all.map((part) => part.points));
  return {
    ...main,
    points: main.floor ? projected(points, main.floor) : points,
    viewpoints: all.map(({ origin, points }) => ({ origin, pointCount: points.length / 3 })),
    isFlattened: all.some(({ isFlattened }) => isFlattened),
  };
}

/** One sensor's points, with where it stood. */
export interface Part {
  readonly points: Points;
  readonly origin: Vec3;
}

export function partsOf({ points, viewpoints = wholeScan(points) }: View): Part[] {
  let end = 0;
  return viewpoints.map(({ origin, pointCount }) => ({
    origin,
    points: points.subarray(end, (end += 3 * pointCount)),
  }));
}
