// One scan made ready for the follower: deskewed, thinned, and placed on the robot's own trail.
import { EmptyScanError, InputError } from "../errors/input-error.js";
import { checkPoints, checkPose } from "../engine/inputs.js";
import type { MapInfo } from "../engine/localizer.js";
import type { MapAccess } from "../engine/threaded-localizer.js";
import { compose, IDENTITY, invert, type Pose, separation } from "../geometry/pose.js";
import { rotate, shortestRotation, transpose } from "../geometry/rotation.js";
import { centroid, scatterOf, thinPoints } from "../geometry/statistics.js";
import { type Points, type Vec3, Z_AXIS, ZERO } from "../geometry/vector.js";
import { deskewed, stepOfSensor, velocityOf } from "../matching/deskew.js";
import { MotionModel, type Prediction } from "../matching/motion-model.js";
import { ScanOdometry, type Stride } from "../matching/scan-odometry.js";
import { type Sketch, sketchOf } from "../matching/sketch.js";
import { chooseCutoffM } from "../problem/problem.js";
import type { Settings } from "../settings/settings.js";
import { isCovered } from "./covered.js";
import type { HeightBand } from "./floor.js";
import { MAX_SCAN_S } from "./rules.js";
import { type View, viewOf } from "./view.js";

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
  readonly up?: Vec3;
  /** A planar laser sees what a flat map was made from at whatever height it is, so no band of heights applies. */
  readonly isLaser?: boolean;
}

/** Poses are followed in the body frame: the base's, which against a flat map is levelled. */
export interface Moment extends Stride {
  readonly scan: RobotScan;
  readonly elapsedS: number;
  /** How far the scene moved past the robot since the last scan, with turns counted as the distance that shows as much. */
  readonly progressM: number;
  readonly isFlat: boolean;
  readonly bodyFromBase: Pose;
  /** Both are absent when the sensor is covered. */
  readonly view?: View;
  readonly sketch?: Sketch;
}

export type Seen = Moment & Required<Pick<Moment, "view" | "sketch">>;

export const isSeen = (moment: Moment): moment is Seen => moment.sketch !== undefined;

const SURVEYED_POINTS = 256;
const TURN_DEG_PER_M = 60;

function checked(scan: RobotScan): RobotScan {
  const { stampS, points, pointTimesS, baseFromScan, odomFromBase } = scan;
  checkPoints(points, "scan");
  if (!Number.isFinite(stampS)) throw new InputError(`the scan's stampS must be a finite number, not ${stampS}`);
  if (pointTimesS && 3 * pointTimesS.length !== points.length)
    throw new InputError(`the scan has ${points.length / 3} points and ${pointTimesS.length} pointTimesS`);
  return {
    ...scan,
    baseFromScan: baseFromScan && checkPose(baseFromScan, "baseFromScan"),
    odomFromBase: odomFromBase && checkPose(odomFromBase, "odomFromBase"),
  };
}

function verticalOf({ up, baseFromScan, odomFromBase }: RobotScan): Vec3 | undefined {
  const levelFromScan = odomFromBase ? compose(odomFromBase, baseFromScan ?? IDENTITY) : baseFromScan;
  return up ?? (levelFromScan && rotate(transpose(levelFromScan.rotation), Z_AXIS));
}

function rmsRadiusM(points: Points): number {
  const survey = thinPoints(points, SURVEYED_POINTS);
  const scatter = scatterOf(survey, centroid(survey));
  return Math.sqrt((3 * (scatter[0] + scatter[4] + scatter[8])) / survey.length);
}

/** Turns a robot's scans, in order, into moments. */
export class Moments {
  private readonly motion = new MotionModel();
  private readonly odometry: ScanOdometry;
  private bodyFromBase = IDENTITY;
  private isFlat: boolean;

  constructor(
    private readonly map: MapInfo,
    private readonly access: MapAccess,
  ) {
    this.odometry = new ScanOdometry(access.module);
    this.isFlat = map.isFlat;
  }

  next(given: RobotScan, settings: Settings, band: HeightBand): Moment {
    const scan = checked(given);
    const { stampS, baseFromScan = IDENTITY, odomFromBase } = scan;
    const odomFromBody = (): Pose | undefined => odomFromBase && compose(odomFromBase, invert(this.bodyFromBase));
    const elapsedS = this.motion.elapsedS(stampS);
    const view = this.viewAt(scan, this.motion.predict(stampS, odomFromBody()), elapsedS, settings, band);
    let sketch: Sketch | undefined;
    if (view) {
      const { floor, points } = view;
      this.isFlat = floor !== undefined;
      const rotation = floor ? shortestRotation(rotate(baseFromScan.rotation, floor.up), Z_AXIS) : IDENTITY.rotation;
      this.bodyFromBase = { rotation, translation: ZERO };
      const cutoffM = chooseCutoffM(settings, this.access.prepared, rmsRadiusM(points), this.isFlat);
      sketch = sketchOf(points, compose(this.bodyFromBase, baseFromScan), this.isFlat, cutoffM);
    }
    const prediction = this.motion.predict(stampS, odomFromBody());
    const stride = sketch
      ? this.odometry.advance(sketch, prediction, stampS)
      : this.odometry.coast(prediction, this.isFlat);
    this.motion.settle(stampS, odomFromBody(), stride.step.pose);
    if (stride.continuity === "broken") this.motion.halt();
    const { metres, degrees } = separation(stride.step.pose, IDENTITY);
    const progressM = Math.max(metres, degrees / TURN_DEG_PER_M);
    const { bodyFromBase, isFlat } = this;
    return { ...stride, scan: given, elapsedS: Math.min(elapsedS, MAX_SCAN_S), progressM, isFlat, bodyFromBase, view, sketch };
  }

  /** Gives nothing for a scan that shows too little to speak for or against any pose. */
  private viewAt(
    scan: RobotScan,
    prediction: Prediction,
    elapsedS: number,
    settings: Settings,
    band: HeightBand,
  ): View | undefined {
    const { stampS, pointTimesS, isLaser, baseFromScan = IDENTITY, odomFromBase } = scan;
    let { points } = scan;
    if (pointTimesS && elapsedS > 0) {
      const step = stepOfSensor(prediction.likeliest.pose, compose(this.bodyFromBase, baseFromScan));
      const perUnit = velocityOf(step, elapsedS).map((rate, i) => (i < 3 ? rate / settings.scanScale : rate));
      points = deskewed(points, pointTimesS, perUnit);
    }
    const scanFromBase = invert(baseFromScan);
    const scanFromOdom = odomFromBase && compose(scanFromBase, invert(odomFromBase));
    try {
      const sighting = { stampS, points, isLaser, scanFromBase, scanFromOdom, up: verticalOf(scan) };
      const view = viewOf(sighting, this.map, settings, band);
      return isCovered(view.points) ? undefined : view;
    } catch (error) {
      if (error instanceof EmptyScanError) return undefined;
      throw error;
    }
  }
}
