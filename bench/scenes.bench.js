// Verdicts and median times on the recorded scenes, each scan turned at random first.
//   npm run bench -- scenes [SCENE] [SEARCH] [default|tight]
import { seededRandom } from "../dist/geometry/random.js";
import { loadMap } from "../dist/index.js";
import { readScene, turnedAtRandom } from "./support/scenes.js";
import { figure, median, printTable } from "./support/table.js";

const TIGHT = { tolerance: "10%" };
const CASES = [
  { scene: "bunny", search: "full" },
  { scene: "dragon", search: "full" },
  { scene: "kitchen", search: "full" },
  { scene: "kitchen", search: "upright" },
  { scene: "office2d", search: "planar" },
  { scene: "campus", search: "upright" },
  { scene: "kitchen", search: "upright", ...TIGHT },
  { scene: "office2d", search: "planar", ...TIGHT },
  { scene: "bunny", search: "full", ...TIGHT },
  { scene: "kitchen", search: "full", every: 4, ...TIGHT },
];

async function measure({ scene: name, every = 1, ...settings }) {
  const scene = await readScene(name);
  if (!scene) return [];
  const localizer = await loadMap(scene.mapFile, { maxTiltDeg: 1, ...settings });
  const random = seededRandom(1);
  const results = [];
  for (const recorded of scene.scans.filter((_, i) => i % every === 0)) {
    const scan = turnedAtRandom(recorded, settings.search, random);
    const result = await localizer.locate(scan.points);
    results.push({ ...result, isRight: scene.isRight(result.mapFromScan, scan.mapFromScan) });
  }
  await localizer.close();
  const count = (holds) => results.filter(holds).length;
  const milliseconds = (stage) => figure(1000 * median(results.map(({ seconds }) => seconds[stage])));
  return {
    Scene: name,
    Search: settings.search,
    Tolerance: settings.tolerance ?? "auto",
    "Deadline (s)": settings.timeoutS ?? 10,
    Scans: results.length,
    Right: count(({ isRight }) => isRight),
    Unique: count(({ verdict }) => verdict === "unique"),
    "Unique, not right": count(({ verdict, isRight }) => verdict === "unique" && !isRight),
    Optimal: count(({ certificate }) => certificate.optimal),
    "Lower / upper": figure(median(results.map(({ certificate }) => certificate.lowerBound / certificate.upperBound))),
    "Pose (ms)": milliseconds("toPose"),
    "Verdict (ms)": milliseconds("toVerdict"),
    "Total (ms)": milliseconds("total"),
  };
}

const rows = [];
for (const each of CASES) {
  const words = [each.scene, each.search, each.tolerance ? "tight" : "default"];
  if (process.argv.slice(2).every((word) => words.includes(word))) rows.push(await measure(each));
}
printTable(rows.flat());
