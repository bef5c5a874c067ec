// What `auto` means for calibration. Lengths follow the scene, so a camera's resolution does not change them.
import { medianRadiusM, sideForCount } from "../core/geometry/voxels.js";
import type { Points } from "../core/geometry/vector.js";
import type { Settings } from "../core/settings/settings.js";

/** Under the 40% that calibration is made for, since the sample favours edges and far surfaces. */
const MIN_OVERLAP = 0.25;
/** Landmarks are picked where both sensors see them. */
const MIN_SPARSE_OVERLAP = 0.75;
const CUTOFF_IN_SIDES = 0.9;
const LANDMARK_CUTOFF_IN_SIDES = 1.2;
const LANDMARK_VOXELS = 4000;
/** Below this share of the cutoff, a few points' cost only tells how they fall between the parent's points. */
const NEXT_TO_ZERO = 1 / 6;

/** A wall 5 m off has returns about 5 cm apart, and more at a slant. */
const LASER_SCALES = { cutoffM: 0.12, radiusM: 0.3 };

export interface Scales {
  readonly cutoffM: number;
  readonly radiusM: number;
  readonly minInlierFraction: number;
}

const roundToTwoDigits = (metres: number): number => Number(metres.toPrecision(2));

/** `sideM` is the side of the views' patches. */
export function scalesForSurfaces(sideM: number): Scales {
  return {
    cutoffM: roundToTwoDigits(CUTOFF_IN_SIDES * sideM),
    radiusM: roundToTwoDigits(2.4 * sideM),
    minInlierFraction: MIN_OVERLAP,
  };
}

/** Captures that are laid over each other put walls in each other's free space, so only a single one has rays. */
export function scalesForLasers(
  captureCount: number,
  usesFreeSpace: boolean,
): Scales & Pick<Settings, "objective" | "search"> {
  const objective = captureCount === 1 && usesFreeSpace ? "rays" : "truncated";
  return { ...LASER_SCALES, minInlierFraction: MIN_OVERLAP, objective, search: "planar" };
}

export function scalesForLandmarks(parent: Points, child: Points): Scales & Pick<Settings, "tolerance"> {
  const cutoffM = roundToTwoDigits(LANDMARK_CUTOFF_IN_SIDES * sideForCount(parent, LANDMARK_VOXELS));
  return {
    cutoffM,
    radiusM: roundToTwoDigits(Math.max(4 * cutoffM, 0.2 * medianRadiusM(child))),
    minInlierFraction: MIN_SPARSE_OVERLAP,
    tolerance: roundToTwoDigits((NEXT_TO_ZERO * cutoffM) ** 2),
  };
}
