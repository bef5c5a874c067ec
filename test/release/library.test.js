import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as goicp from "goicp-localizer";
import t from "tap";
import { parse } from "yaml";
import { roomMap } from "./7967b58/examples/scene.js";
import * as FIELDS from "./7967b58/fields.js";
import { FREE_DEFAULTS, OTHER_SETTINGS, SETTINGS } from "./7967b58/parameters.js";
import { startNode } from "./programs.js";
import * as scenes from "./scenes.js";
import { hasShape, isNear } from "./shape.js";

const { CORRIDOR, MAP_FROM_LASER, planOf, ROOM, sweepIn, xyzText } = scenes;
const PATIENT = { threads: 1, timeoutS: 200 };
const [PLAN, SWEEP] = [planOf(ROOM), sweepIn(ROOM)];

const released = (path) => fileURLToPath(new URL(`7967b58/${path}`, import.meta.url));
const optionName = (name) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
const asOptions = (values) => Object.fromEntries(Object.entries(values).map(([name, v]) => [optionName(name), v]));

/** Gives the standard output, or on a failure everything that was said. */
async function node(...words) {
  const { code, out, err } = await startNode(released(""), ...words).done;
  return code === 0 ? out : `Exit ${code}\n${out}${err}`;
}

async function open(t, opening) {
  const localizer = await opening;
  t.teardown(() => localizer.close());
  return localizer;
}

t.test("a program written for the released types compiles", async (t) => {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const flags = "--noEmit --module nodenext --lib es2022 --types node --skipLibCheck --strict";
  t.equal(await node(tsc, released("user.ts"), ...flags.split(" "), "--exactOptionalPropertyTypes"), "");
});

t.test("the released examples run", async (t) => {
  t.match(await node(released("examples/1-locate.js")), /^unique: .*\nThe sensor is at 0\.50, -0\.30, 1\.00, proved/);
  t.match(
    await node(released("examples/2-watch-and-cancel.js")),
    /^[\d.]+ s: the best pose is [^]*\nStopped at [\d.]+ mm: \w+, optimal: (true|false)\n$/,
  );
  t.match(await node(released("examples/3-calibrate.js")), /^The child is at 0\.30, -0\.20, 0\.10 /);
});

t.test("poses keep their conventions", async (t) => {
  const turn = { rotation: [0, -1, 0, 1, 0, 0, 0, 0, 1], translation: [1, 2, 3] };
  const step = { rotation: [1, 0, 0, 0, 1, 0, 0, 0, 1], translation: [1, 0, 0] };
  const matrix = [
    [0, -1, 0, 1],
    [1, 0, 0, 2],
    [0, 0, 1, 3],
    [0, 0, 0, 1],
  ];
  t.strictSame(goicp.matrixFromPose(turn), matrix);
  t.strictSame(goicp.poseFromMatrix(matrix), turn);
  t.strictSame(goicp.transformPoints(turn, Float32Array.of(1, 0, 0)), Float64Array.of(1, 3, 3));
  isNear(t, goicp.compose(turn, step).translation, [1, 3, 3], 0, "compose");
  isNear(t, goicp.invert(turn).translation, [-2, 1, -3], 0, "invert");
  const { x, y, z, w } = goicp.quaternionFromRotation(turn.rotation);
  isNear(t, [x, y, z, w], [0, 0, Math.SQRT1_2, Math.SQRT1_2], 1e-12, "to a quaternion");
  isNear(t, goicp.rotationFromQuaternion({ x, y, z, w }), turn.rotation, 1e-12, "and back");
});

t.test("the settings keep their names and defaults", async (t) => {
  for (const [name, value] of Object.entries(SETTINGS)) {
    t.ok(optionName(name) in goicp.DEFAULT_SETTINGS, `${name} exists`);
    if (FREE_DEFAULTS.includes(name)) continue;
    t.equal(goicp.DEFAULT_SETTINGS[optionName(name)] ?? "none", value, `${name} is ${value}`);
  }
});

