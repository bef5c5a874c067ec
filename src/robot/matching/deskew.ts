import { motionBetween, moved } from "../../core/icp/normal-equations.js";
import { IDENTITY, type Pose } from "../../core/geometry/pose.js";
import { rotate, transpose } from "../../core/geometry/rotation.js";
import { spreadIndices } from "../../core/geometry/statistics.js";
import { add, cross, type Points } from "../../core/geometry/vector.js";

/** Per second, in the moving frame itself: x, y and z in metres, then turns about them in radians. */
export type Velocity = readonly number[];

export const AT_REST: Velocity = [0, 0, 0, 0, 0, 0];

const LEAST_MEAN_S = 0.002;

export function velocityOf(earlierFromLater: Pose, elapsedS: number): Velocity {
  return motionBetween(IDENTITY, earlierFromLater).map((by) => by / elapsedS);
}

/** The velocity of a sensor, when the body that carries it has the given one. */
export function velocityAt({ rotation, translation }: Pose, [vx, vy, vz, wx, wy, wz]: Velocity): Velocity {
  const toScan = transpose(rotation);
  return [...rotate(toScan, add([vx, vy, vz], cross([wx, wy, wz], translation))), ...rotate(toScan, [wx, wy, wz])];
}

export function meanTimeS(timesS: ArrayLike<number>): number {
  const surveyed = spreadIndices(timesS.length, 64);
  return surveyed.reduce((sum, i) => sum + (timesS[i] || 0), 0) / surveyed.length || 0;
}

export function stepAt(velocity: Velocity, seconds: number): Pose {
  return moved(
    IDENTITY,
    velocity.map((rate) => rate * seconds),
  );
}

/**
 * What to try for a sweep in which a turn began or ended. Deskewed with the wrong velocity, it matches about where the
 * sensor was halfway through, so `surprise`, the matched pose in the predicted one, tells by how much it was wrong.
 */
export function otherVelocities(used: Velocity, surprise: Pose, timesS: ArrayLike<number>): Velocity[] {
  const meanS = meanTimeS(timesS);
  // A stamp in the middle of its sweep leaves no such trace.
  if (Math.abs(meanS) < LEAST_MEAN_S) return [AT_REST];
  // The change may have come with this sweep, or have been spread over the last one too.
  const changed = [1, 2].map((spread) => velocityOf(surprise, spread * meanS).map((change, i) => used[i] + change));
  return [...changed, AT_REST];
}

/**
 * Each return as the sensor would have seen it at the scan's stamp, from which `timesS` count. Turns are taken to the
 * second order, which at 10 m errs by a millimetre for 5°. A point that is no return stays none.
 */
export function deskewed(points: Points, timesS: ArrayLike<number>, [vx, vy, vz, wx, wy, wz]: Velocity): Float64Array {
  const still = new Float64Array(points.length);
  for (let i = 0, at = 0; at < points.length; i++, at += 3) {
    const x = points[at];
    const y = points[at + 1];
    const z = points[at + 2];
    if (x === 0 && y === 0 && z === 0) continue;
    const t = timesS[i] || 0;
    const ax = t * (wy * z - wz * y);
    const ay = t * (wz * x - wx * z);
    const az = t * (wx * y - wy * x);
    still[at] = x + ax + t * (vx + (wy * az - wz * ay) / 2);
    still[at + 1] = y + ay + t * (vy + (wz * ax - wx * az) / 2);
    still[at + 2] = z + az + t * (vz + (wx * ay - wy * ax) / 2);
  }
  return still;
}
