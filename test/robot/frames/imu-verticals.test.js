import t from "tap";
import { ImuVerticals } from "../../../dist/robot/frames/imu-verticals.js";
import { TransformBuffer } from "../../../dist/robot/frames/transform-buffer.js";
import { quaternionFromRotation, rotationFromAxisAngle } from "../../../dist/core/geometry/rotation.js";
import { distance } from "../../../dist/core/geometry/vector.js";
import { cameraMount } from "../../../dist/dev/simulation/index.js";

t.test("the vertical comes from the nearest orientation, or from the mean acceleration", async (t) => {
  const transforms = new TransformBuffer();
  const imu = new ImuVerticals(transforms);
  t.strictSame(imu.at("optical", 1), {});
  const pitched = (rad) => quaternionFromRotation(rotationFromAxisAngle([0, rad, 0]));
  for (const stampS of [9.9, 10, 10.1]) {
    imu.add({ frame: "imu", stampS, orientation: pitched(stampS - 9.7), acceleration: [0, 0, 0] });
  }
  t.match(imu.at("optical", 10).reason, /TF does not join "optical" and "imu"/);

  const rotation = quaternionFromRotation(cameraMount([0, 0, 0]).rotation);
  transforms.addStatic({ parent: "imu", child: "optical", stampS: 0, translation: [1, 2, 3], rotation });
  t.ok(distance(imu.at("optical", 10.02).up, [0, -Math.cos(0.3), -Math.sin(0.3)]) < 1e-9, "a camera that looks down");
  t.match(imu.at("optical", 13).reason, /2\.9 s from the scan/);

  for (const x of [-1, 1]) imu.add({ frame: "imu", stampS: 1 + x / 10, acceleration: [x, 0, 9.8] });
  const { up, isRough } = imu.at("optical", 1);
  t.ok(isRough && distance(up, [0, -1, 0]) < 1e-9);
});
