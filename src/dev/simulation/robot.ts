import { compose, IDENTITY, type Pose } from "../../core/geometry/pose.js";
import type { Random } from "../../core/geometry/random.js";
import { rotationFromAxisAngle } from "../../core/geometry/rotation.js";
import { between, pick } from "./chance.js";
import { planDistanceM, type Solid } from "./solid.js";
import type { Room, World } from "./world.js";

/** Where a robot's base stands on the floor. */
export interface Stance {
  readonly xM: number;
  readonly yM: number;
  readonly yawRad: number;
}

export const ROBOT_RADIUS_M = 0.25;
const ROBOT_HEIGHT_M = 1.8;
/** Free stances keep this much more than the radius clear, which leaves the path planner room for its grid. */
export const ELBOW_ROOM_M = 0.15;

/** The pose in the map of a sensor on the robot, or of the base itself when no mount is given. */
export function poseAt({ xM, yM, yawRad }: Stance, baseFromSensor: Pose = IDENTITY): Pose {
  return compose({ rotation: rotationFromAxisAngle([0, 0, yawRad]), translation: [xM, yM, 0] }, baseFromSensor);
}

/** That share of the way, turning the short way round. */
export function stanceBetween(from: Stance, to: Stance, share: number): Stance {
  const turnRad = Math.atan2(Math.sin(to.yawRad - from.yawRad), Math.cos(to.yawRad - from.yawRad));
  return {
    xM: from.xM + share * (to.xM - from.xM),
    yM: from.yM + share * (to.yM - from.yM),
    yawRad: from.yawRad + share * turnRad,
  };
}

/** Whether the solid is neither the floor nor overhead. */
export function isObstacle({ centre, halfSizeM }: Solid): boolean {
  return centre[2] + halfSizeM[2] > 0.01 && centre[2] - halfSizeM[2] < ROBOT_HEIGHT_M;
}

/** The distance in plan view to the nearest obstacle. */
export function clearanceM({ solids }: World, xM: number, yM: number): number {
  return solids.reduce((least, s) => (isObstacle(s) ? Math.min(least, planDistanceM(s, xM, yM)) : least), Infinity);
}

/** A random stance that touches nothing, in one of `rooms`. */
export function freeStance(world: World, random: Random, rooms: readonly Room[] = world.rooms): Stance {
  for (let attempt = 0; attempt < 10_000; attempt++) {
    const { min, max } = pick(random, rooms);
    const [xM, yM] = [between(random, min[0], max[0]), between(random, min[1], max[1])];
    if (clearanceM(world, xM, yM) < ROBOT_RADIUS_M + ELBOW_ROOM_M) continue;
    return { xM, yM, yawRad: between(random, -Math.PI, Math.PI) };
  }
  throw new Error(`There is no space for a robot in: ${rooms.map((room) => room.name).join(", ")}`);
}
