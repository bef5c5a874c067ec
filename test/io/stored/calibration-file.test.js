import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import t from "tap";
import { loadCalibration, loadRigCalibration, saveCalibration } from "../../../dist/index.js";
import { encodingsOf } from "../formats/bytes/encodings.js";

const STORED = fileURLToPath(new URL("../../calibration/version-1.yaml", import.meta.url));
const STORED_RIG = fileURLToPath(new URL("../../calibration/version-2.yaml", import.meta.url));
const TEXT = readFileSync(STORED, "utf8");

t.test("a stored version-1 file opens whole, and is written again as it was", async (t) => {
  const record = await loadCalibration(STORED);
  t.same(record, {
    sensors: {
      parentFrame: "front_optical",
      childFrame: "side_optical",
      parentFromChild: { rotation: [-1, 0, 0, 0, 1, 0, 0, 0, -1], translation: [0.25, -0.5, 0.125] },
    },
    root: {
      parentFrame: "front_optical",
      childFrame: "side_link",
      parentFromChild: { rotation: [0, -1, 0, 0, 0, -1, 1, 0, 0], translation: [0.25, -0.5, 0.0625] },
      replaces: false,
    },
    verdict: "unique",
    overlap: 0.61,
    rmseM: 0.012,
    uncertainty: { positionM: [0.001, 0.002, 0.003], rotationDeg: [0.04, 0.05, 0.06] },
    certificate: { search: "full", upper_bound: 0.004, rival_lower_bound: 0.0042 },
  });
  const copy = join(t.testdir(), "copy.yaml");
  await saveCalibration(copy, record);
  t.equal(readFileSync(copy, "utf8"), TEXT);
});

t.test("an earlier file is replaced only when asked, and odd names stay text", async (t) => {
  const folder = t.testdir({ "rig.yaml": "earlier" });
  const path = join(folder, "rig.yaml");
  const stored = await loadCalibration(STORED);
  const record = { ...stored, sensors: { ...stored.sensors, parentFrame: "1e3", childFrame: 'a: "b"\nversion: 2' } };
  await t.rejects(saveCalibration(path, record), /rig\.yaml: file already exists/);
  t.equal(readFileSync(path, "utf8"), "earlier");
  await saveCalibration(path, record, { overwrite: true });
  t.same(await loadCalibration(path), record);
  t.same(readdirSync(folder), ["rig.yaml"]);
});

t.test("quoted numbers, capitals and OpenCV's first line change nothing", async (t) => {
  const typed = TEXT.replace(/: (-?[\d.]+)$/gm, ': "$1"').replace('verdict: "unique"', "Verdict: Unique");
  const folder = t.testdir({ "a.yaml": `%YAML:1.0\n---\n${typed}`, "b.yaml": TEXT.replace("false", "Yes") });
  t.strictSame(await loadCalibration(join(folder, "a.yaml")), await loadCalibration(STORED));
  t.equal((await loadCalibration(join(folder, "b.yaml"))).root.replaces, true);
});

t.test("a file that is wrong says where", async (t) => {
  const cases = [
    [TEXT.replace("version: 1", "version: 3"), /version 3, and this release reads versions 1 and 2/],
    [TEXT.replace("y: 1\n", "y: 2\n"), /quaternion must have length 1/],
    [TEXT.replace("z: 0.125", "z: 0,125"), /translation_m\.z must be a number/],
    [TEXT.slice(0, TEXT.indexOf("quaternion")), /quaternion\.x is missing/],
    ["", /not a calibration/],
    ["a: [", /not valid YAML/],
  ];
  const folder = t.testdir(Object.fromEntries(cases.map(([text], i) => [`${i}.yaml`, text])));
  for (const [i, [, message]] of cases.entries()) await t.rejects(loadCalibration(join(folder, `${i}.yaml`)), message);
});

t.test("a frame's name is the same in every encoding", async (t) => {
  const files = encodingsOf(TEXT.replaceAll("side_optical", "kamera_süd"));
  const folder = t.testdir(files);
  for (const name of Object.keys(files))
    t.equal((await loadCalibration(join(folder, name))).sensors.childFrame, "kamera_süd", name);
});

t.test("any name comes back as it was saved, and no line break hides in the file", async (t) => {
  const [path, stored] = [join(t.testdir(), "rig.yaml"), await loadCalibration(STORED)];
  const record = { ...stored, sensors: { ...stored.sensors, parentFrame: "前📷 −1", childFrame: "a\u2028b\x85c" } };
  await saveCalibration(path, record);
  t.same(await loadCalibration(path), record);
  t.notMatch(readFileSync(path, "utf8"), /[\u2028\x85]/);
});

t.test("either version opens as a rig, and is written again as it was", async (t) => {
  const copy = join(t.testdir(), "copy.yaml");
  for (const [path, frames] of [
    [STORED, ["side_optical"]],
    [STORED_RIG, ["left", "right"]],
  ]) {
    const record = await loadRigCalibration(path);
    t.same(
      record.mounts.map(({ sensors }) => sensors.childFrame),
      frames,
    );
    await saveCalibration(copy, record, { overwrite: true });
    t.equal(readFileSync(copy, "utf8"), readFileSync(path, "utf8"));
  }
  await t.rejects(loadCalibration(STORED_RIG), /holds a whole rig\. Read it with loadRigCalibration/);
});

t.test("a rig's file that is wrong says where", async (t) => {
  const [head, tail] = readFileSync(STORED_RIG, "utf8").split(/^(?=sensors:)/m);
  const cases = [
    [tail.slice(0, tail.lastIndexOf("  - parent_frame")), /sensor_count is missing/],
    [tail.replace("sensor_count: 3", "sensor_count: 4"), /sensor_count is 4, but sensors lists 2/],
    [tail.replace('child_frame: "right"', 'child_frame: "left"'), /places the frame left twice/],
    [tail.replace('parent_frame: "front"', 'parent_frame: "roof"'), /sensors\.1\.parent_frame must be roof/],
    [tail.replace("w: 1", "w: 2"), /sensors\.0\.quaternion must have length 1/],
  ];
  const folder = t.testdir(Object.fromEntries(cases.map(([text], i) => [`${i}.yaml`, head + text])));
  for (const [i, [, message]] of cases.entries())
    await t.rejects(loadRigCalibration(join(folder, `${i}.yaml`)), message);
});
