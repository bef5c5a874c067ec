// Simulated rigs with known truth.
import { compose, invert, transformPoints } from "../../dist/core/geometry/pose.js";
import { gaussian, randomRotation, seededRandom } from "../../dist/core/geometry/random.js";
import { multiply, rotationFromAxisAngle } from "../../dist/core/geometry/rotation.js";
import {
  bareRoom,
  boxBetween,
  cameraMount,
  depthFrame,
  freeStance,
  furnishedRoom,
  generateBuilding,
  laserSweep,
  poseAt,
  sparseRoom,
  withSolids,
} from "../../dist/dev/simulation/index.js";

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

/** Two depth cameras that share no view, somewhere in a furnished room, a sparse one or a building. */
export function captureWithoutCommonView(seed) {
  const rig = cameraRig([180, 150, 120][seed % 3]);
  if (seed % 2 === 1) return roomCapture(seed, rig);
  const [world, random] = [seed % 4 === 0 ? generateBuilding(seed) : sparseRoom(seed, 0.4), seededRandom(seed)];
  return rig.capture(world, freeStance(world, random), random);
}

/** Two lasers on opposite corners of a base, somewhere in a furnished room. */
export function laserCapture(seed, { horizontalFovDeg = 270, isUpsideDown = false, turnRad = 0 } = {}) {
  const [world, random] = [furnishedRoom(seed), seededRandom(seed)];
  const stance = freeStance(world, random);
  const roll = rotationFromAxisAngle([isUpsideDown ? Math.PI : 0, 0, 0]);
  const parent = { rotation: rotationFromAxisAngle([0, 0, Math.PI / 4]), translation: [0.15, 0.1, 0.2] };
  const child = {
    rotation: multiply(rotationFromAxisAngle([0, 0, (-3 * Math.PI) / 4]), roll),
    translation: [-0.15, -0.1, 0.2],
  };
  const laser = { horizontalFovDeg, beams: 2 * horizontalFovDeg };
  const seen = (mount) =>
    laserSweep(world, poseAt({ ...stance, yawRad: stance.yawRad + turnRad }, mount), random, laser).points;
  return { parent: seen(parent), child: seen(child), parentFromChild: compose(invert(parent), child) };
}

/** A corner of a room with three boxes in it, seen by a depth camera, and a dozen of their corner and edge points. */
export function landmarkScene(seed, noiseM = 0.003) {
  const random = seededRandom(seed);
  const boxes = [
    [
      [1.9, 1.0, 0],
      [2.5, 1.7, 0.7],
    ],
    [
      [2.3, 0.0, 0],
      [2.7, 0.45, 1.1],
    ],
    [
      [1.3, 1.35, 0],
      [1.6, 1.75, 0.35],
    ],
  ];
  const world = withSolids(
    bareRoom(),
    boxes.map(([min, max]) => boxBetween(min, max)),
  );
  const roomFromParent = cameraMount([0.2, 0, 1.5], 28, 28);
  const parentFromChild = { rotation: randomRotation(random), translation: [0.1, -0.05, 0.02] };
  const childFromRoom = invert(compose(roomFromParent, parentFromChild));
  const seen = (points) =>
    transformPoints(childFromRoom, points.flat()).map((value) => value + noiseM * gaussian(random));
  const corners = boxes.flatMap(([[x0, y0], [x1, y1, z]]) => [
    [x0, y0, z],
    [x1, y0, z],
    [x0, y1, z],
    [x0, y0, 0],
  ]);
  return {
    parent: depthFrame(world, roomFromParent, random, { width: 240, height: 180, noiseAt1mM: 0.0005 }).points,
    corners: seen(corners),
    onTheFloor: seen(Array.from({ length: 12 }, () => [1.2 + 0.4 * random(), 0.2 + 0.5 * random(), 0])),
    parentFromChild,
  };
}
