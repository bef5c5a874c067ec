import { compose, IDENTITY, invert } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { rotationFromAxisAngle } from "../../../dist/core/geometry/rotation.js";
import { messageFromPose } from "../../../dist/ros/messages/geometry.js";
import { cameraMount, laserSweep, mapSlice } from "../../../dist/dev/simulation/index.js";
import { laserMessage } from "./feed.js";
import { header, transformAt } from "./localizer.js";

const TF = "tf2_msgs/msg/TFMessage";
export const BASE_FROM_LASER = { rotation: rotationFromAxisAngle([0, 0, 0.5]), translation: [0.1, 0, 0.3] };
export const BASE_FROM_CAMERA = cameraMount([0.1, 0, 0.9], 15);

/** What Nav2's map server would send for a world of at most 8 x 6 m about the origin. */
export function gridOf(world) {
  const [width, height, resolution, corner] = [400, 300, 0.02, [-4, -3, 0]];
  const data = new Array(width * height).fill(0);
  const points = mapSlice(world, 0.3, resolution);
  for (let i = 0; i < points.length; i += 3) {
    const [column, row] = [0, 1].map((axis) => Math.floor((points[i + axis] - corner[axis]) / resolution));
    data[row * width + column] = 100;
  }
  const origin = messageFromPose({ ...IDENTITY, translation: corner });
  return { header: header(0, "map"), info: { resolution, width, height, origin }, data };
}

export function messageOfGrid({ width, height, resolutionM, mapFromGrid, cells }) {
  const info = { resolution: resolutionM, width, height, origin: messageFromPose(mapFromGrid) };
  return { header: header(0, "map"), info, data: Array.from(cells) };
}

/** A robot in simulated time, with a best-effort laser and odometry. Each `tick` is one second. */
export async function startRobot(peer, world) {
  const random = seededRandom(1);
  const [publishClock, publishTf, publishStatic, publishScan] = await Promise.all([
    peer.advertise("rosgraph_msgs/msg/Clock", "/clock", { reliable: false }),
    peer.advertise(TF, "/tf"),
    peer.advertise(TF, "/tf_static", { latched: true }),
    peer.advertise("sensor_msgs/msg/LaserScan", "/scan", { reliable: false }),
  ]);
  const mounts = Object.entries({ laser: BASE_FROM_LASER, camera: BASE_FROM_CAMERA });
  await publishStatic({ transforms: mounts.map(([frame, mount]) => transformAt(0, "base_link", frame, mount)) });
  const robot = {
    sec: 100,
    mapFromBase: IDENTITY,
    odomFromBase: { rotation: rotationFromAxisAngle([0, 0, 2]), translation: [30, -20, 0] },
    /** What the robot's own localizer sends, if it has a pose. */
    mapFromOdom: undefined,
    truths: new Map(),
    believe: (mapFromBase) => (robot.mapFromOdom = compose(mapFromBase, invert(robot.odomFromBase))),
    turn(rad) {
      const step = { ...IDENTITY, rotation: rotationFromAxisAngle([0, 0, rad]) };
      [robot.mapFromBase, robot.odomFromBase] = [compose(robot.mapFromBase, step), compose(robot.odomFromBase, step)];
    },
    async tick({ withScan = true, ranges } = {}) {
      const sec = ++robot.sec;
      robot.truths.set(sec, robot.mapFromBase);
      await publishClock({ clock: header(sec).stamp });
      const belief = robot.mapFromOdom ? [transformAt(sec, "map", "odom", robot.mapFromOdom)] : [];
      await publishTf({ transforms: [...belief, transformAt(sec, "odom", "base_link", robot.odomFromBase)] });
      if (!withScan) return;
      const sweep = laserSweep(world, compose(robot.mapFromBase, BASE_FROM_LASER), random);
      await publishScan({ ...laserMessage(header(sec, "laser"), sweep), ...(ranges && { ranges }) });
    },
  };
  return robot;
}
