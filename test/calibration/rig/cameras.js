// Simulated rigs of several depth cameras, with known truth.
import { compose, invert } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { cameraMount, depthFrame, freeStance, furnishedRoom, poseAt } from "../../../dist/dev/simulation/index.js";

/** Cameras on a circle, each looking outward at its yaw. The first is the parent. */
export function cameras(yawsDeg) {
  const mounts = Object.entries(yawsDeg).map(([frame, yawDeg], i) => {
    const [x, y] = [Math.cos, Math.sin].map((part) => 0.2 * part((yawDeg * Math.PI) / 180));
    return [frame, cameraMount([x, y, 1.2 - 0.05 * (i % 3)], 20 - 2 * (i % 3), yawDeg)];
  });
  const each = (value) => Object.fromEntries(mounts.map(([frame, mount]) => [frame, value(mount)]));
  return {
    truth: each((mount) => compose(invert(mounts[0][1]), mount)),
    /** Somewhere in a furnished room, facing its middle. */
    capture(seed, camera) {
      const [world, random] = [furnishedRoom(seed), seededRandom(seed)];
      const { xM, yM } = freeStance(world, random);
      const stance = { xM, yM, yawRad: Math.atan2(-yM, -xM) };
      return each((mount) => depthFrame(world, poseAt(stance, mount), random, camera).points);
    },
  };
}

/** Each two of them share a view, so they form a loop. */
export const TRIO = cameras({ front: 0, left: 18, right: -18 });
