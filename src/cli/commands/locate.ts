import { access } from "node:fs/promises";
import { counted } from "../../core/certificate/figures.js";
import { jsonFromResult } from "../../core/certificate/json.js";
import type { BoundsAt } from "../../core/certificate/result.js";
import { namingFile } from "../../core/errors/file-error.js";
import { InputError, messageOf } from "../../core/errors/input-error.js";
import { NS_PER_S, secondsFromNs } from "../../io/formats/bag/stamp.js";
import { compose, matrixFromPose } from "../../core/geometry/pose.js";
import { LocateReport } from "../../report/locate-report.js";
import { type Command, EXIT, type Flag, type Invocation } from "../command.js";
import { IdleFlags, namesOf, SEARCH_FLAG_NEEDS } from "../idle-flags.js";
import { loadMapAloud, reportBadFile } from "../input-files.js";
import { interruptibly } from "../interrupt.js";
import { BAG_FLAGS, strideOf } from "../locate/bag-scans.js";
import { asSeenIn, hasHeightFlags, HEIGHT_FLAGS, HEIGHT_FLAGS_NEED, heightBandOf } from "../locate/flat-view.js";
import { guessesFor, type Located } from "../locate/guesses.js";
import { Maps } from "../locate/maps.js";
import { scansOf } from "../locate/scan-queue.js";
import type { BadScan, Scan } from "../locate/scan.js";
import { checkReportFlag, REPORT_FLAG, writeReportAloud } from "../report-flag.js";
import { describeProgress, describeResult } from "../result-text.js";
import { Trajectory } from "../trajectory.js";

const needing = (flags: readonly Flag[], need: string): object =>
  Object.fromEntries(namesOf(flags).map((name) => [name, need]));
const FLAG_NEEDS = {
  ...SEARCH_FLAG_NEEDS,
  ...needing(HEIGHT_FLAGS, HEIGHT_FLAGS_NEED),
  ...needing(BAG_FLAGS, "a bag"),
};
const CUT =
  "The map is flat, so the scan was cut to a band of heights: check --min-height-m, --max-height-m and --up. ";

function search(
  { maps, idle }: { maps: Maps; idle: IdleFlags },
  scan: Scan,
  last: Located | undefined,
  signal: AbortSignal,
  invocation: Invocation,
): Promise<Located> {
  const onProgress = (bounds: BoundsAt): void =>
    invocation.terminal.status(`${describeProgress(bounds)}  ${scan.name}`);
  return namingFile(scan.name, async () => {
    const localizer = await maps.for(scan);
    const { points, settings, isCut } = asSeenIn(localizer.map, scan, invocation);
    const [guesses, traceRays] = [guessesFor(scan, last), invocation.flags.has(REPORT_FLAG.name)];
    const result = await localizer.locate(points, { ...settings, guesses, traceRays, signal, onProgress });
    idle.note(namesOf(HEIGHT_FLAGS), isCut || localizer !== maps.whole);
    idle.note(namesOf(BAG_FLAGS), scan.recording !== undefined);
    idle.noteSearch(result.certificate, invocation);
    const isUnasked = isCut && !scan.recording && !hasHeightFlags(invocation) && result.verdict !== "unique";
    return { scan: { ...scan, points }, result: isUnasked ? { ...result, reason: CUT + result.reason } : result };
  });
}

/** `index` stands in for the stamp of a scan from a file. */
async function printResult(
  { scan, result }: Located,
  index: number,
  trajectory: Trajectory | undefined,
  { flags, terminal }: Invocation,
): Promise<void> {
  const { name, recording } = scan;
  const scanFromBase = flags.get("--base-frame-id") ? recording?.scanFromBase : undefined;
  const mapFromBase = scanFromBase && compose(result.mapFromScan, scanFromBase);
  if (flags.has("--json")) {
    terminal.printJson({
      scan: name,
      ...(recording && { topic: recording.topic, frame_id: recording.frame, stamp: secondsFromNs(recording.stampNs) }),
      ...jsonFromResult(result, { audit: flags.has("--audit") }),
      ...(mapFromBase && { map_from_base: matrixFromPose(mapFromBase) }),
    });
  } else terminal.print(`${describeResult(name, result, terminal)}\n`);
  if (result.verdict !== "unique") return;
  await trajectory?.extend(recording?.stampNs ?? BigInt(index) * NS_PER_S, mapFromBase ?? result.mapFromScan);
}

