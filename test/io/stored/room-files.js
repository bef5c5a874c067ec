import { encodePcd } from "../../../dist/io/formats/write-pcd.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { rotationFromAxisAngle } from "../../../dist/core/geometry/rotation.js";
import {
  bareRoom,
  freeStance,
  furnishedRoom,
  laserSweep,
  lidarSweep,
  mapCloud,
  mapSlice,
} from "../../../dist/dev/simulation/index.js";

const random = seededRandom(1);
const room = furnishedRoom(1);
const { xM, yM } = freeStance(room, random);

export const MAP_FROM_SCAN = { rotation: rotationFromAxisAngle([0, 0, 2]), translation: [xM, yM, 0.6] };
const MAP_FROM_LASER = { rotation: rotationFromAxisAngle([0, 0, 1]), translation: [1, 0.5, 0.6] };

const pcd = (points) => Buffer.from(encodePcd(points));

/** A furnished room, which has one place for its scan, and the plan of a bare one, which has two. */
export const ROOM_FILES = {
  "room.pcd": pcd(mapCloud(room, 0.05)),
  "scan.pcd": pcd(lidarSweep(room, MAP_FROM_SCAN, random).points),
  "bare-plan.pcd": pcd(mapSlice(bareRoom(), 0.6, 0.02)),
  "bare-scan.pcd": pcd(laserSweep(bareRoom(), MAP_FROM_LASER, random).points),
};
