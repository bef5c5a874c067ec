import { existsSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { encodePcd } from "../../../dist/io/formats/write-pcd.js";
import { separation } from "../../../dist/core/geometry/pose.js";
import { compose, loadCalibration, poseFromMatrix, readCloud } from "../../../dist/index.js";
import { cameraMount } from "../../../dist/dev/simulation/index.js";
import { linkFromCommand } from "../../calibration/printed-command.js";
import { cameraRig, landmarkScene, laserCapture, roomCapture } from "../../calibration/rigs.js";
import { cloud, recordBag, tf } from "../../io/formats/bag/record-bag.js";
import { goicp } from "../goicp.js";

t.setTimeout(300_000);

const rig = cameraRig(30);
const { parent, child } = roomCapture(1, rig);
const landmarks = landmarkScene(1);
const lasers = laserCapture(1);
const linkFromOptical = cameraMount([0.01, 0.02, 0]);
const pcd = (points) => Buffer.from(encodePcd(points.filter(Number.isFinite)));
const folder = t.testdir({
  "front.pcd": pcd(parent),
  "side.pcd": pcd(child),
  "depth.pcd": pcd(landmarks.parent),
  "corners.pcd": pcd(landmarks.corners),
  "bow.pcd": pcd(lasers.parent),
  "stern.pcd": pcd(lasers.child),
  "taken.yaml": "earlier",
  "rig.mcap": await recordBag([
    tf("/tf_static", 0, "side_link", "side_optical", linkFromOptical),
    cloud("/front/points", 1, parent, "front_optical"),
    cloud("/side/points", 1, child, "side_optical"),
  ]),
});
const calibrate = (line) => goicp(folder, "calibrate", "--threads", "1", ...line.split(" "));

t.test("a proved transform exits with 0, and is printed and saved alike", async (t) => {
  const { code, out } = await calibrate("depth.pcd corners.pcd --timeout-s 200 --output rig.yaml --merged both.pcd");
  t.equal(code, 0);
  t.match(out, "child in parent: unique");
  t.match(out, "p[parent] = R * p[child] + t");
  const saved = await loadCalibration(join(folder, "rig.yaml"));
  t.ok(separation(linkFromCommand(out).pose, saved.sensors.parentFromChild).degrees < 1e-4);
  t.ok(separation(saved.sensors.parentFromChild, landmarks.parentFromChild).metres < 0.04);
  const { points } = await readCloud(join(folder, "both.pcd"));
  t.equal(points.length, landmarks.parent.filter(Number.isFinite).length + 36);
});

t.test("without the proof it exits with 1, and the file says so", async (t) => {
  const { code, out } = await calibrate("front.pcd side.pcd --timeout-s 0.01 --output checked.yaml");
  t.equal(code, 1);
  t.match(out, /not proved.*static_transform_publisher/s);
  t.equal((await loadCalibration(join(folder, "checked.yaml"))).verdict, "undecided");
});

t.test("with --accept unique it then offers and saves nothing", async (t) => {
  const { code, out } = await calibrate("front.pcd side.pcd --timeout-s 0.01 --accept unique --output unproved.yaml");
  t.equal(code, 1);
  t.match(out, /not proved.*leave out --accept unique/s);
  t.notMatch(out, "static_transform_publisher");
  t.notOk(existsSync(join(folder, "unproved.yaml")));
});

t.test("a bag gives the frames, and its TF the child's root", async (t) => {
  const topics = "--parent-topic /front/points --child-topic side/points";
  const [line] = (await calibrate(`rig.mcap rig.mcap ${topics} --timeout-s 0.01 --json --audit`)).json();
  t.has(line, { parent_frame: "front_optical", child_frame: "side_optical", accepted: true });
  t.equal(line.sample.length, line.certificate.sample_size);
  t.ok(separation(poseFromMatrix(line.parent_from_child), rig.parentFromChild).metres < 0.005);
  const { frames, pose } = linkFromCommand(line.static_transform_publisher);
  t.same(frames, ["front_optical", "side_link"]);
  t.ok(separation(compose(pose, linkFromOptical), rig.parentFromChild).degrees < 0.2);
});

t.test("what two lasers cannot fix is printed and saved, as is the rig's size", async (t) => {
  const { out } = await calibrate("bow.pcd stern.pcd --timeout-s 200 --rig-size-m 0.6 --output flat.yaml");
  t.match(out, /unknown +not measured, and given as zero: any slide along \(0, 0, 1\), turn about/);
  const { unknown, certificate } = await loadCalibration(join(folder, "flat.yaml"));
  t.same(
    unknown.map(({ kind, direction }) => `${kind} ${direction}`),
    ["translation 0,0,1", "rotation 1,0,0", "rotation 0,1,0"],
  );
  t.equal(certificate.domain.region[2], 0.6);
});

t.test("bad usage exits with 2 before any work", async (t) => {
  for (const [line, message] of [
    ["front.pcd side.pcd front.pcd", /front\.pcd has no CHILD/],
    ["front.pcd side.pcd --output taken.yaml", /taken\.yaml: it exists.*--overwrite/],
    ["front.pcd side.pcd --merged side.pcd --overwrite", /already in use/],
    ["rig.mcap rig.mcap", /Choose one with --parent-topic/],
  ]) {
    t.match(await calibrate(line), { code: 2, err: message });
  }
});
