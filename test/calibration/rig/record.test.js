import { execFileSync } from "node:child_process";
import t from "tap";
import { urdfJoint } from "../../../dist/calibration/link-text.js";
import { linkToPublish } from "../../../dist/calibration/record.js";
import { TransformBuffer } from "../../../dist/robot/frames/transform-buffer.js";
import { separation } from "../../../dist/core/geometry/pose.js";
import { randomRotation, seededRandom } from "../../../dist/core/geometry/random.js";
import { quaternionFromRotation, rigRecordOf } from "../../../dist/index.js";

const random = seededRandom(1);
const anyPose = () => ({ rotation: randomRotation(random), translation: [random(), random(), -random()] });
const sensors = ["b", "c", "d"].map((frame) => ({ frame, parentFromChild: anyPose() }));
const rig = { accepted: true, parentFrame: "a", sensors, pairs: [], loops: [] };

function join(buffer, parent, child, { rotation, translation } = anyPose()) {
  buffer.addStatic({ parent, child, stampS: 0, translation, rotation: quaternionFromRotation(rotation) });
}

function treeOf(links) {
  const buffer = new TransformBuffer();
  for (const link of links.split(" ").filter(Boolean)) join(buffer, ...link.split(">"));
  return buffer;
}

t.test("publishing the links makes TF give every pose, however the sensors hang in it", async (t) => {
  for (const links of [
    "",
    "A>a B>b C>c D>d",
    "base>a base>B B>b base>c",
    "bar>B bar>C B>b C>c",
    "base>a base>bar bar>b bar>C C>c C>d",
    "d>c c>B B>b",
    "a>c c>b",
  ]) {
    const buffer = treeOf(links);
    for (const link of rigRecordOf(rig, buffer).mounts.map(linkToPublish))
      join(buffer, link.parentFrame, link.childFrame, link.parentFromChild);
    const errors = sensors.map(({ frame, parentFromChild }) =>
      separation(buffer.lookup("a", frame, 0).pose, parentFromChild),
    );
    t.ok(
      errors.every(({ metres, degrees }) => metres < 1e-9 && degrees < 1e-5),
      links,
    );
  }
  t.throws(() => rigRecordOf(rig, treeOf("c>a")), /a hangs below c\. Make c the rig's first sensor/);
});

t.test("an XML parser reads a joint's names as they were given", async (t) => {
  const [parentFrame, childFrame] = ["süd\t& 'nord'", '"/><link name="x'];
  const input = urdfJoint({ parentFrame, childFrame, parentFromChild: anyPose() }).join("\n");
  const script =
    "import json, sys, xml.etree.ElementTree as x; print(json.dumps([e.get('link') for e in x.parse(sys.stdin.buffer).getroot()]))";
  t.same(JSON.parse(execFileSync("python3", ["-c", script], { input })), [parentFrame, childFrame, null]);
});
