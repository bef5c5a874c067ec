import type { Pose } from "../../core/geometry/pose.js";
import { gaussian, type Random } from "../../core/geometry/random.js";
import { radFromDeg, rotate } from "../../core/geometry/rotation.js";
import { norm, pointAt, scale, type Vec3 } from "../../core/geometry/vector.js";
import type { OrganizedCloud } from "./depth-camera.js";
import { poseAt, type Stance, stanceBetween } from "./robot.js";
import { castRay } from "./solid-tree.js";
import type { World } from "./world.js";

export interface Laser {
  /** Rays in one sweep, spread evenly about straight ahead. */
  readonly beams: number;
  readonly horizontalFovDeg: number;
  readonly minRangeM: number;
  readonly maxRangeM: number;
  /** The range's standard deviation. */
  readonly noiseM: number;
}

export interface Lidar extends Laser {
  readonly rings: number;
  readonly verticalFovDeg: number;
}

export const LASER: Laser = { beams: 360, horizontalFovDeg: 360, minRangeM: 0.1, maxRangeM: 12, noiseM: 0.01 };
export const LIDAR: Lidar = { ...LASER, minRangeM: 0.3, maxRangeM: 40, rings: 16, verticalFovDeg: 30 };

/** The fields of a sensor_msgs/LaserScan, and the same returns as points at z = 0 with NaN for none. */
export interface LaserSweep {
  readonly angleMinRad: number;
  readonly angleIncrementRad: number;
  readonly minRangeM: number;
  readonly maxRangeM: number;
  /** Infinity where there was no return. */
  readonly rangesM: Float32Array;
  readonly points: Float32Array;
}

function anglesOf({ beams, horizontalFovDeg }: Laser): { angleMinRad: number; angleIncrementRad: number } {
  const angleIncrementRad = radFromDeg(horizontalFovDeg) / beams;
  return { angleMinRad: (-angleIncrementRad * (beams - 1)) / 2, angleIncrementRad };
}

/** `mapFromLidarAt` takes the share of the sweep that has passed. */
function sweep(world: World, mapFromLidarAt: (share: number) => Pose, random: Random, lidar: Lidar): OrganizedCloud {
  const { beams, rings } = lidar;
  const { angleMinRad, angleIncrementRad } = anglesOf(lidar);
  const poses = Array.from({ length: beams }, (_, beam) => mapFromLidarAt(beam / beams));
  const points = new Float32Array(3 * beams * rings).fill(NaN);
  for (let ring = 0; ring < rings; ring++) {
    const elevationRad = rings === 1 ? 0 : radFromDeg(lidar.verticalFovDeg) * (ring / (rings - 1) - 0.5);
    const [level, rise] = [Math.cos(elevationRad), Math.sin(elevationRad)];
    for (let beam = 0; beam < beams; beam++) {
      const azimuthRad = angleMinRad + beam * angleIncrementRad;
      const ray: Vec3 = [level * Math.cos(azimuthRad), level * Math.sin(azimuthRad), rise];
      const rangeM = castRay(world.tree, poses[beam].translation, rotate(poses[beam].rotation, ray), lidar.maxRangeM);
      if (rangeM === Infinity || rangeM < lidar.minRangeM) continue;
      points.set(scale(ray, rangeM + lidar.noiseM * gaussian(random)), 3 * (ring * beams + beam));
    }
  }
  return { width: beams, height: rings, points };
}

/** One turn of a spinning LiDAR with x forward and z up: a row for each ring, the lowest first. */
export function lidarSweep(
  world: World,
  mapFromLidar: Pose,
  random: Random,
  options: Partial<Lidar> = {},
): OrganizedCloud {
  return sweep(world, () => mapFromLidar, random, { ...LIDAR, ...options });
}

/** A sensor on a base that moves evenly from one stance to another while it sweeps. */
export interface SweepMotion {
  readonly from: Stance;
  readonly to: Stance;
  readonly baseFromLidar: Pose;
  readonly durationS: number;
}

/** Each return is in the frame that the sensor had when it was measured, `pointTimesS` after the sweep began. */
export function skewedSweep(
  world: World,
  { from, to, baseFromLidar, durationS }: SweepMotion,
  random: Random,
  options: Partial<Lidar> = {},
): OrganizedCloud & { readonly pointTimesS: Float32Array } {
  const mapFromLidarAt = (share: number): Pose => poseAt(stanceBetween(from, to, share), baseFromLidar);
  const cloud = sweep(world, mapFromLidarAt, random, { ...LIDAR, ...options });
  const { width, height } = cloud;
  const pointTimesS = Float32Array.from({ length: width * height }, (_, i) => (durationS * (i % width)) / width);
  return { ...cloud, pointTimesS };
}

/** One sweep of a planar laser, which is a LiDAR of one ring. */
export function laserSweep(world: World, mapFromLaser: Pose, random: Random, options: Partial<Laser> = {}): LaserSweep {
  const laser = { ...LASER, ...options };
  const { points } = lidarSweep(world, mapFromLaser, random, { ...laser, rings: 1 });
  const rangesM = Float32Array.from({ length: laser.beams }, (_, beam) => norm(pointAt(points, beam)) || Infinity);
  return { ...anglesOf(laser), minRangeM: laser.minRangeM, maxRangeM: laser.maxRangeM, rangesM, points };
}
