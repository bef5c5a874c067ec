import { existsSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { encodePcd } from "../../../dist/io/formats/write-pcd.js";
import { separation } from "../../../dist/core/geometry/pose.js";
import { loadCalibration } from "../../../dist/index.js";
import { BACK_TO_BACK, briskStretch, truthOf } from "../../calibration/moving-rigs.js";
import { cloud, recordBag } from "../../io/formats/bag/record-bag.js";
import { goicp } from "../goicp.js";

t.setTimeout(300_000);

const { parent, child } = briskStretch();
const messagesOf = (frames, name) => frames.map(({ stampS, points }) => cloud(`/${name}`, stampS, points, name));
const folder = t.testdir({
  "rig.mcap": await recordBag(
    [...messagesOf(parent, "front"), ...messagesOf(child, "rear")].sort((a, b) => a.atS - b.atS),
  ),
  "one.pcd": Buffer.from(encodePcd(parent[0].points.filter(Number.isFinite))),
});
const calibrate = (line) => goicp(folder, "calibrate", "--threads", "1", "--timeout-s", "0.01", ...line.split(" "));
const BAG = "rig.mcap rig.mcap --parent-topic /front --child-topic /rear";

t.test("a bag of a turn and a drive is calibrated, and the file says what its certificate speaks of", async (t) => {
  const { out, err } = await calibrate(`${BAG} --motion --output rig.yaml`);
  t.match(out, /rear in front/, err);
  t.match(out, /paths +agree within/);
  const { sensors, certificate } = await loadCalibration(join(folder, "rig.yaml"));
  const { metres, degrees } = separation(sensors.parentFromChild, truthOf(BACK_TO_BACK));
  t.ok(metres < 0.005 && degrees < 0.2, `${metres} m, ${degrees}°`);
  t.match(certificate.motion, { scope: /two maps/, maps_fix_free: true });
  t.same(
    certificate.motion.free.map(({ kind }) => kind),
    ["translation"],
  );
});

t.test("a stretch without enough motion is refused", async (t) => {
  const { code, json } = await calibrate(`${BAG} --motion --start-s 6.4 --duration-s 0.8 --json --output none.yaml`);
  t.equal(code, 1);
  const [{ refusal, motion }] = json();
  t.equal(refusal, "still");
  t.ok(motion.duration_s < 0.8);
  t.notOk(existsSync(join(folder, "none.yaml")));
});

t.test("flags that would do nothing are errors", async (t) => {
  for (const [line, message] of [
    [`${BAG} --start-s 1`, /needs --motion/],
    [`${BAG} --motion --frames 3`, /--frames is for a rig that stands still/],
    [`${BAG} --motion --duration-s 100`, /--duration-s must be .* up to 60/],
    [`${BAG} --motion --start-s 100`, /its frames end after 7.\d s/],
    ["one.pcd one.pcd --motion", /--motion needs a bag/],
  ]) {
    const { code, err } = await calibrate(line);
    t.equal(code, 2, line);
    t.match(err, message);
  }
});
