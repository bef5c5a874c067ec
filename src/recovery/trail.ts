import { CircularBuffer } from "mnemonist";
import { compose, invert, type Pose, separation, transformPoint, transformPoints } from "../geometry/pose.js";
import { joinClouds, thinPoints } from "../geometry/statistics.js";
import { type Vec3, ZERO } from "../geometry/vector.js";
import { projected } from "../follow/floor.js";
import type { View } from "../follow/view.js";

/** A view from nearer than this to the last one adds next to nothing. */
const STEP_M = 0.5;
const STEP_DEG = 20;
/** At most 10 m of driving, since odometry's drift blurs the merged cloud. */
const MAX_VIEWS = 20;
const POINTS_PER_VIEW = 2048;

interface Kept {
  readonly odomFromBase: Pose;
  readonly sensorInOdom: Vec3;
  readonly pointsInOdom: Float64Array;
}

/** The views of a lost robot, joined by its odometry. */
export class Trail {
  private readonly kept = new CircularBuffer<Kept>(Array, MAX_VIEWS);

  /** Keeps the view if the robot has moved on since the last, and says whether it did. */
  offer({ odomFromBase, scanFromBase, points }: View): boolean {
    if (!odomFromBase) return false;
    const last = this.kept.peekLast();
    if (last) {
      const { metres, degrees } = separation(last.odomFromBase, odomFromBase);
      if (metres < STEP_M && degrees < STEP_DEG) return false;
    }
    const odomFromScan = compose(odomFromBase, invert(scanFromBase));
    const pointsInOdom = transformPoints(odomFromScan, thinPoints(points, POINTS_PER_VIEW));
    this.kept.push({ odomFromBase, sensorInOdom: odomFromScan.translation, pointsInOdom });
    return true;
  }

  clear(): void {
    this.kept.clear();
  }

  /** All views in the frame of `newest`, which stands in for the last one kept. */
  mergedInto(newest: View): { view: View; scansMerged: number } {
    const { odomFromBase, scanFromBase, floor } = newest;
    const earlier = [...this.kept].slice(0, -1);
    if (!odomFromBase || earlier.length === 0) return { view: newest, scansMerged: 1 };
    const scanFromOdom = compose(scanFromBase, invert(odomFromBase));
    const parts = [
      ...earlier.map(({ pointsInOdom }) => transformPoints(scanFromOdom, pointsInOdom)),
      thinPoints(newest.points, POINTS_PER_VIEW),
    ];
    const points = joinClouds(parts);
    const origins = [...earlier.map(({ sensorInOdom }) => transformPoint(scanFromOdom, sensorInOdom)), ZERO];
    const viewpoints = origins.map((origin, i) => ({ origin, pointCount: parts[i].length / 3 }));
    return {
      view: { ...newest, points: floor ? projected(points, floor) : points, viewpoints },
      scansMerged: parts.length,
    };
  }
}
