import { checkPoints, checkPose } from "../../core/engine/inputs.js";
import type { MapInfo } from "../../core/engine/localizer.js";
import { EmptyScanError, InputError } from "../../core/errors/input-error.js";
import { compose, IDENTITY, invert, type Pose } from "../../core/geometry/pose.js";
import { rotate, transpose } from "../../core/geometry/rotation.js";
import { norm, type Points, type Vec3, Z_AXIS } from "../../core/geometry/vector.js";
import type { HeightBand } from "../../core/settings/height-band.js";
import type { Settings } from "../../core/settings/settings.js";
import { isCovered } from "./covered.js";
import { joinedViewOf, type OtherScan } from "./joined-view.js";
import type { View } from "./view.js";

/** A scan with what the robot knew when it was taken. */
export interface RobotScan {
  readonly stampS: number;
  /** In the sensor's frame. */
  readonly points: Points;
  /** When each point was measured, in seconds after the stamp. With them a moving scan is deskewed. */
  readonly pointTimesS?: ArrayLike<number>;
  /** The sensor's mount. Without it the sensor is the base. */
  readonly baseFromScan?: Pose;
  /** Without it the scans alone carry the pose. */
  readonly odomFromBase?: Pose;
  /** The vertical in the scan's frame. The default is the odometry's z axis, or else that of a base with a mount. */
  readonly up?: Vec3 | "unknown";
  /** A planar laser sees what a flat map was made from at whatever height it is, so no band of heights applies. */
  readonly isLaser?: boolean;
  /** The robot's other sensors. */
  readonly others?: readonly OtherScan[];
  /** A box that is known to hold the sensor now, as the setting `region`, which it replaces in a search with this scan. */
  readonly region?: readonly number[];
}

function checkReturns({ points, pointTimesS }: Pick<RobotScan, "points" | "pointTimesS">): void {
  checkPoints(points, "scan");
  if (pointTimesS && 3 * pointTimesS.length !== points.length)
    throw new InputError(`the scan has ${points.length / 3} points and ${pointTimesS.length} pointTimesS`);
}

export function checked(scan: RobotScan): RobotScan {
  const { stampS, baseFromScan, odomFromBase, up, others } = scan;
  [scan, ...(others ?? [])].forEach(checkReturns);
  if (!Number.isFinite(stampS)) throw new InputError(`the scan's stampS must be a finite number, not ${stampS}`);
  if (up && up !== "unknown" && !(up.length === 3 && norm(up) > 0 && norm(up) < Infinity))
    throw new InputError(`the scan's up must be three finite numbers that are not all 0, not ${String(up)}`);
  return {
    ...scan,
    others: others?.map((other) => ({ ...other, scanFromOther: checkPose(other.scanFromOther, "scanFromOther") })),
    baseFromScan: baseFromScan && checkPose(baseFromScan, "baseFromScan"),
    odomFromBase: odomFromBase && checkPose(odomFromBase, "odomFromBase"),
  };
}

function verticalOf({ up, baseFromScan, odomFromBase }: RobotScan): Vec3 | undefined {
  if (up === "unknown") return undefined;
  const levelFromScan = odomFromBase ? compose(odomFromBase, baseFromScan ?? IDENTITY) : baseFromScan;
  return up ?? (levelFromScan && rotate(transpose(levelFromScan.rotation), Z_AXIS));
}

/** Gives nothing for a scan that shows too little to speak for or against any pose. */
export function viewAt(scan: RobotScan, map: MapInfo, settings: Settings, band: HeightBand): View | undefined {
  const { stampS, points, isLaser, region, others = [], baseFromScan = IDENTITY, odomFromBase } = scan;
  const scanFromBase = invert(baseFromScan);
  const scanFromOdom = odomFromBase && compose(scanFromBase, invert(odomFromBase));
  try {
    const view = joinedViewOf(
      { stampS, points, isLaser, region, scanFromBase, scanFromOdom, up: verticalOf(scan) },
      others,
      map,
      settings,
      band,
    );
    return isCovered(view.points) ? undefined : view;
  } catch (error) {
    if (error instanceof EmptyScanError) return undefined;
    throw error;
  }
}