t.test("files are read, and bad input is an InputError", async (t) => {
  const header = "VERSION 0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nCOUNT 1 1 1\nWIDTH 2\nHEIGHT 1\n";
  const folder = t.testdir({
    // Large enough for its tables to be kept.
    "room.xyz": xyzText(roomMap()),
    "two.pcd": `${header}VIEWPOINT 4 5 6 1 0 0 0\nPOINTS 2\nDATA ascii\n1 2 3\nnan nan nan\n`,
  });
  const cloud = await goicp.readCloud(join(folder, "two.pcd"));
  hasShape(t, cloud, { points: Float64Array, format: "string", warnings: Array }, "a cloud");
  t.strictSame([[...cloud.points], cloud.dropped, cloud.cloudFromSensor.translation], [[1, 2, 3], 1, [4, 5, 6]]);

  const cacheFolder = join(folder, "cache");
  const options = { ...PATIENT, cacheFolder, singleUse: true, mapScale: 2, maxMemoryMb: 256, onWarning() {} };
  const { map } = await open(t, goicp.loadMap(join(folder, "room.xyz"), options));
  t.hasStrict(map, { pointCount: roomMap().length / 3, isFlat: false, min: [-6, -4, 0], max: [6, 4, 5] });
  t.ok(existsSync(cacheFolder), "the tables are kept");

  const isInputError = (error) => error instanceof goicp.InputError && error.name === "InputError";
  t.ok(await goicp.readCloud(join(folder, "absent.pcd")).then(() => false, isInputError), "a missing file");
  t.ok(await goicp.openMap(PLAN, { cutoffM: -1 }).then(() => false, isInputError), "a bad setting");
});

t.test("a localizer", async (t) => {
  const shares = [];
  const options = { ...PATIENT, singleUse: true, onProgress: (share) => shares.push(share) };
  const localizer = await open(t, goicp.openMap(PLAN, options));

  await t.test("describes its map, and measures a pose", async (t) => {
    hasShape(t, shares, ["number"], "the progress");
    hasShape(t, localizer.map, FIELDS.MAP_INFO, "map");
    t.equal(localizer.map.hash, createHash("sha256").update(PLAN).digest("hex"));
    t.equal(localizer.mapPoints().length, PLAN.length);
    t.ok(localizer.mapPoints(10).length <= 30, "the points are thinned");
    const fit = localizer.fitAt(SWEEP, MAP_FROM_LASER, { cutoffM: 0.2 });
    hasShape(t, fit, FIELDS.FIT, "fit");
    t.hasStrict(fit, { inlierFraction: 1, inlierDistanceM: 0.1 });
    const distances = localizer.distancesAt(Float32Array.of(0, 0, 0), MAP_FROM_LASER, 2);
    t.type(distances, Float32Array);
    isNear(t, [...distances], [Math.hypot(1, 0.3)], 1e-5, "the distance to the nearest corner");
  });

  await t.test("finds a scan", async (t) => {
    const result = await localizer.locate(SWEEP, { guesses: [goicp.invert(MAP_FROM_LASER)], scansMerged: 3 });
    hasShape(t, result, FIELDS.RESULT, "result");
    t.hasStrict(result, { verdict: "unique", certificate: { search: "planar", scansMerged: 3 } });
    t.equal(result.certificate.domain.fixedZM, 0);
    isNear(t, goicp.matrixFromPose(result.mapFromScan), goicp.matrixFromPose(MAP_FROM_LASER), 0.02, "the pose");
    hasShape(t, goicp.jsonFromResult(result), FIELDS.JSON_RESULT, "JSON");
    const json = goicp.jsonFromResult(result, { audit: true, poseKey: "parent_from_child" });
    t.strictSame(json.parent_from_child, goicp.matrixFromPose(result.mapFromScan));
    t.strictSame(json.sample, scenes.rowsOf(result.sample));
  });

  await t.test("certifies a claim as it is, in another unit", async (t) => {
    const inMillimetres = SWEEP.map((metres) => 1000 * metres);
    const { verdict, mapFromScan } = await localizer.locate(inMillimetres, { claim: MAP_FROM_LASER, scanScale: 0.001 });
    t.equal(verdict, "unique");
    isNear(t, goicp.matrixFromPose(mapFromScan), goicp.matrixFromPose(MAP_FROM_LASER), 1e-9, "the pose");
  });

  await t.test("still answers when it is cancelled", async (t) => {
    const result = await localizer.locate(SWEEP, { search: "full", signal: AbortSignal.abort() });
    hasShape(t, result, FIELDS.RESULT, "result");
    t.equal(result.verdict, "undecided");
  });

  await t.test("takes every released value of a setting", async (t) => {
    const certificates = [];
    for (const values of OTHER_SETTINGS)
      certificates.push((await localizer.locate(SWEEP, asOptions(values))).certificate);
    const { up, maxTiltDeg, region, yawDeg, cutoffM, trim, radiusM, radiusDeg, margin } = asOptions(OTHER_SETTINGS[0]);
    t.hasStrict(certificates[0], {
      cutoffM,
      trim,
      radiusM,
      radiusDeg,
      margin,
      domain: { up, maxTiltDeg, region, yawDeg },
    });
    for (const [i, { search, objective }] of OTHER_SETTINGS.entries())
      t.hasStrict(certificates[i], { search, objective });
  });
});

