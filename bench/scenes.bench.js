// Verdicts and median times on the recorded scenes, each scan turned at random first, beside the peers that PyPI has.
//   npm run bench -- scenes [SCENE] [SEARCH] [default|tight]
import { readCloud } from "../dist/io/formats/read-cloud.js";
import { seededRandom } from "../dist/core/geometry/random.js";
import { loadMap } from "../dist/index.js";
import { registerWith } from "./peers/register.js";
import { readScene, turnedAtRandom } from "./support/scenes.js";
import { figure, median, printTable } from "./support/table.js";

const TIGHT = { tolerance: "10%" };
const CASES = [
  { scene: "bunny", search: "full", peer: ["KISS-Matcher", 0.006] },
  { scene: "dragon", search: "full", peer: ["Open3D", 0.003] },
  { scene: "kitchen", search: "full", peer: ["KISS-Matcher", 0.05] },
  { scene: "kitchen", search: "upright" },
  { scene: "office2d", search: "planar" },
  { scene: "campus", search: "upright", peer: ["Open3D", 1] },
  { scene: "kitchen", search: "upright", ...TIGHT },
  { scene: "office2d", search: "planar", ...TIGHT },
  { scene: "bunny", search: "full", ...TIGHT },
  { scene: "kitchen", search: "full", every: 4, ...TIGHT },
];

/** Peers get the scans as recorded. Each is given with the voxel that suits it best. */
async function measurePeer(scene, [peer, voxelM], answerS) {
  const { points: parent } = await readCloud(scene.mapFile);
  const pairs = scene.scans.map(({ points }) => ({ parent, child: points }));
  const answers = registerWith(peer, pairs, voxelM);
  if (!answers) return {};
  const seconds = median(answers.map((answer) => answer.seconds));
  return {
    Peer: peer,
    "Its right": answers.filter(({ pose }, i) => scene.isRight(pose, scene.scans[i].mapFromScan)).length,
    "Its time (ms)": figure(1000 * seconds),
    "Over our answer": figure(seconds / answerS),
  };
}

async function measure({ scene: name, every = 1, peer, ...settings }) {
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
    "Answer (ms)": milliseconds("toAnswer"),
    "Total (ms)": milliseconds("total"),
    ...(peer && (await measurePeer(scene, peer, median(results.map(({ seconds }) => seconds.toAnswer))))),
  };
}

const rows = [];
for (const each of CASES) {
  const words = [each.scene, each.search, each.tolerance ? "tight" : "default"];
  if (process.argv.slice(2).every((word) => words.includes(word))) rows.push(await measure(each));
}
printTable(rows.flat());
