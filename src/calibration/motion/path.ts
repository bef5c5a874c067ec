// One sensor's path, from the scan matching that also follows a robot.
import { setImmediate } from "node:timers/promises";
import { compose, IDENTITY, type Pose } from "../../core/geometry/pose.js";
import { type Points, ZERO } from "../../core/geometry/vector.js";
import { deskewed, meanTimeS, stepAt, type Velocity, velocityOf } from "../../robot/matching/deskew.js";
import { MotionModel } from "../../robot/matching/motion-model.js";
import { ScanOdometry } from "../../robot/matching/scan-odometry.js";
import { sketchOf } from "../../robot/matching/sketch.js";
import { type Matrix6, plus, roundCovariance, turned } from "../../robot/matching/uncertainty.js";
import type { StampedFrame } from "./result.js";
import { between } from "./twist.js";

/** After a longer gap nothing says how far the sensor went. */
const MAX_GAP_S = 1;
/** A velocity is taken over this long each way, since the noise of one step would pass for a change of speed. */
const VELOCITY_SPAN_S = 0.1;

export interface Waypoint {
  readonly frame: StampedFrame;
  /** The middle of the frame's sweep, for which a match is right even when the velocity was not. */
  readonly timeS: number;
  readonly startFromSensor: Pose;
  /** Of the step from the last waypoint, along that one's axes. */
  readonly stepCovariance: Matrix6;
}

export class Path {
  constructor(
    readonly waypoints: readonly Waypoint[],
    /** The stamp at which matching failed, and the path ends. */
    readonly lostAtS?: number,
  ) {}

  /** Beyond its ends, the first and last steps go on. */
  poseAt(timeS: number): Pose {
    const { waypoints } = this;
    const later = waypoints.findIndex((waypoint) => waypoint.timeS > timeS);
    const next = later < 0 ? waypoints.length - 1 : Math.max(later, 1);
    const [from, to] = [waypoints[next - 1], waypoints[next]];
    const velocity = velocityOf(between(from.startFromSensor, to.startFromSensor), to.timeS - from.timeS);
    return compose(from.startFromSensor, stepAt(velocity, timeS - from.timeS));
  }

  velocityAt(timeS: number): Velocity {
    const here = this.poseAt(timeS);
    const [back, ahead] = [-VELOCITY_SPAN_S, VELOCITY_SPAN_S].map((byS) =>
      velocityOf(between(here, this.poseAt(timeS + byS)), byS),
    );
    return back.map((rate, i) => (rate + ahead[i]) / 2);
  }

  /** Of the way between two waypoints, along the first one's axes. */
  covarianceBetween(from: number, to: number): Matrix6 {
    const { waypoints } = this;
    let sum = roundCovariance(0, 0);
    for (let i = from; i < to; i++) {
      const { rotation } = between(waypoints[from].startFromSensor, waypoints[i].startFromSensor);
      sum = plus(sum, turned(waypoints[i + 1].stepCovariance, rotation));
    }
    return sum;
  }

  /** A waypoint's returns, as if all were measured at its time. */
  pointsAt(index: number): Points {
    const { frame, timeS } = this.waypoints[index];
    return stilled(frame, timeS, this.velocityAt(timeS));
  }
}

function stilled({ stampS, points, pointTimesS }: StampedFrame, atS: number, velocity: Velocity): Points {
  if (!pointTimesS) return points;
  const timesS = Float64Array.from(pointTimesS, (afterS) => afterS - (atS - stampS));
  return deskewed(points, timesS, velocity);
}

export async function trackPath(
  frames: readonly StampedFrame[],
  cutoffM: number,
  kernel: WebAssembly.Module,
): Promise<Path> {
  const [odometry, motion] = [new ScanOdometry(kernel), new MotionModel()];
  const waypoints: Waypoint[] = [];
  for (const frame of frames) {
    const timeS = frame.stampS + (frame.pointTimesS ? meanTimeS(frame.pointTimesS) : 0);
    if (motion.elapsedS(timeS) > MAX_GAP_S) return new Path(waypoints, waypoints.at(-1)!.frame.stampS);
    const prediction = motion.predict(timeS, undefined);
    const { velocity } = prediction;
    const sketch = sketchOf([{ points: stilled(frame, timeS, velocity), origin: ZERO }], IDENTITY, false, cutoffM);
    const { step, trailFromBase, continuity } = odometry.advance(
      sketch,
      prediction,
      odometry.match(sketch, prediction),
      timeS,
    );
    if (continuity === "broken" && waypoints.length > 0) return new Path(waypoints, frame.stampS);
    motion.settle(timeS, undefined, step.pose, { velocity, meanS: 0 });
    waypoints.push({ frame, timeS, startFromSensor: trailFromBase, stepCovariance: step.covariance });
    // A node must keep answering.
    await setImmediate();
  }
  return new Path(waypoints);
}
