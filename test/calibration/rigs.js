// Simulated rigs with known truth.
import { compose, invert } from "../../dist/geometry/pose.js";
import { seededRandom } from "../../dist/geometry/random.js";
import { cameraMount, depthFrame, freeStance, furnishedRoom, poseAt } from "../../dist/simulation/index.js";

/** Two depth cameras a hand apart, turned `yawDeg` from each other. */
export function cameraRig(yawDeg = 30) {
  const mounts = {
    parent: cameraMount([0.1, 0.1, 1.2], 20, yawDeg / 2),
    child: cameraMount([0.05, -0.15, 1.1], 15, -yawDeg / 2),
  };
  return {
    parentFromChild: compose(invert(mounts.parent), mounts.child),
    capture: (world, stance, random, camera) => ({
      parent: depthFrame(world, poseAt(stance, mounts.parent), random, camera).points,
      child: depthFrame(world, poseAt(stance, mounts.child), random, camera).points,
    }),
  };
}

/** The rig somewhere in a furnished room, facing its middle. */
export function roomCapture(seed, rig, camera) {
  const [world, random] = [furnishedRoom(seed), seededRandom(seed)];
  const { xM, yM } = freeStance(world, random);
  return rig.capture(world, { xM, yM, yawRad: Math.atan2(-yM, -xM) }, random, camera);
}
