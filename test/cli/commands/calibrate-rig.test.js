import { existsSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { encodePcd } from "../../../dist/io/formats/write-pcd.js";
import { separation } from "../../../dist/core/geometry/pose.js";
import { compose, loadRigCalibration, readCloud } from "../../../dist/index.js";
import { cameraMount } from "../../../dist/dev/simulation/index.js";
import { linkFromCommand } from "../../calibration/printed-command.js";
import { cameras, TRIO } from "../../calibration/rig/cameras.js";
import { cloud, recordBag, tf } from "../../io/formats/bag/record-bag.js";
import { goicp } from "../goicp.js";

t.setTimeout(300_000);

const capture = TRIO.capture(1);
const linkFromOptical = cameraMount([0.01, 0.02, 0]);
const pcd = (points) => Buffer.from(encodePcd(points.filter(Number.isFinite)));
const folder = t.testdir({
  ...Object.fromEntries(Object.entries(capture).map(([name, points]) => [`${name}.pcd`, pcd(points)])),
  "back.pcd": pcd(cameras({ back: 180 }).capture(1).back),
  "rig.mcap": await recordBag([
    tf("/tf_static", 0, "left_link", "left_optical", linkFromOptical),
    ...Object.entries(capture).map(([name, points]) => cloud(`/${name}`, 1, points, `${name}_optical`)),
  ]),
});
const FILES = "front.pcd left.pcd right.pcd";
const BAGS = "rig.mcap rig.mcap rig.mcap";
const calibrate = (line) => goicp(folder, "calibrate", "--threads", "1", "--timeout-s", "0.01", ...line.split(" "));

t.test("a rig is printed with its loop and its URDF, and saved in one file", async (t) => {
  const { code, out } = await calibrate(`--rig 3,süd,1 ${FILES} --rig-size-m 0.7 --output rig.yaml --merged all.pcd`);
  t.equal(code, 1);
  t.match(out, /^The rig of 3: not proved/);
  t.match(out, /misses by [\d.]+ m and [\d.]+°/);
  t.equal(out.match(/<joint .*\n.*<parent link="3"\/>/g).length, 2);
  const { mounts, pairs } = await loadRigCalibration(join(folder, "rig.yaml"));
  for (const [frame, truth] of [
    ["süd", TRIO.truth.left],
    ["1", TRIO.truth.right],
  ]) {
    const { sensors } = mounts.find((mount) => mount.sensors.childFrame === frame);
    t.ok(separation(sensors.parentFromChild, truth).metres < 0.005);
  }
  t.ok(separation(linkFromCommand(out).pose, mounts[0].sensors.parentFromChild).degrees < 1e-4);
  t.equal(pairs[0].certificate.domain.region[2], 0.7);
  const { points } = await readCloud(join(folder, "all.pcd"));
  t.equal(points.length, Object.values(capture).flatMap((each) => [...each].filter(Number.isFinite)).length);
});

t.test("a bag gives the frames, and its TF the roots", async (t) => {
  const [line] = (await calibrate(`${BAGS} --rig-topics /front,/left,/right --json --audit`)).json();
  t.has(line, { parent_frame: "front_optical", accepted: true, refusal: "unproved" });
  t.equal(line.pairs[2].sample.length, line.pairs[2].certificate.sample_size);
  const { frames, pose } = linkFromCommand(line.sensors[0].static_transform_publisher);
  t.same(frames, ["front_optical", "left_link"]);
  t.ok(separation(compose(pose, linkFromOptical), TRIO.truth.left).degrees < 0.2);
  t.match(line.urdf, /<child link="left_link"\/>.*<child link="right_optical"\/>/s);
});

t.test("a rig that is refused shows no pose and saves nothing", async (t) => {
  const { code, out, err } = await calibrate("--rig front,left,back front.pcd left.pcd back.pcd --output no.yaml");
  t.equal(code, 1);
  t.match(out, /refused \(unjoined\)\n {2}back joins none of front and left/);
  t.notMatch(out, /quaternion|<joint/);
  t.match(err, "Nothing was saved");
  t.notOk(existsSync(join(folder, "no.yaml")));
});

t.test("bad usage exits with 2 before any work", async (t) => {
  for (const [line, message] of [
    ["--rig a,b front.pcd left.pcd", /three sensors or more/],
    [`--rig a,b,c ${FILES} back.pcd`, /a file for each of the 3 sensors, and there are 4/],
    [`--rig a,b,a ${FILES}`, /Two sensors are in the frame a/],
    [`--rig a,,c ${FILES}`, /left\.pcd does not name its frame/],
    [`--rig-topics a,b,c ${FILES}`, /front\.pcd: it is not a bag/],
    [`--rig-topics /front,/left,/left ${BAGS}`, /sensor 2 and sensor 3 are both \/left/],
    [`--rig a,b,c ${FILES} --report r.html`, /--report is for two sensors/],
    [`--rig a,b,c ${FILES} --yaw-deg 0,10`, /--yaw-deg limits one pair/],
    ["front.pcd left.pcd --rig-size-m 0", /--rig-size-m must be a number above 0/],
  ]) {
    t.match(await calibrate(line), { code: 2, err: message }, line);
  }
});