function summarise(outcomes: readonly string[]): string {
  const tally = [...new Set(outcomes)].map((kind) => `${outcomes.filter((other) => other === kind).length} ${kind}`);
  return `${counted(outcomes.length, "scan")}: ${tally.join(", ")}`;
}

async function run(invocation: Invocation): Promise<number> {
  const { operands, flags, settings, terminal } = invocation;
  const [mapPath, ...waiting] = operands;
  if (flags.has("--audit") && !flags.has("--json"))
    throw new InputError("--audit adds to the JSON, so it needs --json.");
  strideOf(invocation);
  heightBandOf(invocation);
  await namingFile(mapPath, () => access(mapPath));
  await checkReportFlag(invocation, ["--tum"]);
  const report = flags.has(REPORT_FLAG.name) ? new LocateReport(mapPath, settings) : undefined;

  const outcomes: string[] = [];
  const fail = ({ name, error }: BadScan): undefined => {
    reportBadFile(error, { scan: name }, invocation);
    report?.addFailure(name, messageOf(error));
    outcomes.push("failed");
  };
  const scans = scansOf(waiting, invocation);
  const nextScan = async (): Promise<Scan | undefined> => {
    for (let { value } = await scans.next(); value; { value } = await scans.next()) {
      if ("points" in value) return value;
      fail(value);
    }
    return undefined;
  };

  // The first scan is read before the map, so that a mistyped name does not wait for the tables.
  let scan = await nextScan();
  if (!scan && report) terminal.warn("No scan could be read, so no report was written.");
  if (!scan) return EXIT.badInput;
  const [maps, idle] = [new Maps(await loadMapAloud(mapPath, invocation), invocation), new IdleFlags(FLAG_NEEDS)];
  let trajectory: Trajectory | undefined;
  await interruptibly(async (signal) => {
    if (flags.has("--tum")) trajectory = await Trajectory.start(flags.get("--tum")!);
    for (let last: Located | undefined; scan; scan = await nextScan()) {
      const { name } = scan;
      const located = await search({ maps, idle }, scan, last, signal, invocation).catch((error) =>
        fail({ name, error }),
      );
      if (located) {
        await printResult(located, outcomes.length, trajectory, invocation);
        report?.add(name, located.scan.points, located.result);
        outcomes.push(located.result.verdict);
        if (located.result.verdict !== "no_match") last = located;
      }
      if (signal.aborted) break;
    }
    if (report) await writeReportAloud(() => report.data(maps.last), invocation);
  }).finally(() => Promise.all([maps.close(), scans.return(undefined), trajectory?.close()]));

  if (outcomes.some((outcome) => outcome !== "failed")) idle.warn(invocation);
  const skipped = [
    ...(scan?.recording ? [`the rest of ${scan.recording.bag}`] : []),
    ...(waiting.length > 0 ? [counted(waiting.length, "scan")] : []),
  ];
  if (skipped.length > 0) terminal.warn(`Interrupted with ${skipped.join(" and ")} not searched.`);
  if (outcomes.length > 1 && !flags.has("--json")) terminal.print(summarise(outcomes));
  if (outcomes.includes("failed")) return EXIT.badInput;
  return skipped.length === 0 && outcomes.every((outcome) => outcome === "unique") ? EXIT.success : EXIT.notUnique;
}

export const LOCATE: Command = {
  name: "locate",
  operands: ["MAP", "SCAN..."],
  summary: "Find each scan in the map, and print its pose and certificate.",
  flags: [
    { name: "--json", description: "Print one line of JSON for each scan." },
    {
      name: "--audit",
      description: "Add the sample, its rays' origins and the voids to the JSON, to compute the cost again.",
    },
    { name: "--tum", value: "FILE", description: "Write the unique poses as a TUM trajectory." },
    REPORT_FLAG,
    ...BAG_FLAGS,
    ...HEIGHT_FLAGS,
  ],
  takesSettings: true,
  examples: [
    ["Search every position and rotation", "goicp locate map.pcd scan.pcd"],
    ["See the result in a browser", "goicp locate map.pcd scan.pcd --report result.html"],
    ["A level camera whose y axis points down, which is much faster", "goicp locate map.pcd scan.pcd --up 0,-1,0"],
    ["A level LiDAR in one part of the map", "goicp locate map.pcd scan.pcd --search upright --region -10,-5,20,15"],
    ["Many scans with the node's settings", "goicp locate map.pcd scans/*.pcd --config params.yaml --json"],
    ["The robot's path through a bag", "goicp locate map.yaml my_bag --base-frame-id base_link --tum path.txt"],
  ],
  run,
};
