import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import t from "tap";
import { loadCalibration, saveCalibration } from "../../dist/index.js";

const STORED = fileURLToPath(new URL("../calibration/version-1.yaml", import.meta.url));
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

t.test("a file that is wrong says where", async (t) => {
  const cases = [
    [TEXT.replace("version: 1", "version: 2"), /version 2, and this release reads version 1/],
    [TEXT.replace("y: 1\n", "y: 2\n"), /quaternion must have length 1/],
    [TEXT.replace("z: 0.125", "z: 0,125"), /translation_m\.z must be a number/],
    [TEXT.slice(0, TEXT.indexOf("quaternion")), /quaternion\.x is missing/],
    ["", /not a calibration/],
    ["a: [", /not valid YAML/],
  ];
  const folder = t.testdir(Object.fromEntries(cases.map(([text], i) => [`${i}.yaml`, text])));
  for (const [i, [, message]] of cases.entries()) await t.rejects(loadCalibration(join(folder, `${i}.yaml`)), message);
});
