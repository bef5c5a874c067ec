import type { Pose } from "../../core/geometry/pose.js";
import type { Random } from "../../core/geometry/random.js";
import { rotate } from "../../core/geometry/rotation.js";
import { pointAt, type Points, type Vec3 } from "../../core/geometry/vector.js";
import { between, pick } from "./chance.js";
import { person } from "./people.js";
import { clearanceM, type Stance } from "./robot.js";
import { entryAlong, type Solid } from "./solid.js";
import { roomAt, type World } from "./world.js";

export interface StandingCrowd {
  readonly stances: readonly Stance[];
  /** For `withSolids`. */
  readonly solids: readonly Solid[];
  /** The share of the clear view's returns that the people hide. */
  readonly blockedShare: number;
}

/** From the sensor to a person's middle, in plan view. */
const NEAREST_M = 0.7;
const FARTHEST_M = 4;
/** Holds the shoulders, however they are turned. */
const PERSON_RADIUS_M = 0.25;
/** One person close to a camera can hide a third of its view, which would make the share mean little. */
const MAX_EXCESS_SHARE = 0.02;
const ATTEMPTS = 5000;

/**
 * People who stand around a sensor and hide `blockedShare` of its returns, or up to 0.02 more. `clearPoints` is its view
 * without them, in its own frame, so any sensor will do. Throws when the free space cannot hold so many.
 */
export function standingCrowd(
  world: World,
  mapFromSensor: Pose,
  clearPoints: Points,
  blockedShare: number,
  random: Random,
): StandingCrowd {
  const origin = mapFromSensor.translation;
  // Each reaches from the sensor to its return, so a solid hides it when it is entered before 1.
  const rays = Array.from({ length: clearPoints.length / 3 }, (_, i) => pointAt(clearPoints, i))
    .filter((point) => point.every(Number.isFinite))
    .map((point) => rotate(mapFromSensor.rotation, point));
  const shareBlockedBesides = (open: readonly Vec3[]): number => 1 - open.length / rays.length;
  if (rays.length === 0) throw new Error("The clear view has no returns for a crowd to hide.");

  const stances: Stance[] = [];
  let open = rays;
  for (let attempt = 0; shareBlockedBesides(open) < blockedShare; attempt++) {
    if (attempt === ATTEMPTS) {
      throw new Error(
        `There is space for people to hide ${shareBlockedBesides(open).toFixed(2)} of the view, not ${blockedShare}.`,
      );
    }
    const stance = stanceAlong(origin, pick(random, open), random);
    if (!stance || !hasSpace(world, stances, stance)) continue;
    const body = person(stance);
    const left = open.filter((ray) => body.every((solid) => entryAlong(solid, origin, ray) >= 1));
    if (left.length === open.length || shareBlockedBesides(left) > blockedShare + MAX_EXCESS_SHARE) continue;
    stances.push(stance);
    open = left;
  }
  return { stances, solids: stances.flatMap(person), blockedShare: shareBlockedBesides(open) };
}

/** Somewhere under the ray and before its return, or nothing when that is too near. */
function stanceAlong([xM, yM]: Vec3, [dxM, dyM]: Vec3, random: Random): Stance | undefined {
  const reachM = Math.hypot(dxM, dyM);
  if (reachM < NEAREST_M) return undefined;
  const share = between(random, NEAREST_M, Math.min(FARTHEST_M, reachM)) / reachM;
  return { xM: xM + share * dxM, yM: yM + share * dyM, yawRad: between(random, -Math.PI, Math.PI) };
}

function hasSpace(world: World, others: readonly Stance[], { xM, yM }: Stance): boolean {
  return (
    others.every((other) => Math.hypot(other.xM - xM, other.yM - yM) >= 2 * PERSON_RADIUS_M) &&
    roomAt(world, xM, yM) !== undefined &&
    clearanceM(world, xM, yM) >= PERSON_RADIUS_M
  );
}
