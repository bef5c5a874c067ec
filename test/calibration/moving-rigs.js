// Simulated rigs that move, with known truth.
import { compose, invert } from "../../dist/core/geometry/pose.js";
import { seededRandom } from "../../dist/core/geometry/random.js";
import { radFromDeg, rotationFromAxisAngle } from "../../dist/core/geometry/rotation.js";
import {
  cameraMount,
  clearanceM,
  depthFrame,
  freeStance,
  furnishedRoom,
  poseAt,
  skewedSweep,
} from "../../dist/dev/simulation/index.js";

export const BACK_TO_BACK = {
  parent: cameraMount([0.2, 0.03, 0.9], 15, 4),
  child: cameraMount([-0.22, -0.05, 0.8], 10, 177),
};

export const truthOf = ({ parent, child }) => compose(invert(parent), child);

const REST_S = 0.4;

/** From 0 to 1 as `share` does, starting and ending at rest. */
function eased(share) {
  const within = Math.min(1, Math.max(0, share));
  return within - Math.sin(2 * Math.PI * within) / (4 * Math.PI) / (within > 0 && within < 1 ? 1 : Infinity);
}

/** A rest, a turn on the spot, a drive straight ahead and a rest. `swayDeg` rocks the base as an uneven floor does. */
export function turnAndDrive(world, seed, { turnDeg = 360, turnS = 8, driveM = 1, driveS = 2.5, swayDeg = 0 } = {}) {
  const random = seededRandom(seed);
  const ahead = ({ xM, yM, yawRad }, metres) => [xM + metres * Math.cos(yawRad), yM + metres * Math.sin(yawRad)];
  let end;
  do end = freeStance(world, random);
  while ([0, 0.25, 0.5, 0.75, 1].some((share) => clearanceM(world, ...ahead(end, share * driveM)) < 0.55));
  return {
    durationS: 2 * REST_S + turnS + (driveM > 0 ? driveS : 0),
    baseAt(timeS) {
      const [xM, yM] = ahead(end, driveM * eased((timeS - REST_S - turnS) / driveS));
      const yawRad = end.yawRad - radFromDeg(turnDeg) * (1 - eased((timeS - REST_S) / turnS));
      const sway = [Math.sin(5.1 * timeS), Math.sin(3.7 * timeS + 1), 0].map((share) => share * radFromDeg(swayDeg));
      return poseAt({ xM, yM, yawRad }, { rotation: rotationFromAxisAngle(sway), translation: [0, 0, 0] });
    },
  };
}

/**
 * Both cameras' frames, at rates that differ and never at once. The child's stamps are `lateS` late.
 * A mount may be a function of time, and so may the world.
 */
export function recordStretch(world, route, { mounts = BACK_TO_BACK, camera, rateHz = 10, lateS = 0, seed = 1 } = {}) {
  const random = seededRandom(seed);
  const at = (value, timeS) => (typeof value === "function" ? value(timeS) : value);
  const record = (mount, firstS, periodS, delayS) =>
    Array.from({ length: Math.floor((route.durationS - firstS) / periodS) + 1 }, (_, i) => {
      const timeS = firstS + i * periodS;
      const { points } = depthFrame(at(world, timeS), compose(route.baseAt(timeS), at(mount, timeS)), random, camera);
      return { stampS: 1000 + timeS + delayS, points };
    });
  return {
    parent: record(mounts.parent, 0, 1 / rateHz, 0),
    child: record(mounts.child, 0.037, 1.07 / rateHz, lateS),
  };
}

/** A brisk turn and drive before small cameras, which keeps a test short. */
export function briskStretch(route, recording) {
  const world = furnishedRoom(1);
  const path = turnAndDrive(world, 1, { turnS: 5, driveS: 1.5, ...route });
  return recordStretch(world, path, { camera: { width: 80, height: 60 }, ...recording });
}

/** A spinning LiDAR's sweeps along a route that does not sway, ten a second, each skewed by the motion. */
export function recordSweeps(world, route, baseFromLidar, seed = 1) {
  const random = seededRandom(seed);
  const stanceAt = (timeS) => {
    const { rotation, translation } = route.baseAt(timeS);
    return { xM: translation[0], yM: translation[1], yawRad: Math.atan2(rotation[3], rotation[0]) };
  };
  return Array.from({ length: Math.floor(10 * route.durationS) }, (_, i) => {
    const motion = { from: stanceAt(i / 10), to: stanceAt((i + 1) / 10), baseFromLidar, durationS: 0.1 };
    const { points, pointTimesS } = skewedSweep(world, motion, random);
    return { stampS: 1000 + i / 10, points, pointTimesS };
  });
}
