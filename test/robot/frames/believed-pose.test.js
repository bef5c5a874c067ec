import t from "tap";
import { believedPose } from "../../../dist/robot/frames/believed-pose.js";
import { TransformBuffer } from "../../../dist/robot/frames/transform-buffer.js";
import { IDENTITY } from "../../../dist/core/geometry/pose.js";

const FRAMES = { map: "map", odom: "odom", base: "base" };
const link = (parent, child, stampS, x) => ({
  parent,
  child,
  stampS,
  translation: [x, 0, 0],
  rotation: { x: 0, y: 0, z: 0, w: 1 },
});

t.test("a late map to odom is joined to the scan's own odometry, until it is stale", async (t) => {
  const transforms = new TransformBuffer();
  const xAt = (stampS) =>
    believedPose(transforms, FRAMES, stampS, { ...IDENTITY, translation: [1, 0, 0] })?.translation[0];
  t.equal(xAt(10), undefined);
  transforms.add(link("map", "odom", 10, 10));
  transforms.add(link("map", "odom", 12, 20));
  t.strictSame([9.5, 11, 14, 16].map(xAt), [21, 16, 21, undefined]);
});

t.test("a localizer may place the base directly, as Autoware's does", async (t) => {
  const transforms = new TransformBuffer();
  transforms.add(link("map", "base", 10, 7));
  t.equal(believedPose(transforms, FRAMES, 10.02, undefined).translation[0], 7);
});
