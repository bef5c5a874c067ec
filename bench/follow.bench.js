// Following a robot, through the real Follower, Seeder and engine. Time is that of the scans, and each search lasts as
// long as it really took.
//   node bench/follow.bench.js [PART]... [RIG or SCENE]... [COUNT]
// COUNT is the wake-ups or splices of each drive, the scans of `standing`, the kidnappings, or else the minutes.
import { drives } from "./follow/drives.js";
import { kidnap } from "./follow/kidnap.js";
import { people } from "./follow/people.js";
import { driveNames } from "./follow/recorded-drive.js";
import { splices } from "./follow/splices.js";
import { standing } from "./follow/standing.js";
import { track } from "./follow/track.js";
import { RIGS } from "./support/sensors.js";
import { printTable } from "./support/table.js";

/** Each gives one row for one of its subjects, and runs on the `usual` ones unless some are named. */
const PARTS = {
  drives: { rowOf: drives, subjects: driveNames() },
  splices: { rowOf: splices, subjects: driveNames() },
  standing: { rowOf: standing, subjects: ["office2d", "kitchen"] },
  people: { rowOf: people, subjects: Object.keys(RIGS), usual: ["laser"] },
  kidnap: { rowOf: kidnap, subjects: Object.keys(RIGS), usual: ["laser", "lidar", "camera-grid", "camera-cloud"] },
  track: { rowOf: track, subjects: Object.keys(RIGS) },
};

const args = process.argv.slice(2);
const count = args.map(Number).find((number) => number > 0);
const names = new Set([...Object.keys(PARTS), ...Object.values(PARTS).flatMap(({ subjects }) => subjects)]);
const unknown = args.find((arg) => !names.has(arg) && !(Number(arg) > 0));
if (unknown !== undefined) {
  console.error(`"${unknown}" is neither a count nor one of: ${[...names].join(", ")}.`);
  process.exit(2);
}

function chosen(all, usual = all) {
  const named = all.filter((name) => args.includes(name));
  return named.length > 0 ? named : usual;
}

for (const part of chosen(Object.keys(PARTS))) {
  const { rowOf, subjects, usual } = PARTS[part];
  console.log(`### ${part}\n`);
  if (subjects.length === 0) console.log("Skipped: set GOICP_DATA to a folder that holds drive-* folders.\n");
  const rows = [];
  for (const subject of chosen(subjects, usual)) rows.push(await rowOf(subject, count));
  printTable(rows.filter(Boolean));
}
