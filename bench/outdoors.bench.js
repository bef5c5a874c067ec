// Streets and roads, with a deadline of 3 s. For each miss it asks whether the finder failed, or the reference is dearer.
//   npm run bench -- outdoors [SCENE] [mapped|partly|prior] [upright|full]
import { separation } from "../dist/core/geometry/pose.js";
import { seededRandom } from "../dist/core/geometry/random.js";
import { centroid } from "../dist/core/geometry/statistics.js";
import { loadMap } from "../dist/index.js";
import { MAPPED } from "./support/hard-worlds.js";
import { readScene, turnedAtRandom } from "./support/scenes.js";
import { figure, median, printTable } from "./support/table.js";

const PARTLY_MAPPED = 0.5;
/** A fix is anywhere within `offM` of the truth along each axis, and the region reaches `halfM` from it. */
const PRIOR = { halfM: 50, offM: 35 };
const CASES = [
  ["street", "mapped", "upright"],
  ["street", "partly", "upright"],
  ["street", "mapped", "full"],
  ["nclt-return", "mapped", "upright"],
  ["road", "mapped", "upright"],
  ["road", "prior", "upright"],
  ["campus", "mapped", "full"],
];

const regionAround = ([x, y], halfM) => [x - halfM, y - halfM, x + halfM, y + halfM];

async function measure(name, scans, search) {
  const scene = await readScene(name);
  if (!scene) return [];
  const localizer = await loadMap(scene.mapFile, { search, maxTiltDeg: 2, timeoutS: 3 });
  const random = seededRandom(1);
  const isWanted = ({ overlap }) =>
    scans === "partly" ? overlap >= PARTLY_MAPPED && overlap < MAPPED : overlap >= MAPPED;
  const tried = [];
  for (const recorded of scene.scans.filter(isWanted)) {
    const { points, mapFromScan } = turnedAtRandom(recorded, search, random);
    const fix = mapFromScan.translation.map((metres) => metres + PRIOR.offM * (2 * random() - 1));
    const result = await localizer.locate(points, scans === "prior" ? { region: regionAround(fix, PRIOR.halfM) } : {});
    const { metres, degrees } = separation(result.mapFromScan, mapFromScan, centroid(points));
    const { position_m: toleranceM, rotation_deg: toleranceDeg } = scene.tolerance;
    const isRight = metres <= 2 * toleranceM && degrees <= 2 * toleranceDeg;
    const nearReference = {
      region: regionAround(mapFromScan.translation, toleranceM),
      guesses: [mapFromScan],
      timeoutS: 0.3,
    };
    const referenceCost = isRight ? 0 : (await localizer.locate(points, nearReference)).certificate.upperBound;
    tried.push({ ...result, isRight, metres, isDearer: referenceCost > result.certificate.upperBound });
  }
  await localizer.close();
  const count = (holds) => tried.filter(holds).length;
  const seconds = (stage) => figure(median(tried.map((each) => each.seconds[stage])));
  return {
    Scene: name,
    Scans: `${tried.length} ${scans === "partly" ? "partly mapped" : scans === "prior" ? "with a prior" : scans}`,
    Search: search,
    Right: count(({ isRight }) => isRight),
    "Within 10 m": count(({ metres }) => metres <= 10),
    "Missed, reference dearer": count(({ isDearer }) => isDearer),
    Accepted: count(({ isRight, verdict }) => isRight && verdict === "unique"),
    "Unique, not right": count(({ isRight, verdict }) => !isRight && verdict === "unique"),
    "Pose (s)": seconds("toPose"),
    "Answer (s)": seconds("toAnswer"),
  };
}

const rows = [];
for (const words of CASES)
  if (process.argv.slice(2).every((word) => words.includes(word))) rows.push(await measure(...words));
printTable(rows.flat());
