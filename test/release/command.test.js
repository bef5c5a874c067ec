import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compose, invert, loadCalibration, matrixFromPose, readCloud } from "goicp-localizer";
import t from "tap";
import { cloud, recordBag, START_S, tf } from "../io/formats/bag/record-bag.js";
import { poseAt } from "./7967b58/examples/scene.js";
import * as FIELDS from "./7967b58/fields.js";
import { OTHER_SETTINGS, SETTINGS } from "./7967b58/parameters.js";
import { GOICP, goicp, PACKAGE, startNode } from "./programs.js";
import * as scenes from "./scenes.js";
import { hasShape, isNear } from "./shape.js";

const { CORRIDOR, MAP_FROM_LASER, planOf, ROOM, sweepIn, xyzText } = scenes;
const PATIENT = "--threads 1 --timeout-s 200";
/** Above the default band of heights, so the scan is found only when the flags move the band. */
const BASE_FROM_LIDAR = poseAt([0.2, 0, 1], 0);
const [SWEEP, RIG] = [sweepIn(ROOM), scenes.rigCapture()];

const folder = t.testdir({
  "plan.xyz": xyzText(planOf(ROOM)),
  "scan.xyz": xyzText(SWEEP),
  "corridor.xyz": xyzText(planOf(CORRIDOR)),
  "corridor-scan.xyz": xyzText(sweepIn(CORRIDOR)),
  "floor.xyz": xyzText(scenes.FLOOR),
  "floor-too.xyz": xyzText(scenes.FLOOR),
  "side.yaml": "earlier",
  "localizer.yaml": readFileSync(new URL("7967b58/config/localizer.yaml", import.meta.url)),
  "changed.yaml": "goicp_localizer:\n  ros__parameters:\n    radius_deg: 15\n    margin: 0.5\n",
  "run.mcap": await recordBag([
    tf("/tf_static", 0, "chassis", "lidar", BASE_FROM_LIDAR),
    ...[1, 2, 3].flatMap((atS) => [
      tf("/tf", atS, "wheels", "chassis", poseAt([3, 4, 0], 10)),
      cloud("/a_floor", atS, scenes.FLOOR),
      cloud("/points", atS, SWEEP),
    ]),
  ]),
  "rig.mcap": await recordBag([
    tf("/tf_static", 0, "side_link", "side", poseAt([0.01, 0.02, 0], 30)),
    cloud("/front", 1, RIG.parent, "front"),
    cloud("/side", 1, RIG.child, "side"),
  ]),
});
process.env.GOICP_CACHE = join(folder, "cache");

const run = (line) => goicp(folder, ...line.split(" "));
const textOf = (name) => readFileSync(join(folder, name), "utf8");
const flagsOf = (values) =>
  Object.entries(values)
    .map(([name, value]) => `--${name.replaceAll("_", "-")} ${value}`)
    .join(" ");

/** Gives the JSON lines of a run that must end with `code`. */
async function lines(t, code, line) {
  const done = await run(line);
  t.equal(done.code, code, `${line.split(" ", 3).join(" ")} exits with ${code}`, { err: done.err });
  return done.json();
}

