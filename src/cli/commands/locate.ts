import { access } from "node:fs/promises";
import { jsonFromResult } from "../../certificate/json.js";
import type { BoundsAt, LocateResult } from "../../certificate/result.js";
import type { Localizer } from "../../engine/localizer.js";
import { namingFile } from "../../errors/file-error.js";
import { InputError } from "../../errors/input-error.js";
import { norm, type Points } from "../../geometry/vector.js";
import { type Command, EXIT, type Invocation } from "../command.js";
import { loadMapAloud, readCloudAloud, reportBadFile } from "../input-files.js";
import { interruptibly } from "../interrupt.js";
import { counted } from "../layout.js";
import { describeProgress, describeResult } from "../result-text.js";

interface Scan {
  readonly name: string;
  readonly points: Points;
}

async function readScan(path: string, invocation: Invocation): Promise<Scan> {
  const { points, cloudFromSensor } = await readCloudAloud(path, invocation);
  if (cloudFromSensor && norm(cloudFromSensor.translation) > 0) {
    invocation.terminal.warn(
      `${path}: Its VIEWPOINT puts the sensor at ${cloudFromSensor.translation.join(",")}, but the pose, ` +
        "the ranges and --region are those of the cloud's origin.",
    );
  }
  return { name: path, points };
}

function search(
  localizer: Localizer,
  scan: Scan,
  signal: AbortSignal,
  { terminal }: Invocation,
): Promise<LocateResult> {
  const onProgress = (bounds: BoundsAt): void => terminal.status(`${describeProgress(bounds)}  ${scan.name}`);
  return namingFile(scan.name, () => localizer.locate(scan.points, { signal, onProgress }));
}

function printResult(scan: string, result: LocateResult, { flags, terminal }: Invocation): void {
  if (flags.has("--json")) terminal.printJson({ scan, ...jsonFromResult(result, { audit: flags.has("--audit") }) });
  else terminal.print(`${describeResult(scan, result, terminal)}\n`);
}

function summarise(outcomes: readonly string[]): string {
  const tally = [...new Set(outcomes)].map((kind) => `${outcomes.filter((other) => other === kind).length} ${kind}`);
  return `${counted(outcomes.length, "scan")}: ${tally.join(", ")}`;
}

async function run(invocation: Invocation): Promise<number> {
  const { operands, flags, terminal } = invocation;
  const [mapPath, ...paths] = operands;
  if (flags.has("--audit") && !flags.has("--json"))
    throw new InputError("--audit adds to the JSON, so it needs --json.");
  await namingFile(mapPath, () => access(mapPath));

  const outcomes: string[] = [];
  const fail = (scan: string, error: unknown): undefined => {
    reportBadFile(error, { scan }, invocation);
    outcomes.push("failed");
  };
  const waiting = [...paths];
  const nextScan = async (): Promise<Scan | undefined> => {
    for (let path = waiting.shift(); path !== undefined; path = waiting.shift()) {
      const scan = await readScan(path, invocation).catch((error) => fail(path, error));
      if (scan) return scan;
    }
    return undefined;
  };

  // The first scan is read before the map, so that a mistyped name does not wait for the tables.
  const first = await nextScan();
  if (!first) return EXIT.badInput;
  const localizer = await loadMapAloud(mapPath, invocation);
  await interruptibly(async (signal) => {
    for (let scan: Scan | undefined = first; scan; scan = signal.aborted ? undefined : await nextScan()) {
      const { name } = scan;
      const result = await search(localizer, scan, signal, invocation).catch((error) => fail(name, error));
      if (!result) continue;
      printResult(name, result, invocation);
      outcomes.push(result.verdict);
    }
  }).finally(() => localizer.close());

  if (waiting.length > 0) terminal.warn(`Interrupted with ${counted(waiting.length, "scan")} not searched.`);
  if (paths.length > 1 && !flags.has("--json")) terminal.print(summarise(outcomes));
  if (outcomes.includes("failed")) return EXIT.badInput;
  return waiting.length === 0 && outcomes.every((outcome) => outcome === "unique") ? EXIT.success : EXIT.notUnique;
}

export const LOCATE: Command = {
  name: "locate",
  operands: ["MAP", "SCAN..."],
  summary: "Find each scan in the map, and print its pose and certificate.",
  flags: [
    { name: "--json", description: "Print one line of JSON for each scan." },
    { name: "--audit", description: "Add the sample to the JSON, so that the cost can be computed again." },
  ],
  takesSettings: true,
  examples: [
    ["Search every position and rotation", "goicp locate map.pcd scan.pcd"],
    ["A level camera whose y axis points down, which is much faster", "goicp locate map.pcd scan.pcd --up 0,-1,0"],
    ["A level LiDAR in one part of the map", "goicp locate map.pcd scan.pcd --search upright --region -10,-5,20,15"],
    ["Many scans with the node's settings", "goicp locate map.pcd scans/*.pcd --config params.yaml --json"],
  ],
  run,
};
