// Sections 6.3 and 6.4: scan against scan with trimming, depth frames in a room, and a small object in a frame.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compose, invert } from "../../dist/core/geometry/pose.js";
import { seededRandom } from "../../dist/core/geometry/random.js";
import { centroid, pickPoints, spreadIndices } from "../../dist/core/geometry/statistics.js";
import { eigenpairs } from "../../dist/core/geometry/symmetric-matrix.js";
import { distance, pointAt, subtract } from "../../dist/core/geometry/vector.js";
import { openMap } from "../../dist/index.js";
import { rigidPose, turnedAtRandom } from "../support/scenes.js";
import { readModel } from "./models.js";
import { isWithin, paperUnitM } from "./trials.js";

/** Where points are left without a match, the fast solver goes on scouting for two fifths of its deadline. */
const FAST_TIMEOUT_S = 20;
const EPSILON = 0.001;
/** The paper's for a room, in section 6.4. */
const ROOM_EPSILON = 0.0001;
const POSES_PER_PAIR = 20;
/** In the paper's unit: about two point spacings of the Stanford scans. */
const OVERLAP_DISTANCE = 0.02;
const OBJECT_POINTS = 100;
const OBJECT_COUNT = 20;
/** A frame is thinned first, so that a patch is a twentieth of it. */
const THINNED_POINTS = 2000;
const TRIED_PATCHES = 50;

/** `child` as a scan whose map is `parent`. */
const seenFrom = (parent, child) => ({
  points: child.points,
  mapFromScan: compose(invert(parent.mapFromScan), child.mapFromScan),
});

async function distancesTo(parent, scans, reachM) {
  const localizer = await openMap(parent.points, { threads: 1, singleUse: true });
  const distances = scans.map(({ points, mapFromScan }) => localizer.distancesAt(points, mapFromScan, reachM));
  await localizer.close();
  return distances;
}

const shareUnder = (values, limit) => values.filter((value) => value < limit).length / values.length;

/** The paper picks the trim by eye, in tenths. Here it is the share without overlap, rounded up to a tenth. */
function pairTrial(map, scan, overlapShare, seed, { limitM, epsilon = EPSILON } = {}) {
  const { points, mapFromScan } = turnedAtRandom(scan, "full", seededRandom(seed));
  const unitM = paperUnitM(map);
  const options = {
    objective: "trimmed",
    trim: Math.ceil(10 * (1 - overlapShare)) / 10,
    sampleSize: 1000,
    tolerance: epsilon * unitM ** 2,
    minInlierFraction: 0.4,
  };
  return { map, scan: points, options, truth: mapFromScan, isRight: isWithin(mapFromScan, limitM ?? 0.05 * unitM, 5) };
}

export async function* overlap() {
  for (const [name, published] of [
    ["bunny", "200/200, 0.65 / 10.7 s"],
    ["dragon", "200/200, 5.9 / 72.4 s"],
  ]) {
    const model = await readModel(name);
    if (!model) continue;
    const [parent, ...others] = model.scans;
    const scans = others.map((child) => seenFrom(parent, child));
    const limitM = OVERLAP_DISTANCE * model.unitM;
    const shares = (await distancesTo(parent, scans, 2 * limitM)).map((distances) => shareUnder(distances, limitM));
    for (const [i, share] of shares.entries()) {
      if (share < 0.5 || share > 0.95) continue;
      const trials = Array.from(
        { length: POSES_PER_PAIR },
        (_, seed) => () => pairTrial(parent.points, scans[i], share, seed),
      );
      yield {
        name: `6.3 ${name}, ${Math.round(100 * share)}% overlap`,
        published,
        trials,
        fastTimeoutS: FAST_TIMEOUT_S,
      };
    }
  }
  const kitchen = await readModel("kitchen");
  if (!kitchen) return;
  const { pairs, tolerance } = JSON.parse(readFileSync(join(kitchen.folder, "pairs.json"), "utf8"));
  const pointsOf = (file) => kitchen.scans.find((scan) => scan.file === file).points;
  for (const epsilon of [EPSILON, ROOM_EPSILON]) {
    const trials = pairs.map((pair, seed) => () => {
      const scan = { points: pointsOf(pair.child), mapFromScan: rigidPose(pair.parent_from_child) };
      return pairTrial(pointsOf(pair.parent), scan, pair.overlap, seed, { limitM: tolerance.position_m, epsilon });
    });
    const published = epsilon === EPSILON ? "200/200, 14 / 107 s" : "";
    yield { name: `6.3 kitchen, ε ${epsilon}`, published, trials, fastTimeoutS: FAST_TIMEOUT_S };
  }
}