t.test("a corridor is ambiguous, with alternatives and a slide", async (t) => {
  const localizer = await open(t, goicp.openMap(planOf(CORRIDOR), PATIENT));
  const result = await localizer.locate(sweepIn(CORRIDOR), { tolerance: "100%" });
  t.equal(result.verdict, "ambiguous");
  hasShape(t, result, FIELDS.RIVALS, "result");
  hasShape(t, goicp.jsonFromResult(result), FIELDS.JSON_RIVALS, "JSON");
  t.equal(result.slides[0].kind, "translation");
});

t.test("a calibration is found, named, saved and loaded", async (t) => {
  const guesses = [];
  const options = { ...PATIENT, ...scenes.RIG_LIMITS, accept: "unique", freeSpace: true };
  const calibration = await goicp.calibrate([scenes.rigCapture()], { ...options, onGuess: (g) => guesses.push(g) });
  hasShape(t, calibration, FIELDS.CALIBRATION, "calibration");
  hasShape(t, guesses, [FIELDS.CALIBRATION.parentFromChild], "the guesses");
  t.hasStrict(calibration, { verdict: "unique", accepted: true });
  const [found, truth] = [calibration.parentFromChild, scenes.PARENT_FROM_CHILD].map(goicp.matrixFromPose);
  isNear(t, found, truth, 0.01, "the transform");

  const record = goicp.recordOf(calibration, { parentFrame: "front", childFrame: "side" });
  hasShape(t, record, FIELDS.CALIBRATION_RECORD, "record");
  const path = join(t.testdir({ "rig.yaml": "earlier" }), "rig.yaml");
  await t.rejects(goicp.saveCalibration(path, record), goicp.InputError);
  await goicp.saveCalibration(path, record, { overwrite: true });
  const { sensors } = await goicp.loadCalibration(path);
  t.hasStrict(sensors, { parentFrame: "front", childFrame: "side" });
  isNear(t, goicp.matrixFromPose(sensors.parentFromChild), found, 1e-6, "the saved transform");
});

t.test("a calibration that is refused says why", async (t) => {
  const { accepted, refusal } = await goicp.calibrate(
    { parent: scenes.FLOOR, child: [scenes.FLOOR] },
    { timeoutS: 0.1 },
  );
  t.equal(accepted, false);
  hasShape(t, refusal, { cause: "string", reason: "string" }, "refusal");
});

t.test("a calibration file that the release wrote loads whole", async (t) => {
  const stored = parse(readFileSync(released("calibration.yaml"), "utf8"));
  const record = await goicp.loadCalibration(released("calibration.yaml"));
  const xyz = ({ x, y, z }) => [x, y, z];
  t.hasStrict(record, {
    verdict: stored.verdict,
    overlap: stored.overlap,
    rmseM: stored.rmse_m,
    uncertainty: { positionM: xyz(stored.uncertainty.position_m), rotationDeg: xyz(stored.uncertainty.rotation_deg) },
    certificate: stored.certificate,
    root: { replaces: stored.root_link.replaces },
  });
  for (const [link, written] of [
    [record.sensors, stored],
    [record.root, stored.root_link],
  ]) {
    t.hasStrict(link, { parentFrame: written.parent_frame, childFrame: written.child_frame });
    t.strictSame(link.parentFromChild.translation, xyz(written.translation_m));
    isNear(t, link.parentFromChild.rotation, goicp.rotationFromQuaternion(written.quaternion), 1e-6, "the rotation");
  }
});
