import { radFromDeg } from "../../../../dist/core/geometry/rotation.js";
import { DEPTH_CAMERA } from "../../../../dist/dev/simulation/index.js";

/** A simulated frame as a driver sends it, in millimetres. */
export function depthMessages({ width, height, points }, header) {
  const depths = Uint16Array.from({ length: width * height }, (_, i) => Math.round(1000 * points[3 * i + 2]));
  const [f, cx, cy] = [
    width / 2 / Math.tan(radFromDeg(DEPTH_CAMERA.horizontalFovDeg) / 2),
    (width - 1) / 2,
    (height - 1) / 2,
  ];
  const [k, p] = [
    [f, 0, cx, 0, f, cy, 0, 0, 1],
    [f, 0, cx, 0, 0, f, cy, 0, 0, 0, 1, 0],
  ];
  const roi = { x_offset: 0, y_offset: 0, width: 0, height: 0 };
  return {
    image: {
      header,
      width,
      height,
      encoding: "16UC1",
      is_bigendian: 0,
      step: 2 * width,
      data: new Uint8Array(depths.buffer),
    },
    info: { header, width, height, distortion_model: "plumb_bob", d: [0, 0, 0, 0, 0], k, p, roi },
  };
}
