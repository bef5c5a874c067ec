import t from "tap";
import { publisherCommand, urdfOrigin } from "../../dist/calibration/link-text.js";
import { rootLinkOf } from "../../dist/calibration/record.js";
import { TransformBuffer } from "../../dist/robot/frames/transform-buffer.js";
import { separation } from "../../dist/core/geometry/pose.js";
import { randomRotation, seededRandom } from "../../dist/core/geometry/random.js";
import { multiply, quaternionFromRotation, rotationFromAxisAngle } from "../../dist/core/geometry/rotation.js";
import { linkFromCommand } from "./printed-command.js";

const random = seededRandom(1);
const anyPose = () => ({ rotation: randomRotation(random), translation: [random(), random(), -random()] });
const sensors = { parentFrame: "front_optical", childFrame: "side_optical", parentFromChild: anyPose() };

function isSame(t, a, b) {
  const { metres, degrees } = separation(a, b);
  t.ok(metres < 1e-5 && degrees < 1e-4, `${metres} m, ${degrees}°`);
}

function join(buffer, parent, child, { rotation, translation } = anyPose()) {
  buffer.addStatic({ parent, child, stampS: 0, translation, rotation: quaternionFromRotation(rotation) });
}

t.test("publishing the root link makes TF give the calibration", async (t) => {
  for (const isJoined of [false, true]) {
    const buffer = new TransformBuffer();
    t.equal(rootLinkOf(sensors, buffer), undefined);
    join(buffer, "base_link", "front_optical");
    join(buffer, "side_link", "side_depth");
    join(buffer, "side_depth", "side_optical");
    if (isJoined) join(buffer, "base_link", "side_link");
    const root = rootLinkOf(sensors, buffer);
    t.has(root, { parentFrame: isJoined ? "base_link" : "front_optical", childFrame: "side_link", replaces: isJoined });
    join(buffer, root.parentFrame, root.childFrame, root.parentFromChild);
    isSame(t, buffer.lookup("front_optical", "side_optical", 0).pose, sensors.parentFromChild);
  }
});

t.test("the command and the URDF origin hold the transform, and frames stay text", async (t) => {
  const childFrame = "it's $(echo a) side";
  const printed = linkFromCommand(publisherCommand({ ...sensors, childFrame }));
  t.same(printed.frames, ["front_optical", childFrame]);
  isSame(t, printed.pose, sensors.parentFromChild);
  const [translation, [roll, pitch, yaw]] = urdfOrigin(sensors)
    .match(/^<origin xyz="(.*)" rpy="(.*)"\/>$/)
    .slice(1)
    .map((list) => list.split(" ").map(Number));
  const turns = [
    [0, 0, yaw],
    [0, pitch, 0],
    [roll, 0, 0],
  ];
  isSame(t, { translation, rotation: turns.map(rotationFromAxisAngle).reduce(multiply) }, sensors.parentFromChild);
});
