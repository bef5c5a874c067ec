// Calibration on recorded and simulated rigs.
//   npm run bench -- calibration [speed | accuracy | proof [SCENE] | apart [COUNT] | simulated | lasers | lidar | landmarks]
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { separation } from "../dist/core/geometry/pose.js";
import { randomRotation, seededRandom } from "../dist/core/geometry/random.js";
import { calibrate, compose, invert, readCloud, transformPoints } from "../dist/index.js";
import {
  cameraRig,
  captureWithoutCommonView,
  landmarkScene,
  laserCapture,
  roomCapture,
} from "../test/calibration/rigs.js";
import { registerWith } from "./peers/register.js";
import { rigidPose, sceneFolder } from "./support/scenes.js";
import { figure, median, printTable } from "./support/table.js";

/** The transform and its checks do not wait for the proof. */
const WITHOUT_PROOF = { timeoutS: 0.01, accept: "fits" };

const share = (items, holds) => `${items.filter(holds).length} of ${items.length}`;
const turnOf = (random) => ({ rotation: randomRotation(random), translation: [0, 0, 0] });
const worst = (errors, key) => Math.max(...errors.map((error) => error[key]));
const middle = (items, read) => figure(median(items.map(read)));

async function inTurn(items, work) {
  const results = [];
  for (const item of items) results.push(await work(item));
  return results;
}

async function recordedPairs(scene = "kitchen") {
  const folder = sceneFolder(scene);
  if (!folder) return [];
  const { tolerance, pairs } = JSON.parse(readFileSync(join(folder, "pairs.json"), "utf8"));
  const random = seededRandom(1);
  return inTurn(pairs, async (pair) => {
    const [parent, child] = await inTurn([pair.parent, pair.child], (file) => readCloud(join(folder, file)));
    const turn = turnOf(random);
    const errorOf = (pose) => {
      const error = separation(pose, compose(rigidPose(pair.parent_from_child), invert(turn)));
      return { ...error, isRight: error.metres <= tolerance.position_m && error.degrees <= tolerance.rotation_deg };
    };
    return { parent: parent.points, child: transformPoints(turn, child.points), errorOf };
  });
}

function accuracyOf(pairs, poses) {
  const errors = poses.map((pose, i) => pairs[i].errorOf(pose));
  return {
    Right: share(errors, ({ isRight }) => isRight),
    "Median error": `${middle(errors, ({ metres }) => metres)} m, ${middle(errors, ({ degrees }) => degrees)}°`,
  };
}

/** Throwing from `onGuess` ends the calibration there. */
function firstGuess(pair) {
  const beganMs = performance.now();
  const onGuess = (pose) => {
    throw { pose, seconds: (performance.now() - beganMs) / 1000 };
  };
  return calibrate(pair, { onGuess }).catch((thrown) => (thrown.pose ? thrown : Promise.reject(thrown)));
}

async function speed() {
  const pairs = await recordedPairs();
  if (pairs.length === 0) return;
  const row = (method, answers) => ({
    Method: method,
    ...accuracyOf(
      pairs,
      answers.map(({ pose }) => pose),
    ),
    "Median s to the pose": middle(answers, ({ seconds }) => seconds),
    "First pair, s": figure(answers[0].seconds),
  });
  const ours = await inTurn(pairs, firstGuess);
  const theirs = registerWith("Open3D", pairs, 0.05);
  printTable([row("calibrate, first guess", ours), ...(theirs ? [row("Open3D", theirs)] : [])]);
}

async function accuracy() {
  const pairs = await recordedPairs();
  if (pairs.length === 0) return;
  const results = await inTurn(pairs, (pair) => calibrate(pair, WITHOUT_PROOF));
  const poses = results.map(({ parentFromChild }) => parentFromChild);
  printTable([{ ...accuracyOf(pairs, poses), "Passed the checks": share(results, ({ accepted }) => accepted) }]);
}

async function proof(scene = "kitchen") {
  const pairs = await recordedPairs(scene);
  if (pairs.length === 0) return;
  const timeoutS = scene === "kitchen" ? 10 : 30;
  const results = await inTurn(pairs, async (pair) => ({
    ...(await calibrate(pair, { timeoutS, accept: "fits" })),
    pair,
  }));
  const unique = results.filter(({ verdict }) => verdict === "unique");
  printTable([
    {
      Right: share(results, ({ pair, parentFromChild }) => pair.errorOf(parentFromChild).isRight),
      Accepted: share(results, ({ accepted }) => accepted),
      [`Unique within ${timeoutS} s`]: `${unique.length} of ${results.length}`,
      "Wrongly unique": unique.filter(({ pair, parentFromChild }) => !pair.errorOf(parentFromChild).isRight).length,
      Ambiguous: results.filter(({ verdict }) => verdict === "ambiguous").length,
      "Seconds to each proof": unique.map(({ seconds }) => figure(seconds.toVerdict)).join(", "),
    },
  ]);
}

