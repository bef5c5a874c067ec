// Section 6.2: partial scans against a full model, and what the time depends on. Also the authors' demo pair.
import { readCloud } from "../../dist/io/formats/read-cloud.js";
import { gaussian, seededRandom } from "../../dist/core/geometry/random.js";
import { readScene, turnedAtRandom } from "../support/scenes.js";
import { isWithin, paperUnitM } from "./trials.js";

const POSES_PER_SCAN = 100;
/** The paper's defaults, in its unit of length. `epsilon` is per point. */
const DEFAULTS = { sampleSize: 1000, epsilon: 0.001, mapNoise: 0, scanNoise: 0 };
const BASELINE_TRIALS = 100;
const FACTOR_POSES_PER_SCAN = 2;

export async function readModel(name) {
  const scene = await readScene(name);
  if (!scene) return undefined;
  const map = (await readCloud(scene.mapFile)).points;
  return { ...scene, map, unitM: paperUnitM(map) };
}

const withNoise = (points, sigmaM, random) =>
  sigmaM === 0 ? points : points.map((value) => value + sigmaM * gaussian(random));

function trialsOf({ map: cleanMap, scans, unitM, isRight }, posesPerScan, changes = {}) {
  const { sampleSize, epsilon, mapNoise, scanNoise } = { ...DEFAULTS, ...changes };
  const map = withNoise(cleanMap, mapNoise * unitM, seededRandom(0));
  return Array.from({ length: scans.length * posesPerScan }, (_, i) => () => {
    const random = seededRandom(i + 1);
    const { points, mapFromScan } = turnedAtRandom(scans[Math.floor(i / posesPerScan)], "full", random);
    return {
      map,
      scan: withNoise(points, scanNoise * unitM, random),
      options: { objective: "l2", sampleSize, tolerance: epsilon * unitM ** 2 },
      truth: mapFromScan,
      // The paper gives no limit for noisy clouds, so they get that of its section 6.3.
      isRight:
        scanNoise > 0 ? isWithin(mapFromScan, 0.05 * unitM, 5) : (result) => isRight(result.mapFromScan, mapFromScan),
    };
  });
}

export async function* models() {
  for (const [name, published] of [
    ["bunny", "1000/1000, 1.6 / 22.3 s"],
    ["dragon", "1000/1000, 1.5 / 28.9 s"],
  ]) {
    const model = await readModel(name);
    if (model)
      yield {
        name: `6.2 ${name}`,
        published,
        trials: trialsOf(model, POSES_PER_SCAN),
        baselineCount: BASELINE_TRIALS,
      };
  }
}

export async function* factors() {
  const model = await readModel("bunny");
  if (!model) return;
  const row = (name, published, changes, baselineOptions) => ({
    name: `6.2 bunny, ${name}`,
    published,
    trials: trialsOf(model, FACTOR_POSES_PER_SCAN, changes),
    baselineOptions,
  });
  yield row("defaults", "", {});
  yield row("k-d tree", "40 to 50 times slower", {}, { paperDistances: "kdtree" });
  for (const sampleSize of [250, 4000]) yield row(`${sampleSize} points`, "linear in points", { sampleSize });
  for (const noise of [0.01, 0.02]) {
    yield row(`noise ${noise} on both`, "faster with noise", { mapNoise: noise, scanNoise: noise });
  }
  for (const epsilon of [0.0003, 0.0001]) yield row(`ε ${epsilon}`, "slower with less", { epsilon });
  yield row("noise 0.02 on the scan", "level to RMS 0.03", { scanNoise: 0.02 });
  yield row("noise 0.04 on the scan", "over 25 s at RMS 0.04", { scanNoise: 0.04 });
}

export async function* demo() {
  const model = await readModel("goicp-demo");
  if (!model) return;
  const [{ points: scan, mapFromScan }] = model.scans;
  // This pair is scaled already.
  const options = { objective: "l2", sampleSize: DEFAULTS.sampleSize, tolerance: DEFAULTS.epsilon };
  const isRight = (result) => model.isRight(result.mapFromScan, mapFromScan);
  const trials = [() => ({ map: model.map, scan, options, truth: mapFromScan, isRight })];
  yield { name: "goicp-demo", published: "the authors' pose", trials };
}
