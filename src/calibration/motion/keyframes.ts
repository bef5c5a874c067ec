// The frames that make up the maps: pairs of one from each sensor, taken at nearly the same time.
import { surfaceOf } from "../features/guesses.js";
import type { Surface } from "../features/surface.js";
import { travelM } from "../../core/icp/normal-equations.js";
import { type Pose, transformPoints } from "../../core/geometry/pose.js";
import { joinClouds, thinPoints } from "../../core/geometry/statistics.js";
import type { Points } from "../../core/geometry/vector.js";
import type { Matrix6 } from "../../robot/matching/uncertainty.js";
import type { Sensor } from "../captures.js";
import type { Path } from "./path.js";
import { between } from "./twist.js";

/** The joint fit's time grows with the cube of this. */
const MAX_KEYFRAMES = 48;
/** Progress is in metres of travel. A turn counts at this lever, and waiting counts too, since a rig at rest tells the clocks' offset from a turn. */
const PROGRESS = { leverM: 1, mPerS: 0.15, leastStepM: 0.15 };

export class Keyframe {
  readonly timeS: number;
  readonly points: Points;
  /** Where scan matching put it. */
  readonly startFromSensor: Pose;
  /** The way from the sensor's last keyframe, by scan matching. */
  readonly step?: { readonly pose: Pose; readonly covariance: Matrix6 };
  private readonly surfaces = new Map<number, Surface>();

  constructor(
    readonly sensor: Sensor,
    path: Path,
    index: number,
    lastIndex: number | undefined,
  ) {
    ({ timeS: this.timeS, startFromSensor: this.startFromSensor } = path.waypoints[index]);
    this.points = path.pointsAt(index);
    if (lastIndex === undefined) return;
    const pose = between(path.waypoints[lastIndex].startFromSensor, this.startFromSensor);
    this.step = { pose, covariance: path.covarianceBetween(lastIndex, index) };
  }

  surface(sideM: number): Surface {
    if (!this.surfaces.has(sideM)) this.surfaces.set(sideM, surfaceOf(this.points, sideM));
    return this.surfaces.get(sideM)!;
  }
}

function evenlySpaced({ waypoints }: Path): number[] {
  let sumM = 0;
  const progressM = waypoints.map(({ startFromSensor, timeS }, i) => {
    const last = waypoints[Math.max(i - 1, 0)];
    return (sumM +=
      travelM(last.startFromSensor, startFromSensor, PROGRESS.leverM) + PROGRESS.mPerS * (timeS - last.timeS));
  });
  const stepM = Math.max(PROGRESS.leastStepM, sumM / (MAX_KEYFRAMES - 1));
  const stageOf = (i: number): number => Math.floor(progressM[i] / stepM);
  return [...waypoints.keys()].filter((i) => i === 0 || stageOf(i) > stageOf(i - 1));
}

function nearestInTime({ waypoints }: Path, timeS: number): number {
  const apartS = waypoints.map((waypoint) => Math.abs(waypoint.timeS - timeS));
  return apartS.indexOf(apartS.reduce((least, each) => Math.min(least, each)));
}

/** Both lists have one length. */
export function chooseKeyframes(paths: Record<Sensor, Path>): Record<Sensor, Keyframe[]> {
  const pairs = evenlySpaced(paths.child)
    .map((child) => ({ child, parent: nearestInTime(paths.parent, paths.child.waypoints[child].timeS) }))
    .filter((pair, i, all) => pair.parent !== all[i - 1]?.parent);
  const of = (sensor: Sensor): Keyframe[] =>
    pairs.map((pair, i) => new Keyframe(sensor, paths[sensor], pair[sensor], pairs[i - 1]?.[sensor]));
  return { parent: of("parent"), child: of("child") };
}

/** The keyframes' points as one cloud, in the frame of `worldFromOrigin`. */
export function mapOf(
  keyframes: readonly Keyframe[],
  worldFromKeyframes: readonly Pose[],
  worldFromOrigin: Pose,
  maxPoints: number,
): Points {
  const share = Math.floor(maxPoints / keyframes.length);
  return joinClouds(
    keyframes.map(({ points }, i) =>
      transformPoints(between(worldFromOrigin, worldFromKeyframes[i]), thinPoints(points, share)),
    ),
  );
}
