import { constants } from "node:os";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { InputError, messageOf } from "../errors/input-error.js";
import { seededRandom } from "../geometry/random.js";
import { LocateReport } from "../report/locate-report.js";
import { checkReportPath, writeReport } from "../report/report-file.js";
import { generateBuilding, mapCloud } from "../simulation/index.js";
import { openLibraryFinder } from "./library-finder.js";
import { openNodeFinder } from "./node-finder.js";
import { tellStory, UP_IN_CAMERA } from "./story.js";

const MAP_SPACING_M = 0.05;
const DEFAULT_REPORT = "demo-report.html";
const USAGE = `Usage: npm start -- [--seed N] [--without-ros] [--report FILE]
  --seed N       another building, and other places for the robot (default 1)
  --without-ros  use the library in place of the ROS 2 node
  --report FILE  where to write the report (default ${DEFAULT_REPORT})`;

function readArguments(): { seed: number; withoutRos: boolean; reportPath: string; help: boolean } {
  try {
    const { values } = parseArgs({
      options: {
        seed: { type: "string", default: "1" },
        "without-ros": { type: "boolean", default: false },
        report: { type: "string", default: DEFAULT_REPORT },
        help: { type: "boolean", short: "h", default: false },
      },
    });
    if (!/^\d{1,9}$/.test(values.seed)) throw new Error(`--seed takes 1 to 9 digits, not "${values.seed}"`);
    return {
      seed: Number(values.seed),
      withoutRos: values["without-ros"],
      reportPath: values.report,
      help: values.help,
    };
  } catch (error) {
    throw new InputError(`${messageOf(error)}\n${USAGE}`);
  }
}

async function runDemo(signal: AbortSignal): Promise<number> {
  const { seed, withoutRos, reportPath, help } = readArguments();
  if (help) {
    console.log(USAGE);
    return 0;
  }
  await checkReportPath(reportPath);
  const world = generateBuilding(seed);
  const map = mapCloud(world, MAP_SPACING_M);
  console.log(
    `Building ${seed} has ${world.rooms.length - 1} rooms and a corridor. Its map has ${map.length / 3} points.`,
  );
  console.log("The robot has a noisy depth camera and knows which way is up. Every search covers the whole map.");
  console.log(withoutRos ? "Opening the map with the library, without ROS." : "Starting the ROS 2 node.");
  const startedMs = performance.now();
  const finder = await (withoutRos ? openLibraryFinder : openNodeFinder)(map, UP_IN_CAMERA, signal);
  console.log(`The map is ready after ${((performance.now() - startedMs) / 1000).toFixed(1)} s.`);

  const report = new LocateReport(`building ${seed}`);
  // The robot's own sequence, so that its places owe nothing to the building's.
  const stage = { world, finder, random: seededRandom(-seed - 1), say: console.log, onView: report.add.bind(report) };
  const isFound = await tellStory(stage).finally(() => finder.close());
  const data = await report.dataIn(map);
  signal.throwIfAborted();
  await writeReport(reportPath, data);
  console.log(`\nTo see every view on the map, open the report: ${pathToFileURL(reportPath).href}`);
  return isFound ? 0 : 1;
}

const stop = new AbortController();
for (const name of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(name, () => stop.abort(name));
process.stdout.on("error", () => stop.abort("SIGPIPE"));

const status = await runDemo(stop.signal).catch((error: unknown) => {
  if (stop.signal.aborted) return 128 + constants.signals[stop.signal.reason as NodeJS.Signals];
  console.error(messageOf(error));
  return error instanceof InputError ? 2 : 1;
});
process.stdout.write("", () => process.exit(status));