t.test("the package has the command, with help and a version", async (t) => {
  t.match(readFileSync(GOICP, "utf8"), /^#!.*node/, "npm can link it");
  for (const flag of ["--version", "-V"]) t.hasStrict(await run(flag), { code: 0, out: `goicp ${PACKAGE.version}\n` });
  for (const line of ["--help", "help locate", "locate -h"]) t.match(await run(line), { code: 0, out: /goicp locate/ });
});

t.test("locate prints a line for each scan, a trajectory and a report", async (t) => {
  const flags = `--json --audit --no-refine --cutoff-m=0.2 --tum path.txt --report result.html ${PATIENT}`;
  const [line] = await lines(t, 0, `locate ${flags} -- plan.xyz scan.xyz`);
  hasShape(t, line, { ...FIELDS.JSON_LOCATE, ...FIELDS.JSON_AUDIT }, "locate");
  t.hasStrict(line, { scan: "scan.xyz", verdict: "unique", refined: false, certificate: { cutoff_m: 0.2 } });
  t.equal(line.certificate.domain.fixed_z_m, 0);
  isNear(t, line.map_from_scan, matrixFromPose(MAP_FROM_LASER), 0.02, "the pose");
  const row = textOf("path.txt").trim().split("\n").at(-1).split(" ").map(Number);
  isNear(t, row, [0, 0.5, -0.3, 0, 0, 0, Math.sin(Math.PI / 9), Math.cos(Math.PI / 9)], 0.02, "the trajectory");
  t.match(textOf("result.html"), /^<!doctype html>/i);
});

t.test("locate reads a bag", async (t) => {
  const frames = "--base-frame-id chassis --odom-frame-id wheels --min-height-m 0.9 --max-height-m 1.1";
  const found = await lines(t, 0, `locate plan.xyz run.mcap --json --topic /points --every 2 ${frames} ${PATIENT}`);
  hasShape(t, found, [FIELDS.JSON_LOCATE_BAG], "locate");
  const stamps = found.map(({ stamp }) => stamp);
  isNear(t, stamps, [START_S + 1, START_S + 3], 1e-6, "every second scan");
  t.hasStrict(found[0], { scan: `run.mcap:/points@${START_S + 1}.000000005`, topic: "/points", frame_id: "lidar" });
  const [[x], [y]] = found[0].map_from_base.map((row) => row.slice(3));
  isNear(t, [x, y], compose(MAP_FROM_LASER, invert(BASE_FROM_LIDAR)).translation.slice(0, 2), 0.02, "the base");
});

t.test("every setting is a flag, with every released value", async (t) => {
  const certificates = [];
  for (const values of OTHER_SETTINGS) {
    // How far these short searches get does not matter.
    const { code, err, json } = await run(`locate plan.xyz scan.xyz --json ${flagsOf({ ...SETTINGS, ...values })}`);
    t.ok(code === 0 || code === 1, "it runs", { err });
    certificates.push(json()[0].certificate);
    t.hasStrict(certificates.at(-1), { search: values.search, objective: values.objective });
  }
  const { up, max_tilt_deg, region, yaw_deg, cutoff_m, trim, radius_m, radius_deg, margin } = OTHER_SETTINGS[0];
  const domain = { up, max_tilt_deg, region, yaw_deg };
  t.hasStrict(certificates[0], { cutoff_m, trim, radius_m, radius_deg, margin, domain });
});

t.test("--config takes the released parameter file, and flags override a file", async (t) => {
  const { code, err, json } = await run(`locate plan.xyz scan.xyz --json --config localizer.yaml ${PATIENT}`);
  t.equal(code, 0);
  t.equal(json()[0].certificate.objective, "truncated");
  t.equal(json()[0].fit.min_inlier_fraction, 0.8);
  t.equal(err.split("\n").filter(Boolean).length, 1, "one warning", { err });
  t.match(err, /objective: truncated switches off .* min_inlier_fraction: 0\.8 switches off .* to auto/);
  t.notMatch(err, /not a setting|no settings/);
  const [changed] = await lines(
    t,
    0,
    `locate plan.xyz scan.xyz --json --config changed.yaml --margin 0.125 ${PATIENT}`,
  );
  t.hasStrict(changed.certificate, { radius_deg: 15, margin: 0.125 });
});

t.test("calibrate prints the transform, and saves it, the clouds and a report", async (t) => {
  const input = "rig.mcap rig.mcap --parent-topic /front --child-topic /side --frames 1";
  const output = "--json --audit --output side.yaml --merged merged.pcd --overwrite --report rig.html --accept unique";
  const [line] = await lines(t, 0, `calibrate ${input} ${output} ${flagsOf(scenes.RIG_LIMITS)} ${PATIENT}`);
  hasShape(t, line, { ...FIELDS.JSON_CALIBRATE, ...FIELDS.JSON_AUDIT }, "calibrate");
  t.hasStrict(line, { parent_frame: "front", child_frame: "side", verdict: "unique", accepted: true, refusal: null });
  isNear(t, line.parent_from_child, matrixFromPose(scenes.PARENT_FROM_CHILD), 0.01, "the transform");
  t.equal((await loadCalibration(join(folder, "side.yaml"))).root.childFrame, "side_link");
  t.ok((await readCloud(join(folder, "merged.pcd"))).points.length > RIG.parent.length, "both clouds are saved");
  t.match(textOf("rig.html"), /^<!doctype html>/i);
});

t.test("calibrate takes several captures, and exits with 1 on a refusal", async (t) => {
  const flags = "--parent-frame-id a --child-frame-id b --no-free-space --accept fits --config changed.yaml";
  const pair = "floor.xyz floor-too.xyz";
  const [line] = await lines(t, 1, `calibrate ${pair} ${pair} --json ${flags} --timeout-s 0.1`);
  t.hasStrict(line, { parent_frame: "a", child_frame: "b", accepted: false, free_space_conflict: null });
  t.type(line.refusal, "string");
});

t.test("info describes a cloud and a bag", async (t) => {
  const [file, bag] = await lines(t, 0, "info plan.xyz run.mcap --json --topic /points");
  hasShape(t, file, FIELDS.JSON_INFO, "info");
  t.hasStrict(file, { file: "plan.xyz", dropped: 0, at_origin: 0, min: [-3, -2, 0], max: [3, 2, 0] });
  hasShape(t, bag, FIELDS.JSON_INFO_BAG, "info");
  t.hasStrict(bag, { topic: "/points", frame_id: "lidar", points: SWEEP.length / 3 });
});

t.test("prepare keeps the tables in GOICP_CACHE", async (t) => {
  const line = "prepare plan.xyz --json --config localizer.yaml --map-scale 2";
  const [[first], [second]] = [await lines(t, 0, line), await lines(t, 0, line)];
  hasShape(t, first, FIELDS.JSON_PREPARE, "prepare");
  t.ok(first.tables.startsWith(process.env.GOICP_CACHE), "the tables are in that folder");
  t.strictSame([first.was_prepared, second.was_prepared], [false, true]);
});

t.test("exit codes", async (t) => {
  const ambiguous = await run(`locate corridor.xyz corridor-scan.xyz --tolerance 100% ${PATIENT}`);
  t.match(ambiguous, { code: 1, out: /ambiguous/ });

  const [bad, good] = await lines(t, 2, `locate plan.xyz absent.pcd scan.xyz --json ${PATIENT}`);
  hasShape(t, bad, { scan: "string", error: "string" }, "a bad scan");
  t.equal(good.verdict, "unique", "a bad scan does not stop the next");
  hasShape(t, await lines(t, 2, "info absent.pcd --json"), [{ file: "string", error: "string" }], "a bad file");
  t.hasStrict(await run("locate plan.xyz scan.xyz --no-such-flag"), { code: 2, out: "" });

  const { child, done } = startNode(folder, GOICP, "info", ...Array(50).fill("scan.xyz"));
  child.stdout.destroy();
  t.equal((await done).code, 141, "a closed pipe");
});
