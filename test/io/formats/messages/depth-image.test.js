import t from "tap";
import { DepthCamera } from "../../../../dist/io/formats/messages/depth-image.js";
import { IDENTITY } from "../../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../../dist/core/geometry/random.js";
import { InputError } from "../../../../dist/index.js";
import { cameraMount, depthFrame, furnishedRoom, poseAt } from "../../../../dist/dev/simulation/index.js";
import { depthMessages } from "./depth-messages.js";

const frame = depthFrame(
  furnishedRoom(1),
  poseAt({ xM: 0, yM: 0, yawRad: 1 }, cameraMount([0, 0, 1.5])),
  seededRandom(1),
);
const { image, info } = depthMessages(frame, IDENTITY);
const expected = frame.points.filter(Number.isFinite);
const pointsOf = (...messages) => new DepthCamera(false).pointsOf(...messages);

function isFrame(t, points, message) {
  t.ok(points.length === expected.length && points.every((value, i) => Math.abs(value - expected[i]) < 0.001), message);
}

t.test("the points are those that the camera saw", async (t) => {
  isFrame(t, pointsOf(image, info), "from millimetres");
  const step = 4 * frame.width + 6;
  const data = Buffer.alloc(1 + step * frame.height).subarray(1);
  for (let i = 0; i < frame.width * frame.height; i++)
    data.writeFloatBE(frame.points[3 * i + 2], step * Math.floor(i / frame.width) + 4 * (i % frame.width));
  isFrame(
    t,
    pointsOf({ ...image, encoding: "32FC1", is_bigendian: 1, step, data }, info),
    "from padded big-endian metres",
  );

  const [f, , cx, , , cy] = info.k;
  const sensor = { ...info, width: 400, height: 300, k: [2 * f, 0, 2 * cx + 40.5, 0, 2 * f, 2 * cy + 10.5, 0, 0, 1] };
  const roi = { x_offset: 40, y_offset: 10, width: 320, height: 240 };
  isFrame(t, pointsOf(image, { ...sensor, roi }), "from a binned window of a larger sensor");
  isFrame(t, new DepthCamera(true).pointsOf(image, { ...info, k: sensor.k, d: [0.3] }), "by P alone when rectified");
});

t.test("a lens's distortion is undone", async (t) => {
  const [k1, k2, p1, p2, k3, k4, k5, k6] = [0.5, -0.1, 0.001, -0.002, 0.01, 0.8, 0.02, 0.005];
  const lens = { ...info, distortion_model: "rational_polynomial", d: [k1, k2, p1, p2, k3, k4, k5, k6] };
  const [f, , cx, , , cy] = (lens.k = [200, 0, 80, 0, 200, 60, 0, 0, 1]);
  const points = pointsOf({ ...image, data: new Uint8Array(new Uint16Array(160 * 120).fill(1000).buffer) }, lens);
  for (const [column, row] of [
    [0, 0],
    [159, 30],
    [80, 119],
  ]) {
    const [x, y] = points.subarray(3 * (160 * row + column));
    const r2 = x * x + y * y;
    const gain = (1 + k1 * r2 + k2 * r2 ** 2 + k3 * r2 ** 3) / (1 + k4 * r2 + k5 * r2 ** 2 + k6 * r2 ** 3);
    const u = cx + f * (gain * x + 2 * p1 * x * y + p2 * (r2 + 2 * x * x));
    const v = cy + f * (gain * y + p1 * (r2 + 2 * y * y) + 2 * p2 * x * y);
    t.ok(Math.hypot(u - column, v - row) < 0.05, `at ${column}, ${row}`);
  }
});

t.test("a new calibration replaces the old, and a saturated pixel is no return", async (t) => {
  const camera = new DepthCamera(false);
  camera.pointsOf(image, { ...info, k: info.k.with(0, 500) });
  isFrame(t, camera.pointsOf(image, info));
  t.equal(camera.pointsOf({ ...image, data: image.data.map(() => 255) }, info).length, 0);
});

t.test("what cannot be read is refused with its cause", async (t) => {
  for (const [messages, cause] of [
    [[{ ...image, encoding: "bgr8" }, info], /bgr8/],
    [[{ ...image, data: image.data.subarray(2) }, info], /too few for 160 x 120/],
    [[image, { ...info, k: new Array(9).fill(0) }], /no focal length/],
    [[image, { ...info, width: 1280, height: 720 }], /is for 1280 x 720/],
    [[image, { ...info, distortion_model: "equidistant", d: [0.1, 0, 0, 0] }], /equidistant/],
  ]) {
    t.type(
      t.throws(() => pointsOf(...messages), cause),
      InputError,
    );
  }
});
