// One scan made ready for the follower: deskewed, thinned, and placed on the robot's own trail.
import { compose, IDENTITY, invert, type Pose, separation } from "../../core/geometry/pose.js";
import { rotate, shortestRotation } from "../../core/geometry/rotation.js";
import { centroid, scatterOf, thinPoints } from "../../core/geometry/statistics.js";
import { type Points, Z_AXIS, ZERO } from "../../core/geometry/vector.js";
import type { HeightBand } from "../../core/settings/height-band.js";
import { deskewed, meanTimeS, otherVelocities, type Velocity, velocityAt } from "../matching/deskew.js";
import { MotionModel } from "../matching/motion-model.js";
import { ScanOdometry, type Stride } from "../matching/scan-odometry.js";
import { type Sketch, sketchOf } from "../matching/sketch.js";
import { chooseCutoffM } from "../../core/problem/problem.js";
import type { Settings } from "../../core/settings/settings.js";
import type { FollowedMap } from "./followed-map.js";
import { type OtherScan, partsOf } from "./joined-view.js";
import { type RobotScan, viewAt } from "./robot-scan.js";
import { MAX_SCAN_S } from "./rules.js";
import type { View } from "./view.js";

/** Poses are followed in the body frame: the base's, which against a flat map is levelled. */
export interface Moment extends Stride {
  readonly scan: RobotScan;
  readonly elapsedS: number;
  readonly isFlat: boolean;
  readonly bodyFromBase: Pose;
  /** Both are absent when the sensor is covered. */
  readonly view?: View;
  readonly sketch?: Sketch;
}

type Look = Required<Pick<Moment, "view" | "sketch">>;
export type Seen = Moment & Look;

export const isSeen = (moment: Moment): moment is Seen => moment.sketch !== undefined;

const SURVEYED_POINTS = 256;
/** A match that is turned by more from its prediction may have been deskewed with the wrong velocity. */
const SKEWING_DEG = 0.7;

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

  constructor(private readonly map: FollowedMap) {
    this.odometry = new ScanOdometry(map.access.module);
    this.isFlat = map.localizer.map.isFlat;
  }

  /** The scan must have been checked. */
  next(scan: RobotScan, settings: Settings, band: HeightBand): Moment {
    const { stampS, odomFromBase } = scan;
    const odomFromBody = (): Pose | undefined => odomFromBase && compose(odomFromBase, invert(this.bodyFromBase));
    const elapsedS = this.motion.elapsedS(stampS);
    let { velocity } = this.motion.predict(stampS, odomFromBody());
    let look = this.lookAt(scan, velocity, settings, band);
    // Only now is the body's frame that of this scan.
    const prediction = this.motion.predict(stampS, odomFromBody());
    let match = look && this.odometry.match(look.sketch, prediction);
    if (match && scan.pointTimesS && (match.isWorse || separation(match.surprise, IDENTITY).degrees > SKEWING_DEG)) {
      for (const other of otherVelocities(velocity, match.surprise, scan.pointTimesS)) {
        const otherLook = this.lookAt(scan, other, settings, band);
        const otherMatch = otherLook && this.odometry.match(otherLook.sketch, prediction);
        if (otherMatch && otherMatch.fit.cost < match.fit.cost)
          [look, match, velocity] = [otherLook, otherMatch, other];
      }
    }
    const { bodyFromBase, isFlat } = this;
    const stride = look
      ? this.odometry.advance(look.sketch, prediction, match, stampS)
      : this.odometry.coast(prediction, isFlat);
    const sweep = { velocity, meanS: meanTimeS(scan.pointTimesS ?? []) };
    this.motion.settle(stampS, odomFromBody(), stride.step.pose, sweep);
    if (stride.continuity === "broken") this.motion.halt();
    return { ...stride, ...look, scan, elapsedS: Math.min(elapsedS, MAX_SCAN_S), isFlat, bodyFromBase };
  }

  /** `velocity` is the body's during the sweep. */
  private lookAt(scan: RobotScan, velocity: Velocity, settings: Settings, band: HeightBand): Look | undefined {
    const { baseFromScan = IDENTITY } = scan;
    const still = ({ points, pointTimesS }: RobotScan | OtherScan, baseFromSensor: Pose): Points => {
      const ofSensor = velocityAt(compose(this.bodyFromBase, baseFromSensor), velocity);
      const inScanUnits = ofSensor.map((rate, i) => (i < 3 ? rate / settings.scanScale : rate));
      return pointTimesS ? deskewed(points, pointTimesS, inScanUnits) : points;
    };
    const others = scan.others?.map((other) => ({
      ...other,
      points: still(other, compose(baseFromScan, other.scanFromOther)),
    }));
    const view = viewAt({ ...scan, points: still(scan, baseFromScan), others }, this.map.localizer.map, settings, band);
    if (!view) return undefined;
    const { floor } = view;
    this.isFlat = floor !== undefined;
    const rotation = floor ? shortestRotation(rotate(baseFromScan.rotation, floor.up), Z_AXIS) : IDENTITY.rotation;
    this.bodyFromBase = { rotation, translation: ZERO };
    const cutoffM = chooseCutoffM(settings, this.map.access.lengths, rmsRadiusM(view.points), this.isFlat);
    const bodyFromScan = compose(this.bodyFromBase, baseFromScan);
    return { view, sketch: sketchOf(partsOf(view), bodyFromScan, this.isFlat, cutoffM, view.isFlattened) };
  }
}