/** Rigs without a common view, in rooms that the checks were not chosen on. */
async function apart(count = 50) {
  const seeds = Array.from({ length: count }, (_, i) => 1000 + i);
  const results = await inTurn(seeds, (seed) =>
    calibrate(captureWithoutCommonView(seed), { timeoutS: [1, 3, 10, 30][seed % 4], accept: "fits" }),
  );
  const causes = results.map(({ accepted, refusal }) => (accepted ? "Accepted" : refusal.cause));
  const counts = [...new Set(["Accepted", ...causes])].map((cause) => [
    cause,
    causes.filter((other) => other === cause).length,
  ]);
  printTable([Object.fromEntries(counts)]);
}

async function lasers() {
  const rows = await inTurn([270, 220, 170], async (horizontalFovDeg) => {
    const captures = Array.from({ length: 20 }, (_, i) =>
      laserCapture(100 + i, { horizontalFovDeg, isUpsideDown: i % 2 === 1 }),
    );
    const results = await inTurn(captures, (capture) => calibrate(capture, { accept: "fits" }));
    const errors = results.flatMap(({ accepted, parentFromChild }, i) =>
      accepted ? [separation(parentFromChild, captures[i].parentFromChild)] : [],
    );
    const worstError = `${figure(1000 * worst(errors, "metres"))} mm, ${figure(worst(errors, "degrees"))}°`;
    return {
      "Each sees": `${horizontalFovDeg}°`,
      Accepted: share(results, ({ accepted }) => accepted),
      "Worst error": errors.length > 0 ? worstError : "",
    };
  });
  printTable(rows);
}

async function simulated() {
  const cases = [
    [30, 160, 120],
    [45, 160, 120],
    [45, 640, 480],
  ];
  const rows = await inTurn(cases, async ([yawDeg, width, height]) => {
    const rig = cameraRig(yawDeg);
    const results = await inTurn([1, 2, 3, 4, 5, 6, 7, 8], (seed) =>
      calibrate(roomCapture(seed, rig, { width, height }), WITHOUT_PROOF),
    );
    const accepted = results.filter((result) => result.accepted);
    const errors = accepted.map(({ parentFromChild }) => separation(parentFromChild, rig.parentFromChild));
    return {
      "Cameras apart": `${yawDeg}°`,
      Frame: `${width} x ${height}`,
      "Median overlap": middle(accepted, ({ overlap }) => overlap),
      "Passed the checks": `${accepted.length} of ${results.length}`,
      "Median error": `${middle(errors, ({ metres }) => 1000 * metres)} mm, ${middle(errors, ({ degrees }) => degrees)}°`,
      "Worst error": `${figure(1000 * worst(errors, "metres"))} mm, ${figure(worst(errors, "degrees"))}°`,
    };
  });
  printTable(rows);
}

async function lidar() {
  const folder = sceneFolder("lidar-rig");
  if (!folder) return;
  const clouds = await inTurn([1, 2, 3], async (i) => (await readCloud(join(folder, `lidar_${i}.pcd`))).points);
  const random = seededRandom(1);
  const rows = [];
  const firsts = await inTurn(["1-2", "1-3", "2-3"], async (name) => {
    const [parent, child] = name.split("-").map((i) => clouds[i - 1]);
    const answers = await inTurn(
      Array.from({ length: 10 }, () => turnOf(random)),
      async (turn) => {
        const result = await calibrate({ parent, child: transformPoints(turn, child) }, WITHOUT_PROOF);
        return { accepted: result.accepted, pose: compose(result.parentFromChild, turn) };
      },
    );
    const apart = answers.flatMap((a) => answers.map((b) => separation(a.pose, b.pose)));
    rows.push({
      Pair: name,
      "Passed the checks": share(answers, ({ accepted }) => accepted),
      "Farthest two answers": `${figure(worst(apart, "metres"))} m, ${figure(worst(apart, "degrees"))}°`,
    });
    return answers[0].pose;
  });
  printTable(rows);
  const { metres, degrees } = separation(compose(firsts[0], firsts[2]), firsts[1]);
  console.log(`The loop 1-2-3 closes to ${figure(metres)} m and ${figure(degrees)}°.\n`);
}

async function landmarks() {
  const scenes = [1, 2, 3].map((seed) => landmarkScene(seed));
  const rows = await inTurn(["corners", "onTheFloor"], async (kind) => {
    const results = await inTurn(scenes, (scene) => calibrate({ parent: scene.parent, child: scene[kind] }));
    const errors = results.map(({ parentFromChild }, i) => separation(parentFromChild, scenes[i].parentFromChild));
    return {
      "12 points": kind,
      Verdicts: results.map(({ verdict }) => verdict).join(", "),
      "Worst error": `${figure(worst(errors, "metres"))} m, ${figure(worst(errors, "degrees"))}°`,
      "Median s to the verdict": middle(results, ({ seconds }) => seconds.toVerdict),
    };
  });
  printTable(rows);
}

const PARTS = { speed, accuracy, proof, apart, simulated, lasers, lidar, landmarks };
const [chosen, argument] = process.argv.slice(2);
if (chosen && !PARTS[chosen])
  throw new Error(`There is no part ${chosen}. There are: ${Object.keys(PARTS).join(", ")}.`);
for (const part of chosen ? [PARTS[chosen]] : Object.values(PARTS)) await part(argument);
