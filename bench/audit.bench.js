// An outsider's audit of the `rays` objective on the recorded scenes, from the public JSON and the map file alone.
//   npm run bench -- audit [SCENE] [real|crowd]
import { seededRandom } from "../dist/core/geometry/random.js";
import { jsonFromResult, loadMap, readCloud } from "../dist/index.js";
import { auditedMap } from "./support/audit-map.js";
import { audit, coarsePoses, plantedLies } from "./support/audit.js";
import { crowded } from "./support/hard-worlds.js";
import { readScene, turnedAtRandom } from "./support/scenes.js";
import { figure, printTable } from "./support/table.js";

const DEADLINES = [{}, { timeoutS: 0.05 }, { timeoutS: 0.015 }, { timeoutS: 0.005 }];
const CASES = [
  { scene: "office2d", world: "real", search: "planar", count: 6 },
  { scene: "office2d", world: "crowd", search: "planar", count: 4 },
  { scene: "drive-intel", world: "real", search: "planar", count: 6 },
  { scene: "drive-intel", world: "crowd", search: "planar", count: 4 },
  { scene: "kitchen", world: "real", search: "upright", count: 2 },
  { scene: "campus", world: "real", search: "upright", count: 2 },
];

async function measure({ scene: name, world, search, count }) {
  const scene = await readScene(name);
  if (!scene) return [];
  const [cloud, random] = [await readCloud(scene.mapFile), seededRandom(1)];
  const localizer = await loadMap(scene.mapFile, { search, objective: "rays" });
  const [audits, caught] = [[], { lower_bound: 0, rival_lower_bound: 0 }];
  let map;
  for (let i = 0; i < count; i++) {
    const recorded = scene.scans[Math.floor(((i + 0.5) * scene.scans.length) / count)];
    const scan = turnedAtRandom(recorded, search, random);
    const points = world === "crowd" ? crowded(scan.points, 0.3, random) : scan.points;
    const printed = [];
    for (const deadline of DEADLINES) {
      const result = await localizer.locate(points, deadline);
      printed.push(JSON.parse(JSON.stringify(jsonFromResult(result, { audit: true }))));
    }
    map ??= auditedMap(cloud, printed[0].certificate.stray_radius_m);
    const starts = [scan.mapFromScan, ...(search === "planar" ? coarsePoses(map, printed[0]) : [])];
    for (const json of printed) {
      const outcome = audit(map, json, starts);
      if (outcome.refuted.length > 0) console.log(`${name} ${recorded.file}: false ${outcome.refuted.join(" and ")}`);
      audits.push({ ...outcome, json });
    }
    for (const [bound, lie] of Object.entries(plantedLies(map, printed[0])))
      if (audit(map, lie).refuted.includes(bound)) caught[bound]++;
  }
  await localizer.close();
  const refutedCount = audits.filter(({ refuted }) => refuted.length > 0).length;
  if (refutedCount > 0 || Object.values(caught).some((times) => times < count)) process.exitCode = 1;
  const most = (read) => figure(Math.max(...audits.map(read)));
  const nearest = (bound) => most(({ json, cheapest }) => json.certificate[bound] / cheapest[bound]);
  return {
    Scene: name,
    World: world,
    Results: audits.length,
    Undecided: audits.filter(({ json }) => json.verdict === "undecided").length,
    Refuted: refutedCount,
    "Cost error / cutoff²": most(({ costError }) => costError),
    "Lower / cheapest, at most": nearest("lower_bound"),
    "Rival / cheapest, at most": nearest("rival_lower_bound"),
    "False lower caught": `${caught.lower_bound} of ${count}`,
    "False rival caught": `${caught.rival_lower_bound} of ${count}`,
  };
}

const rows = [];
for (const each of CASES)
  if (process.argv.slice(2).every((word) => [each.scene, each.world].includes(word))) rows.push(await measure(each));
printTable(rows.flat());
