import { execFileSync } from "node:child_process";
import { rotationFromQuaternion } from "../../dist/core/geometry/rotation.js";

/** What the `static_transform_publisher` line in `text` would publish, with its words split by a real shell. */
export function linkFromCommand(text) {
  const [, words] = text.match(/ros2 run tf2_ros static_transform_publisher (.*)/);
  const split = execFileSync("sh", ["-c", `printf '%s\\0' ${words}`], { encoding: "utf8" }).split("\0");
  const flag = (name) => split[split.indexOf(`--${name}`) + 1];
  const [x, y, z, w] = [..."xyzw"].map((axis) => Number(flag(`q${axis}`)));
  const translation = [..."xyz"].map((axis) => Number(flag(axis)));
  return {
    frames: [flag("frame-id"), flag("child-frame-id")],
    pose: { rotation: rotationFromQuaternion({ x, y, z, w }), translation },
  };
}
