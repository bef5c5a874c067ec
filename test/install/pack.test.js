import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { CHECKOUT } from "../../dist/dev/setup/cache.js";
import { checkContents, checkFollow, checkImport, checkLocate, emptyFolder, projectWith, runIn } from "./consumer.js";

const packed = emptyFolder(t);
// Without scripts, since other tests are reading dist/. The install from git covers the prepare script.
const listing = await runIn(CHECKOUT, "npm", "pack", "--ignore-scripts", "--json", "--pack-destination", packed);
const project = await projectWith(t, join(packed, Object.values(JSON.parse(listing))[0].filename));

t.test("npx goicp locate works", (t) => checkLocate(t, project));

t.test("npx goicp follow works", (t) => checkFollow(t, project));

t.test("it holds all that it imports, and nothing of dist/dev", async (t) => checkContents(t, project));

t.test("example 1 finds the scan", (t) => checkImport(t, project));

t.test("example 2 reports progress, and answers when it is cancelled", async (t) => {
  const output = await runIn(project, "node", "2-watch-and-cancel.js");
  t.match(output, /^[\d.]+ s: the best pose is [\d.]+ mm off/);
  t.match(output, /\nStopped at [12]?\d\.\d mm: \w+, optimal: false\n$/);
});

t.test("example 3 finds the transform between its sensors", async (t) => {
  t.match(await runIn(project, "node", "3-calibrate.js"), /^The child is at 0\.30, -0\.20, 0\.10 /);
});

t.test("example 4 tracks its robot, before and after it is carried away", async (t) => {
  const found = (await runIn(project, "node", "4-follow.js")).match(/^The robot is .*/gm);
  t.match(found, [/ 0\.0[01] m from/, / 0\.0[01] m from/]);
});

t.test("a map that is never closed lets the process end, but not during a search", async (t) => {
  const script = `
    import { openMap } from "goicp-localizer";
    import { poseAt, roomMap, scanFrom } from "./scene.js";
    globalThis.unused = await openMap(roomMap(), { threads: 2 });
    globalThis.used = await openMap(roomMap(), { threads: 2, up: [0, 0, 1], timeoutS: 120 });
    used.locate(scanFrom(poseAt([0, 0, 1], 0))).then(({ verdict }) => console.log(verdict));`;
  writeFileSync(join(project, "unclosed.js"), script);
  t.equal(await runIn(project, "node", "unclosed.js"), "unique\n");
});

t.test("the index is the only way in, and has every name that was released", async (t) => {
  const script = `
    console.log(...Object.keys(await import("goicp-localizer")));
    await import("goicp-localizer/dist/index.js").catch(({ code }) => console.log(code));`;
  const [names, deepImport] = (await runIn(project, "node", "--input-type=module", "-e", script)).split("\n");
  t.strictSame(names.split(" "), [
    ...["DEFAULT_SETTINGS", "Follower", "InputError", "RAY", "calibrate", "calibrateFromMotion", "calibrateRig"],
    ...["compose", "invert", "jsonFromResult", "loadCalibration", "loadMap", "loadRigCalibration"],
    ...["matrixFromPose", "openMap", "poseFromMatrix", "quaternionFromRotation"],
    ...["readCloud", "recordOf", "rigRecordOf", "rotationFromQuaternion", "saveCalibration", "transformPoints"],
  ]);
  t.equal(deepImport, "ERR_PACKAGE_PATH_NOT_EXPORTED");
});

t.test("the types compile for a strict user of Node, without the DOM's or any skipped check", async (t) => {
  cpSync(new URL("./strict-user.ts", import.meta.url), join(project, "strict-user.ts"));
  const tsc = [
    ...[join(CHECKOUT, "node_modules/typescript/bin/tsc"), "strict-user.ts", "--noEmit", "--module", "nodenext"],
    ...["--lib", "es2022", "--types", "node", "--typeRoots", join(CHECKOUT, "node_modules/@types")],
    ...["--strict", "--exactOptionalPropertyTypes", "--noUncheckedIndexedAccess", "--verbatimModuleSyntax"],
  ];
  t.equal(await runIn(project, "node", ...tsc), "");
});
