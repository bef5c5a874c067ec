import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import t from "tap";
import { loadRememberedPose, saveRememberedPose } from "../../../dist/io/stored/remembered-pose.js";
import { separation } from "../../../dist/core/geometry/pose.js";
import { poseAt } from "../../../dist/dev/simulation/index.js";

const FIXTURE = fileURLToPath(new URL("remembered-pose-1.json", import.meta.url));
const TEXT = readFileSync(FIXTURE, "utf8");
const POSE = await loadRememberedPose(FIXTURE);

const fileWith = (t, text) => join(t.testdir({ "pose.json": text }), "pose.json");

function isFixture(t, pose) {
  t.match(pose, { mapHash: /^9f2c4e0b/, mapFrame: "map", baseFrame: "base_link" });
  const { metres, degrees } = separation(pose.mapFromBase, poseAt({ xM: 12.5, yM: -3.25, yawRad: 2 * Math.asin(0.6) }));
  t.ok(metres === 0 && degrees < 1e-4);
}

t.test("version 1 is read, and written with the same keys", async (t) => {
  isFixture(t, POSE);
  const path = join(t.testdir(), "new/folder/pose.json");
  t.equal(await loadRememberedPose(path), undefined);
  await saveRememberedPose(path, POSE);
  isFixture(t, await loadRememberedPose(path));
  t.strictSame(Object.keys(JSON.parse(readFileSync(path, "utf8"))), Object.keys(JSON.parse(TEXT)));
  t.strictSame(readdirSync(dirname(path)), ["pose.json"]);
});

for (const [what, text, why] of [
  ["is cut short", TEXT.slice(0, 90), /pose\.json: it is damaged: it is not whole JSON/],
  ["lacks a number", TEXT.replace("12.5", "null"), /position_m\.x is not a number/],
  ["lacks its hash", TEXT.replace("map_hash", "hash"), /map_hash is not text/],
  ["has no rotation", TEXT.replace("0.8", "0"), /not a unit quaternion/],
]) {
  t.test(`a file of ours that ${what} is refused, and can be replaced`, async (t) => {
    const path = fileWith(t, text);
    await t.rejects(loadRememberedPose(path), why);
    await saveRememberedPose(path, POSE);
    isFixture(t, await loadRememberedPose(path));
  });
}

for (const [what, text, why] of [
  ["a later version", TEXT.replace('"version": 1', '"version": 2'), /it has version 2, this release reads version 1/],
  ["someone else's JSON", '{"version": 1}', /not a pose file/],
  ["a map's description", "image: map.pgm\n", /not a pose file/],
]) {
  t.test(`${what} is neither used nor replaced`, async (t) => {
    const path = fileWith(t, text);
    await t.rejects(loadRememberedPose(path), why);
    await t.rejects(saveRememberedPose(path, POSE), why);
    t.equal(readFileSync(path, "utf8"), text);
  });
}

t.test("a folder is refused, and a link to an empty file is written through", async (t) => {
  const folder = t.testdir({ "real.json": "", "link.json": t.fixture("symlink", "real.json") });
  await t.rejects(saveRememberedPose(folder, POSE), /not a pose file/);
  await saveRememberedPose(join(folder, "link.json"), POSE);
  t.ok(lstatSync(join(folder, "link.json")).isSymbolicLink());
  isFixture(t, await loadRememberedPose(join(folder, "real.json")));
});
