import { constants } from "node:os";
import { pathToFileURL } from "node:url";
import { InputError, messageOf } from "../../core/errors/input-error.js";
import { seededRandom } from "../../core/geometry/random.js";
import { pointsFromGrid } from "../../core/map/grid.js";
import { FollowReport } from "../../report/follow-report.js";
import { checkReportPath, writeReport } from "../../report/report-file.js";
import { readArguments, USAGE } from "./arguments.js";
import { openLibraryFinder } from "./library-finder.js";
import { openNodeFinder } from "./node-finder.js";
import { DRIFT_DEG_PER_M } from "./robot.js";
import { generateSite } from "./site.js";
import { type Stage, tellFirstFind, tellStory } from "./story.js";

async function runDemo(signal: AbortSignal): Promise<number> {
  const { seed, withoutRos, firstFind, reportPath, help } = readArguments(process.argv.slice(2));
  if (help) {
    console.log(USAGE);
    return 0;
  }
  await checkReportPath(reportPath);
  // A sequence of its own, so that the robot's places owe nothing to the building's.
  const random = seededRandom(-seed - 1);
  const site = generateSite(seed, random);
  const lacking = site.unmappedRooms.map(({ name }) => `the ${name}`).join(" and ");
  console.log(
    `Building ${seed} has ${site.world.rooms.length - 1} rooms. Its map, a grid from SLAM, lacks ${lacking}.`,
  );
  console.log(`The robot has a 2D laser, wheels that drift by ${DRIFT_DEG_PER_M}° a metre, and no idea where it is.`);
  console.log(withoutRos ? "Opening the map with the library, without ROS." : "Starting the ROS 2 node in track mode.");
  const finder = await (withoutRos ? openLibraryFinder : openNodeFinder)(site.grid, signal);

  const report = new FollowReport("The demo", `building ${seed}`);
  const onScan: Stage["onScan"] = (scan, status) => report.add(scan, status, scan.stampS);
  const stage = { site, finder, random, say: console.log, onScan };
  const isRight = await (firstFind ? tellFirstFind : tellStory)(stage).finally(() => finder.close());
  const data = await report.dataIn(pointsFromGrid(site.grid));
  signal.throwIfAborted();
  await writeReport(reportPath, data);
  console.log(`To see the drive, open the report: ${pathToFileURL(reportPath).href}`);
  return isRight ? 0 : 1;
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
