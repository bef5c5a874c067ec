import type { Pose } from "../../core/geometry/pose.js";
import { gaussian, type Random } from "../../core/geometry/random.js";
import { multiply, radFromDeg, rotate, type Rotation, rotationFromAxisAngle } from "../../core/geometry/rotation.js";
import type { Vec3 } from "../../core/geometry/vector.js";
import { castRay } from "./solid-tree.js";
import type { World } from "./world.js";

/** Points in the sensor's frame, row by row. A ray without a return is three NaN. */
export interface OrganizedCloud {
  readonly width: number;
  readonly height: number;
  readonly points: Float32Array;
}

export interface DepthCamera {
  readonly width: number;
  readonly height: number;
  readonly horizontalFovDeg: number;
  readonly minDepthM: number;
  readonly maxDepthM: number;
  /** The depth's standard deviation at 1 m. It grows with the square of the depth, as with any triangulation. */
  readonly noiseAt1mM: number;
  /** The share of pixels that give no depth at random. */
  readonly dropout: number;
}

export const DEPTH_CAMERA: DepthCamera = {
  width: 160,
  height: 120,
  horizontalFovDeg: 87,
  minDepthM: 0.3,
  maxDepthM: 6,
  noiseAt1mM: 0.0015,
  dropout: 0.02,
};

/** An optical frame has x right, y down and z forward; a body has x forward, y left and z up. */
const BODY_FROM_OPTICAL: Rotation = [0, 0, 1, -1, 0, 0, 0, -1, 0];

/** `baseFromOptical` for a camera at `position` on the base, turned left by `yawDeg` and then tipped down. */
export function cameraMount(position: Vec3, pitchDownDeg = 0, yawDeg = 0): Pose {
  const yaw = rotationFromAxisAngle([0, 0, radFromDeg(yawDeg)]);
  const pitch = rotationFromAxisAngle([0, radFromDeg(pitchDownDeg), 0]);
  return { rotation: multiply(multiply(yaw, pitch), BODY_FROM_OPTICAL), translation: position };
}

/** One frame of a pinhole depth camera, in its optical frame. */
export function depthFrame(
  world: World,
  mapFromOptical: Pose,
  random: Random,
  options: Partial<DepthCamera> = {},
): OrganizedCloud {
  const camera = { ...DEPTH_CAMERA, ...options };
  const { width, height } = camera;
  const perPixel = Math.tan(radFromDeg(camera.horizontalFovDeg) / 2) / (width / 2);
  const points = new Float32Array(3 * width * height).fill(NaN);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const x = ((pixel % width) - (width - 1) / 2) * perPixel;
    const y = (Math.floor(pixel / width) - (height - 1) / 2) * perPixel;
    const direction = rotate(mapFromOptical.rotation, [x, y, 1]);
    const trueDepthM = castRay(world.tree, mapFromOptical.translation, direction, camera.maxDepthM);
    if (trueDepthM === Infinity || trueDepthM < camera.minDepthM || random() < camera.dropout) continue;
    const depthM = trueDepthM + camera.noiseAt1mM * trueDepthM ** 2 * gaussian(random);
    points[3 * pixel] = x * depthM;
    points[3 * pixel + 1] = y * depthM;
    points[3 * pixel + 2] = depthM;
  }
  return { width, height, points };
}
