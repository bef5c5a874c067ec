// Whole rigs, simulated and recorded.
//   npm run bench -- rig [simulated | kitchen | vehicles | proof]
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { routesAlong } from "../dist/calibration/rig/graph.js";
import { separation } from "../dist/core/geometry/pose.js";
import { calibrateRig, compose, invert, readCloud } from "../dist/index.js";
import { cameras, TRIO } from "../test/calibration/rig/cameras.js";
import { readScene, rigidPose, sceneFolder } from "./support/scenes.js";
import { figure, median, printTable } from "./support/table.js";

/** The poses and their checks do not wait for the proof. */
const WITHOUT_PROOF = { signal: AbortSignal.abort(), accept: "fits", threads: 1 };

async function inTurn(items, work) {
  const results = [];
  for (const item of items) results.push(await work(item));
  return results;
}

const largest = (values) => Math.max(...values);

function gapsAs(pick, gaps) {
  if (gaps.length === 0) return "none";
  const [metres, degrees] = ["metres", "degrees"].map((key) => pick(gaps.map((gap) => gap[key])));
  return `${figure(1000 * metres)} mm, ${figure(degrees)}°`;
}

/** What the pairs alone would give, each sensor by its shortest route. */
function chainedPoses({ parentFrame, sensors, pairs }) {
  const frames = [parentFrame, ...sensors.map(({ frame }) => frame)];
  const routes = routesAlong(
    pairs
      .filter(({ jointFitShift }) => jointFitShift)
      .map((pair) => ({
        parent: frames.indexOf(pair.parentFrame),
        child: frames.indexOf(pair.childFrame),
        parentFromChild: pair.calibration.parentFromChild,
      })),
  );
  return sensors.map(({ frame }, i) => ({ frame, parentFromChild: routes.get(i + 1).rigFromSensor }));
}

/** Each trial has its captures and, where it is known, the truth by frame. */
async function rowOf(name, trials) {
  const rigs = await inTurn(trials, async ({ captures, truth }) => ({
    ...(await calibrateRig(captures, WITHOUT_PROOF)),
    truth,
  }));
  const accepted = rigs.filter((rig) => rig.accepted);
  const errorsOf = (posesOf) =>
    accepted.flatMap((rig) =>
      rig.truth ? posesOf(rig).map(({ frame, parentFromChild }) => separation(parentFromChild, rig.truth[frame])) : [],
    );
  const errors = errorsOf(({ sensors }) => sensors);
  return {
    Rig: name,
    Accepted: `${accepted.length} of ${rigs.length}`,
    Refusals: [...new Set(rigs.flatMap((rig) => (rig.accepted ? [] : rig.refusal.cause)))].join(", "),
    "Worst loop": gapsAs(
      largest,
      rigs.flatMap(({ loops }) => loops.map(({ error }) => error)),
    ),
    "Median error, chained": gapsAs(median, errorsOf(chainedPoses)),
    "Median error, joint": gapsAs(median, errors),
    "Worst error": gapsAs(largest, errors),
    "Median s": figure(median(rigs.map(({ seconds }) => seconds))),
  };
}

async function simulated() {
  const fan = cameras({ front: 0, left: 25, right: -25, farLeft: 50 });
  const trialsOf = (rig, seeds) => seeds.map((seed) => ({ captures: rig.capture(seed), truth: rig.truth }));
  printTable([
    await rowOf("3 cameras, 18° apart", trialsOf(TRIO, [1, 2])),
    await rowOf("4 cameras, 25° apart", trialsOf(fan, [1, 2])),
  ]);
}

/** One camera's frames stand for a rig: each with the two whose views are most like its own. */
async function kitchen() {
  const scans = (await readScene("kitchen"))?.scans;
  if (!scans) return;
  const apartM = (a, b) =>
    separation(a.mapFromScan, b.mapFromScan, [0, 0, 2]).metres + separation(a.mapFromScan, b.mapFromScan).metres;
  const trios = scans.map((scan) => scans.toSorted((a, b) => apartM(scan, a) - apartM(scan, b)).slice(0, 3));
  const distinct = new Map(
    trios.map((trio) => [
      trio
        .map(({ file }) => file)
        .sort()
        .join(),
      trio,
    ]),
  );
  const trials = [...distinct.values()]
    .filter((_, i) => i % 4 === 0)
    .map((trio) => ({
      captures: Object.fromEntries(trio.map(({ file, points }) => [file, points])),
      truth: Object.fromEntries(
        trio.map(({ file, mapFromScan }) => [file, compose(invert(trio[0].mapFromScan), mapFromScan)]),
      ),
    }));
  printTable([await rowOf("kitchen, 3 frames", trials)]);
}

async function captureOf(folder, files) {
  const read = async ([frame, file]) => [frame, (await readCloud(join(folder, file))).points];
  return Object.fromEntries(await inTurn(Object.entries(files), read));
}

async function openCalib() {
  const folder = sceneFolder("rig-opencalib");
  if (!folder) return undefined;
  const { pairs } = JSON.parse(readFileSync(join(folder, "pairs.json"), "utf8"));
  const truthOf = (side) => rigidPose(pairs.find(({ child }) => child.includes(side)).parent_from_child);
  const captures = await inTurn([0, 1, 2], (i) =>
    captureOf(folder, { top: `scans/top${i}.pcd`, left: `scans/left${i}.pcd`, right: `scans/right${i}.pcd` }),
  );
  return { captures, truth: { left: truthOf("left"), right: truthOf("right") } };
}

async function lidarRig() {
  const folder = sceneFolder("lidar-rig");
  return (
    folder && { captures: await captureOf(folder, { one: "lidar_1.pcd", two: "lidar_2.pcd", three: "lidar_3.pcd" }) }
  );
}

async function vehicles() {
  const [car, van] = [await openCalib(), await lidarRig()];
  const rows = [];
  if (car) {
    rows.push(
      await rowOf(
        "rig-opencalib, 1 capture",
        car.captures.map((captures) => ({ ...car, captures })),
      ),
    );
    rows.push(await rowOf("rig-opencalib, 3 captures", [car]));
  }
  if (van) rows.push(await rowOf("lidar-rig", [van]));
  printTable(rows);
}

async function proof() {
  const trials = {
    "3 cameras": { captures: TRIO.capture(1) },
    "rig-opencalib": await openCalib(),
    "lidar-rig": await lidarRig(),
  };
  const rows = await inTurn(
    Object.entries(trials).filter(([, trial]) => trial),
    async ([name, { captures }]) => {
      const { verdict, pairs, seconds } = await calibrateRig(captures, { accept: "fits", timeoutS: 30, threads: 1 });
      const states = pairs.map(({ calibration }) => calibration.refusal?.cause ?? calibration.verdict);
      return { Rig: name, Verdict: verdict, Pairs: states.join(", "), Seconds: figure(seconds) };
    },
  );
  printTable(rows);
}

const PARTS = { simulated, kitchen, vehicles, proof };
const [chosen] = process.argv.slice(2);
if (chosen && !PARTS[chosen])
  throw new Error(`There is no part ${chosen}. There are: ${Object.keys(PARTS).join(", ")}.`);
for (const part of chosen ? [PARTS[chosen]] : Object.values(PARTS)) await part();
