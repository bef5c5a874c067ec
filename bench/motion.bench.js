// Calibration from motion: two depth cameras back to back, in simulated rooms.
//   npm run bench -- motion [CASE] [ROOMS]
import { calibrateFromMotion } from "../dist/calibration/motion/calibrate-from-motion.js";
import { compose, IDENTITY, separation } from "../dist/core/geometry/pose.js";
import { radFromDeg, rotationFromAxisAngle } from "../dist/core/geometry/rotation.js";
import { bareRoom, furnishedRoom, sparseRoom } from "../dist/dev/simulation/index.js";
import { BACK_TO_BACK, recordStretch, recordSweeps, truthOf, turnAndDrive } from "../test/calibration/moving-rigs.js";
import { figure, median, printTable } from "./support/table.js";

const knocked = { ...IDENTITY, rotation: rotationFromAxisAngle([0, radFromDeg(2), 0]) };

const CASES = {
  "turn-and-drive": {},
  "turn-only": { route: { driveM: 0 } },
  rough: { route: { swayDeg: 1 }, recording: { lateS: 0.04, camera: { noiseAt1mM: 0.004, dropout: 0.1 } } },
  lidar: { lidar: { ...IDENTITY, translation: [0.1, 0, 0.7] } },
  "short-turn": { route: { turnDeg: 60, turnS: 2, driveM: 0 } },
  sparse: { world: (seed) => sparseRoom(seed, 0.3) },
  bare: { world: (seed) => bareRoom(5 + seed / 4, 4) },
  knocked: {
    recording: {
      mounts: { ...BACK_TO_BACK, child: (timeS) => compose(BACK_TO_BACK.child, timeS < 4 ? knocked : IDENTITY) },
    },
  },
};

async function measure(name, rooms) {
  const { world: worldOf = furnishedRoom, route, recording, lidar } = CASES[name];
  const results = [];
  for (let seed = 1; seed <= rooms; seed++) {
    const world = worldOf(seed);
    const way = turnAndDrive(world, seed, route);
    const stretch = recordStretch(world, way, { ...recording, seed });
    if (lidar) stretch.parent = recordSweeps(world, way, lidar, seed);
    results.push(await calibrateFromMotion(stretch, { accept: "fits" }));
  }
  const accepted = results.filter((result) => result.accepted);
  const truth = truthOf({ ...BACK_TO_BACK, ...(lidar && { parent: lidar }) });
  const errors = accepted.map(({ parentFromChild }) => separation(parentFromChild, truth));
  const errorBy = (pick) =>
    errors.length === 0
      ? ""
      : `${figure(1000 * pick(errors.map(({ metres }) => metres)))} mm, ${figure(pick(errors.map(({ degrees }) => degrees)))}°`;
  return {
    Case: name,
    Accepted: `${accepted.length} of ${rooms}`,
    Unique: results.filter(({ verdict }) => verdict === "unique").length,
    "Median error": errorBy(median),
    "Worst error": errorBy((values) => Math.max(...values)),
    Refusals: results.flatMap((result) => (result.accepted ? [] : result.refusal.cause)).join(", "),
    "Median s": figure(median(results.map(({ seconds }) => seconds.total))),
  };
}

const [chosen, rooms = 4] = process.argv.slice(2);
if (chosen && !CASES[chosen])
  throw new Error(`There is no case ${chosen}. There are: ${Object.keys(CASES).join(", ")}.`);
const rows = [];
for (const name of chosen ? [chosen] : Object.keys(CASES)) rows.push(await measure(name, Number(rooms)));
printTable(rows);
