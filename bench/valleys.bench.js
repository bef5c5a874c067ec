// Time to an honest verdict in generated worlds that have no unique answer, seen by a depth camera, with 5 cm maps.
import { seededRandom } from "../dist/core/geometry/random.js";
import { rotate, transpose } from "../dist/core/geometry/rotation.js";
import { Z_AXIS } from "../dist/core/geometry/vector.js";
import { openMap } from "../dist/index.js";
import * as sim from "../dist/dev/simulation/index.js";
import { figure, median, printTable } from "./support/table.js";

const BASE_FROM_CAMERA = sim.cameraMount([0.1, 0, 1], 10);
const UP_IN_CAMERA = rotate(transpose(BASE_FROM_CAMERA.rotation), Z_AXIS);
const VIEWS = 3;
const WORLDS = {
  "Twin rooms": [sim.twinRooms(1)],
  "A bare room": [sim.bareRoom(6, 4)],
  "A bare corridor, 30 m": [sim.bareCorridor(30, 2)],
  "One wall and the floor, 16 m": [sim.wallAndFloor(16, 5)],
  "Scans of another building": [sim.furnishedRoom(1), sim.generateBuilding(7)],
};

const rows = [];
for (const [name, [mapped, seen = mapped]] of Object.entries(WORLDS)) {
  const localizer = await openMap(sim.mapCloud(mapped, 0.05), { up: UP_IN_CAMERA });
  const row = { World: name };
  for (const tolerance of ["auto", "100%"]) {
    const random = seededRandom(1);
    const results = [];
    for (let view = 0; view < VIEWS; view++) {
      const { points } = sim.depthFrame(seen, sim.poseAt(sim.freeStance(seen, random), BASE_FROM_CAMERA), random);
      results.push(await localizer.locate(points, { tolerance }));
    }
    const verdicts = results.map(({ verdict }) => verdict);
    row[`\`tolerance\` ${tolerance}`] = [...new Set(verdicts)]
      .map((kind) => `${verdicts.filter((v) => v === kind).length} ${kind}`)
      .join(", ");
    row[`Median at ${tolerance} (s)`] = figure(median(results.map(({ seconds }) => seconds.toVerdict)));
  }
  await localizer.close();
  rows.push(row);
}
printTable(rows);
