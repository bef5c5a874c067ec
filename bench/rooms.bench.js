// Generated rooms that are mostly bare wall, where a depth camera's proof in all of SE(3) is dearest.
//   npm run bench -- rooms [full|upright]
import { separation } from "../dist/core/geometry/pose.js";
import { gaussian, seededRandom } from "../dist/core/geometry/random.js";
import { rotate, transpose } from "../dist/core/geometry/rotation.js";
import { Z_AXIS } from "../dist/core/geometry/vector.js";
import { openMap } from "../dist/index.js";
import * as sim from "../dist/dev/simulation/index.js";
import { figure, median, printTable } from "./support/table.js";

const BASE_FROM_CAMERA = sim.cameraMount([0.1, 0, 1.2], 15);
const UP_IN_CAMERA = rotate(transpose(BASE_FROM_CAMERA.rotation), Z_AXIS);
/** A real map is rough, and a real camera reads every depth a little too long. */
const FLAWS = { mapNoiseM: 0.008, depthScale: 1.02 };
const SEEDS = [1, 2, 3];
const VIEWS = 5;

async function measure(search, keptShare) {
  const results = [];
  for (const seed of SEEDS) {
    const random = seededRandom(seed);
    const world = sim.sparseRoom(seed, keptShare);
    const rough = sim.mapCloud(world, 0.025).map((metres) => metres + FLAWS.mapNoiseM * gaussian(random));
    const localizer = await openMap(rough, search === "upright" ? { up: UP_IN_CAMERA } : {});
    for (let view = 0; view < VIEWS; view++) {
      const mapFromScan = sim.poseAt(sim.freeStance(world, random), BASE_FROM_CAMERA);
      const result = await localizer.locate(sim.depthFrame(world, mapFromScan, random).points, {
        scanScale: FLAWS.depthScale,
      });
      results.push({ ...result, isRight: separation(result.mapFromScan, mapFromScan).metres < 0.2 });
    }
    await localizer.close();
  }
  const having = (verdict) => results.filter((result) => result.verdict === verdict);
  const seconds = (verdict) => figure(median(having(verdict).map((result) => result.seconds.toVerdict)));
  return {
    Search: search,
    Furniture: `${100 * keptShare}%`,
    Unique: having("unique").length,
    "Unique, not right": having("unique").filter(({ isRight }) => !isRight).length,
    "To unique (s)": seconds("unique"),
    Ambiguous: having("ambiguous").length,
    "To ambiguous (s)": seconds("ambiguous"),
    Undecided: having("undecided").length,
  };
}

const rows = [];
for (const search of ["full", "upright"].filter((each) => each === (process.argv[2] ?? each)))
  for (const keptShare of [1, 0.4]) rows.push(await measure(search, keptShare));
printTable(rows);
