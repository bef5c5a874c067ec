export { generateBuilding } from "./building.js";
export { cameraMount, DEPTH_CAMERA, type DepthCamera, depthFrame, type OrganizedCloud } from "./depth-camera.js";
export { drive, type Pace, PACE, turnTo, wander } from "./driving.js";
export { floorPlan, FLOOR_PLAN, type FloorPlan } from "./floor-plan.js";
export { FREE, type Grid, OCCUPIED, UNKNOWN } from "./grid.js";
export {
  type Laser,
  LASER,
  type LaserSweep,
  laserSweep,
  type Lidar,
  LIDAR,
  lidarSweep,
  skewedSweep,
  type SweepMotion,
} from "./lidar.js";
export { cutCloud, mapCloud, mapSlice } from "./map-cloud.js";
export { type FurnitureChanges, withFurnitureChanged } from "./moved-furniture.js";
export { type BodySector, ownBody } from "./own-body.js";
export { crowd, person } from "./people.js";
export { bareCorridor, bareRoom, furnishedRoom, sparseRoom, twinRooms, wallAndFloor } from "./plain-worlds.js";
export { clearanceM, freeStance, poseAt, ROBOT_RADIUS_M, type Stance, stanceBetween } from "./robot.js";
export { type Door, roomShell } from "./room-shell.js";
export { type Slam, slamGrid } from "./slam-grid.js";
export { box, boxBetween, cylinder, placed, type Solid } from "./solid.js";
export { type Specks, SPECKS, withSpecks } from "./specks.js";
export { type StandingCrowd, standingCrowd } from "./standing-crowd.js";
export { SOUND_WHEELS, type WheelFaults, Wheels } from "./wheels.js";
export { createWorld, type Room, roomAt, withSolids, type World } from "./world.js";
