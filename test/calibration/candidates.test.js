import t from "tap";
import { judge } from "../../dist/calibration/candidates.js";
import { describeViews } from "../../dist/calibration/views.js";
import { compose, transformPoints } from "../../dist/core/geometry/pose.js";
import { NO_ROTATION } from "../../dist/core/geometry/rotation.js";
import { furnishedRoom, mapCloud } from "../../dist/dev/simulation/index.js";
import { cameraRig, roomCapture } from "./rigs.js";

const shift = (translation) => ({ rotation: NO_ROTATION, translation });

t.test("surfaces in front of what the other sensor saw count against a transform", async (t) => {
  const rig = cameraRig(30);
  const { parent, child } = roomCapture(1, rig);
  const views = describeViews([{ parent: parent.filter(Number.isFinite), child: child.filter(Number.isFinite) }], true);
  t.ok(judge(views, rig.parentFromChild).intrusion < 0.003);
  for (const metres of [-0.6, 0.6])
    t.ok(judge(views, compose(shift([0, 0, metres]), rig.parentFromChild)).intrusion > 0.05);
});

t.test("a cloud that no sensor at its origin can have seen has no free space", async (t) => {
  const room = transformPoints(shift([5, 0, -1]), mapCloud(furnishedRoom(1), 0.05));
  t.notOk(Boolean(describeViews([{ parent: room, child: room }], true)[0].parent.freeSpace));
});
