// The sensors of a simulated robot, each with the kind of map that it is followed in.
import { IDENTITY } from "../../dist/core/geometry/pose.js";
import { seededRandom } from "../../dist/core/geometry/random.js";
import * as sim from "../../dist/dev/simulation/index.js";

const mountAt = (heightM) => ({ ...IDENTITY, translation: [0.1, 0, heightM] });
const LASER_MOUNT = mountAt(0.3);
const SWEEPS_PER_ROOM = 20;

/** What SLAM makes of some of the world's rooms. */
export function gridOf(world, rooms = world.rooms) {
  const random = seededRandom(1);
  const sweepsIn = (room) => Array.from({ length: SWEEPS_PER_ROOM }, () => sim.freeStance(world, random, [room]));
  return sim.slamGrid(world, rooms.flatMap(sweepsIn), LASER_MOUNT, random, { beams: 720 });
}

export const cloudOf = (world) => sim.mapCloud(world, 0.05);

function spinning(mount, options) {
  return {
    mount,
    sense: (world, motion, random) => sim.skewedSweep(world, { ...motion, baseFromLidar: mount }, random, options),
  };
}

export const laser = (options) => ({ ...spinning(LASER_MOUNT, { ...sim.LASER, rings: 1, ...options }), isLaser: true });

export const lidar = (options) => spinning(mountAt(1.1), options);

export function camera(mount, options) {
  return { mount, sense: (world, { from }, random) => sim.depthFrame(world, sim.poseAt(from, mount), random, options) };
}

const SMALL_FRAME = { width: 80, height: 60 };

export const RIGS = {
  laser: { label: "Laser of 360 beams, grid", sensor: laser(), mapOf: gridOf },
  "fine-laser": {
    label: "Laser of 1,081 beams, grid",
    sensor: laser({ beams: 1081, horizontalFovDeg: 270 }),
    mapOf: gridOf,
  },
  lidar: { label: "LiDAR of 30,000 points, cloud", sensor: lidar({ beams: 1875, rings: 16 }), mapOf: cloudOf },
  "camera-grid": {
    label: "Depth camera, grid",
    sensor: camera(sim.cameraMount([0.1, 0, 0.4]), SMALL_FRAME),
    mapOf: gridOf,
  },
  "camera-cloud": {
    label: "Depth camera, cloud",
    sensor: camera(sim.cameraMount([0.1, 0, 1], 10), SMALL_FRAME),
    mapOf: cloudOf,
  },
};
