// A robot's drive through a furnished room, as messages for a bag.
import { compose } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { rotationFromAxisAngle } from "../../../dist/core/geometry/rotation.js";
import {
  floorPlan,
  freeStance,
  furnishedRoom,
  laserSweep,
  mapCloud,
  poseAt,
  wander,
} from "../../../dist/dev/simulation/index.js";
import { laser, tf } from "../../io/formats/bag/record-bag.js";
import { nav2Files } from "../../io/formats/occupancy/nav2-files.js";

const [room, random] = [furnishedRoom(1), seededRandom(3)];
const route = wander(room, freeStance(room, random), random, { stepM: 0.1, stepDeg: 8 });
const ODOM_FROM_MAP = { rotation: rotationFromAxisAngle([0, 0, 1]), translation: [3, 4, 0] };

export const BASE_FROM_LASER = { rotation: rotationFromAxisAngle([0, 0, 0.5]), translation: [0.15, 0, 0.6] };
/** Slow, so that searches on a busy machine use up little of the drive. */
export const PERIOD_S = 0.5;
export const POSES = Array.from({ length: 200 }, () => poseAt(route.next().value));
export const MAP_FILES = nav2Files("map", floorPlan(room, 0.6));

export const SOLID_MAP = mapCloud(room, 0.08);

export const SCANS = POSES.map((pose, i) =>
  laser("/scan", i * PERIOD_S, laserSweep(room, compose(pose, BASE_FROM_LASER), random)),
);
export const ODOMETRY = POSES.map((pose, i) =>
  tf("/tf", i * PERIOD_S, "odom", "base_link", compose(ODOM_FROM_MAP, pose)),
);
export const MOUNT = tf("/tf_static", 0, "base_link", "laser", BASE_FROM_LASER);
export const inOrder = (...lists) => lists.flat().sort((a, b) => a.atS - b.atS);
export const DRIVE = inOrder(MOUNT, ODOMETRY, SCANS);
