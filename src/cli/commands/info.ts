import { figure, fixed } from "../../certificate/figures.js";
import { tilingThreshold } from "../../engine/open-tiles.js";
import { namingFile } from "../../errors/file-error.js";
import { InputError } from "../../errors/input-error.js";
import { isBag } from "../../formats/bag/bag-files.js";
import type { Bag } from "../../formats/bag/bag.js";
import type { Topic } from "../../formats/bag/storage.js";
import { chooseTopic, describeTopic, likelyTopics } from "../../formats/bag/topic-choice.js";
import type { Cloud, CloudInParts } from "../../formats/cloud.js";
import { readMap } from "../../formats/read-map.js";
import { boundsOf } from "../../geometry/statistics.js";
import { subtract, type Vec3 } from "../../geometry/vector.js";
import { CELL, type Grid, markFilled, statesOf } from "../../map/grid.js";
import { DEFAULT_SETTINGS } from "../../settings/resolve.js";
import { type Command, EXIT, type Invocation } from "../command.js";
import { openBagAloud, reportBadFile, TOPIC_FLAG } from "../input-files.js";
import { aligned } from "../layout.js";
import { printable } from "../terminal.js";

interface Survey {
  readonly count: number;
  readonly min: Vec3;
  readonly max: Vec3;
  readonly atOrigin: number;
}

async function survey(parts: CloudInParts["parts"]): Promise<Survey> {
  let [count, atOrigin] = [0, 0];
  const corners: number[] = [];
  for await (const points of parts) {
    for (let i = 0; i < points.length; i += 3)
      if (points[i] === 0 && points[i + 1] === 0 && points[i + 2] === 0) atOrigin++;
    count += points.length / 3;
    const { min, max } = boundsOf(points);
    if (points.length > 0) corners.push(...min, ...max);
  }
  return { ...boundsOf(Float64Array.from(corners)), count, atOrigin };
}

type CellCounts = Record<"free" | "unknown" | "faces" | "filled", number>;

function countCells(grid: Grid): CellCounts {
  const states = statesOf(grid);
  markFilled(grid, states);
  const counts = new Float64Array(Object.keys(CELL).length);
  for (let cell = 0; cell < states.length; cell++) counts[states[cell]]++;
  return {
    free: counts[CELL.free],
    unknown: counts[CELL.unknown],
    faces: counts[CELL.face],
    filled: counts[CELL.filled],
  };
}

function describeCells({ width, height, resolutionM }: Grid, counts: CellCounts): string {
  const tally = Object.entries(counts).map(([state, count]) => `${count.toLocaleString("en")} ${state}`);
  return `${width} x ${height} of ${figure(resolutionM)} m: ${tally.join(", ")}`;
}

interface Contents extends Cloud {
  /** For a bag, whose cloud is the first scan with returns on `topic`. */
  readonly bag?: { readonly topics: readonly Topic[]; readonly topic: string; readonly frame_id: string };
}

async function firstScan(bag: Bag, warnings: readonly string[], invocation: Invocation): Promise<Contents> {
  const file = bag.path;
  const { name } = chooseTopic(
    bag,
    invocation.flags.get(TOPIC_FLAG.name) ?? likelyTopics(bag).at(0)?.name,
    TOPIC_FLAG.name,
  );
  for await (const message of bag.scans([name])) {
    const { points, dropped, frame } = await namingFile(`${file}:${name}`, () => message.decode());
    if (points.length === 0) continue;
    const about = { topics: bag.scanTopics, topic: name, frame_id: frame };
    return { points: Float64Array.from(points), format: bag.format, dropped, warnings, bag: about };
  }
  throw new InputError(`${file}: no scan on ${name} has a return.`);
}

async function readBag(file: string, invocation: Invocation): Promise<Contents> {
  const warnings: string[] = [];
  const bag = await openBagAloud(file, invocation, warnings);
  return firstScan(bag, warnings, invocation).finally(() => bag.close());
}

/** A folder that would be searched in tiles is read a file at a time here too. */
async function readAny(file: string, invocation: Invocation): Promise<Omit<Contents, "points"> & Survey> {
  if (await isBag(file)) {
    const contents = await readBag(file, invocation);
    return { ...contents, ...(await survey([contents.points])) };
  }
  invocation.terminal.status(`Reading ${file}`);
  const cloud = await readMap(file, await tilingThreshold(DEFAULT_SETTINGS));
  const surveyed = await survey("parts" in cloud ? cloud.parts : [cloud.points]);
  const summary = "parts" in cloud ? cloud.summary() : cloud;
  for (const warning of summary.warnings) invocation.terminal.warn(`${file}: ${warning}`);
  return { ...summary, ...surveyed };
}

async function describeFile(file: string, invocation: Invocation): Promise<void> {
  const { flags, terminal } = invocation;
  const { format, dropped, warnings, bag, grid, count, min, max, atOrigin } = await readAny(file, invocation);
  if (flags.has("--json")) {
    const cells = grid && {
      width: grid.width,
      height: grid.height,
      resolution_m: grid.resolutionM,
      ...countCells(grid),
    };
    terminal.printJson({
      file,
      format,
      ...bag,
      points: count,
      dropped,
      at_origin: atOrigin,
      min,
      max,
      cells,
      warnings,
    });
    return;
  }
  const corners = [min, max, subtract(max, min)].map((corner) => corner.map((value) => fixed(value, 4)));
  const width = Math.max(...corners.flat().map(({ length }) => length));
  const [low, high, size] = corners.map((corner) => `${corner.map((text) => text.padStart(width)).join("  ")} m`);
  const counts = [
    count.toLocaleString("en"),
    ...(atOrigin > 0 ? [`${atOrigin.toLocaleString("en")} of them at 0,0,0, which in a scan means no return`] : []),
    ...(dropped > 0 ? [`${dropped.toLocaleString("en")} more dropped as ${bag ? "no return" : "not finite"}`] : []),
  ];
  const about = bag && {
    topics: printable(bag.topics.map(describeTopic).join(", ")),
    shown: printable(`the first scan on ${bag.topic}, in the frame "${bag.frame_id}"`),
  };
  const cells = grid && { cells: describeCells(grid, countCells(grid)) };
  const rows = Object.entries({ format, ...about, ...cells, points: counts.join("; "), min: low, max: high, size });
  terminal.print(`${terminal.paint("bold", printable(file))}\n${aligned(rows)}`);
}

export const INFO: Command = {
  name: "info",
  operands: ["FILE..."],
  summary: "Print the format, points and bounds of each cloud, map or bag.",
  flags: [{ name: "--json", description: "Print one line of JSON for each file." }, TOPIC_FLAG],
  takesSettings: false,
  examples: [["Check that two files load and are in metres", "goicp info map.pcd scan.ply"]],
  async run(invocation) {
    let code: number = EXIT.success;
    for (const file of invocation.operands) {
      try {
        await describeFile(file, invocation);
      } catch (error) {
        code = reportBadFile(error, { file }, invocation);
      }
    }
    return code;
  },
};
