import t from "tap";
import { transformPoints } from "../../../dist/core/geometry/pose.js";
import { NO_ROTATION } from "../../../dist/core/geometry/rotation.js";
import { thinPoints } from "../../../dist/core/geometry/statistics.js";
import { RangeImage } from "../../../dist/core/scan/range-image.js";
import { furnishedRoom, mapCloud } from "../../../dist/dev/simulation/index.js";
import { cameraRig, roomCapture } from "../../calibration/rigs.js";

/** With as many points and bins as a search takes. */
const imageOf = (points) => new RangeImage(thinPoints(points, 6144), 768);

t.test("a camera's frame is a view, and a cloud that no sensor at its origin can have seen is none", async (t) => {
  t.ok(imageOf(roomCapture(1, cameraRig()).parent.filter(Number.isFinite)).isView);
  const outside = { rotation: NO_ROTATION, translation: [5, 0, -1] };
  t.notOk(imageOf(transformPoints(outside, mapCloud(furnishedRoom(1), 0.05))).isView);
});
