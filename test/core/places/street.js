// A generated street with a bridge over it, and a map of both as a drive leaves it.
import { transformPoints } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { rotate, rotationFromAxisAngle, transpose } from "../../../dist/core/geometry/rotation.js";
import { onePerCube } from "../../../dist/robot/matching/sketch.js";
import * as sim from "../../../dist/dev/simulation/index.js";

const random = seededRandom(1);
export const between = (least, most) => least + (most - least) * random();
const roadside = Array.from({ length: 90 }, (_, i) =>
  sim.box(
    [between(-75, 75), (i % 2 ? 1 : -1) * between(7, 20), 0],
    [between(0.5, 5), between(0.5, 5), between(1.5, 7)],
    between(0, 3),
  ),
);
export const BRIDGE = { xM: 20, heightM: 9 };
const bridge = sim.box([BRIDGE.xM, 0, BRIDGE.heightM - 0.2], [9, 50, 0.2]);
const world = sim.createWorld([], [sim.box([0, 0, -1], [200, 60, 1]), bridge, ...roadside]);
export const MOUNT = { rotation: rotationFromAxisAngle([0.2, 0.1, 0]), translation: [0, 0, 1.8] };
export const up = rotate(transpose(MOUNT.rotation), [0, 0, 1]);

export function sweepAt(stance, groundM = 0) {
  const worldFromScan = sim.poseAt(stance, { ...MOUNT, translation: [0, 0, groundM + MOUNT.translation[2]] });
  const { points } = sim.lidarSweep(world, worldFromScan, random, { rings: 32, beams: 360, verticalFovDeg: 45 });
  return { points: Float64Array.from(points.filter(Number.isFinite)), worldFromScan };
}

const drive = [
  ...Array.from({ length: 31 }, (_, i) => sweepAt({ xM: 4 * i - 60, yM: 0, yawRad: i })),
  ...Array.from({ length: 9 }, (_, i) => sweepAt({ xM: BRIDGE.xM, yM: 4 * i - 16, yawRad: i }, BRIDGE.heightM)),
];
const seen = drive.flatMap(({ points, worldFromScan }) => [...transformPoints(worldFromScan, points)]);
export const mapPoints = onePerCube(Float64Array.from(seen), 0.3);