export async function* cameras() {
  const kitchen = await readModel("kitchen");
  if (!kitchen) return;
  const options = { objective: "l2", sampleSize: 500, tolerance: ROOM_EPSILON * kitchen.unitM ** 2 };
  const trials = kitchen.scans.map((scan, seed) => () => {
    const { points, mapFromScan } = turnedAtRandom(scan, "full", seededRandom(seed));
    return { map: kitchen.map, scan: points, options, truth: mapFromScan, isRight: isWithin(mapFromScan, 0.1, 5) };
  });
  yield { name: "6.4 kitchen, frames in the map", published: "100/100, 32 / 178 s", trials };
}

/** The least spread of the points in any direction. A piece of wall has none, and would fit anywhere on that wall. */
function thickness(points) {
  const middle = centroid(points);
  const scatter = new Float64Array(9);
  for (let i = 0; i < points.length / 3; i++) {
    const offset = subtract(pointAt(points, i), middle);
    for (let k = 0; k < 9; k++) scatter[k] += offset[k % 3] * offset[Math.floor(k / 3)];
  }
  return eigenpairs(scatter)[0].value;
}

/** Of the patches of neighbouring points that the other frame sees nine tenths of, the thickest. */
function cutObject(points, distancesM) {
  const indices = [...spreadIndices(distancesM.length, THINNED_POINTS)];
  const apart = new Float64Array(distancesM.length);
  let best = { thickness: -1 };
  for (let seed = 0; seed < indices.length; seed += THINNED_POINTS / TRIED_PATCHES) {
    for (const i of indices) apart[i] = distance(pointAt(points, i), pointAt(points, indices[seed]));
    const patch = indices.toSorted((a, b) => apart[a] - apart[b]).slice(0, OBJECT_POINTS);
    if (patch.filter((i) => distancesM[i] < 0.05).length < 0.9 * OBJECT_POINTS) continue;
    const cut = pickPoints(points, patch);
    if (thickness(cut) > best.thickness) best = { cut, thickness: thickness(cut) };
  }
  return best.cut;
}

export async function* object() {
  const kitchen = await readModel("kitchen");
  if (!kitchen) return;
  const trials = Array.from({ length: OBJECT_COUNT }, (_, i) => async () => {
    const [frame, source] = kitchen.scans.slice(Math.floor((i * kitchen.scans.length) / OBJECT_COUNT));
    const scan = seenFrom(frame, source);
    const cut = cutObject(scan.points, (await distancesTo(frame, [scan], 1))[0]);
    const { points, mapFromScan } = turnedAtRandom({ ...scan, points: cut }, "full", seededRandom(i));
    const tolerance = 0.00003 * paperUnitM(frame.points) ** 2;
    const options = { objective: "trimmed", trim: 0.1, tolerance };
    const isRight = isWithin(mapFromScan, 0.1, 5, centroid(points));
    return { map: frame.points, scan: points, options, truth: mapFromScan, isRight };
  });
  yield { name: "6.4 kitchen, 100-point object", published: "1/1, 42 s", trials, fastTimeoutS: FAST_TIMEOUT_S };
}
