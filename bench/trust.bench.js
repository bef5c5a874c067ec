// Verdicts against the world: is `unique` the right place in a crowd, in half a map, and off the map?
//   npm run bench -- trust [SCENE] [real|crowd|half]
import { seededRandom } from "../dist/core/geometry/random.js";
import { tryWorld } from "./support/hard-worlds.js";
import { readScene } from "./support/scenes.js";
import { figure, median, printTable } from "./support/table.js";

const CASES = [
  ...["drive-intel", "drive-fr079", "drive-killian"].map((scene) => [scene, "real"]),
  ...["street", "nclt-return"].map((scene) => [scene, "real", { timeoutS: 3 }]),
  ...["drive-intel", "drive-fr079", "drive-killian", "office2d"].map((scene) => [scene, "crowd"]),
  ...["office2d", "kitchen", "campus"].map((scene) => [scene, "half"]),
];

async function measure(name, world, settings) {
  const scene = await readScene(name);
  if (!scene) return [];
  const tried = await tryWorld(scene, world, seededRandom(1), settings);
  const count = (holds) => tried.filter(holds).length;
  const mapped = tried.filter(({ isMapped }) => isMapped);
  const isUnique = ({ result }) => result.verdict === "unique";
  return {
    Scene: name,
    World: world,
    Scans: tried.length,
    Mapped: mapped.length,
    "Mapped, right": count(({ isMapped, isRight }) => isMapped && isRight),
    "Mapped, accepted": count((each) => each.isMapped && each.isRight && isUnique(each)),
    "Wrongly unique": count((each) => each.isElsewhere && isUnique(each)),
    Undecided: count(({ result }) => result.verdict === "undecided"),
    "Mapped, answer (ms)": figure(1000 * median(mapped.map(({ result }) => result.seconds.toAnswer))),
    "Total (ms)": figure(1000 * median(tried.map(({ result }) => result.seconds.total))),
  };
}

const rows = [];
for (const words of CASES)
  if (process.argv.slice(2).every((word) => words.includes(word))) rows.push(await measure(...words));
printTable(rows.flat());
