// What info says of one file, as rows and as JSON.
import { figure, fixed } from "../../core/certificate/figures.js";
import { describeTopic } from "../../io/formats/bag/topic-choice.js";
import { scale, subtract } from "../../core/geometry/vector.js";
import { CELL, type Grid, markFilled, statesOf } from "../../core/map/grid.js";
import { printable } from "../terminal.js";
import type { Contents } from "./contents.js";
import { describeAsMap, type Description } from "./map-rows.js";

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

function describeCells(grid: Grid, mapScale: number): { text: string; json: object; freeM2: number } {
  const { width, height } = grid;
  const [sideM, counts] = [grid.resolutionM * mapScale, countCells(grid)];
  const tally = Object.entries(counts).map(([state, count]) => `${count.toLocaleString("en")} ${state}`);
  return {
    text: `${width} x ${height} of ${figure(sideM)} m: ${tally.join(", ")}`,
    json: { width, height, resolution_m: sideM, ...counts },
    freeM2: counts.free * sideM ** 2,
  };
}

/** `mapScale` is the metres in one unit of the file. */
export async function describeContents(file: string, contents: Contents, mapScale: number): Promise<Description> {
  const { format, dropped, warnings, bag, grid, count, atOrigin } = contents;
  const [min, max] = [scale(contents.min, mapScale), scale(contents.max, mapScale)];
  const cells = grid && describeCells(grid, mapScale);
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
  const rows = {
    format,
    ...about,
    ...(cells && { cells: cells.text }),
    points: counts.join("; "),
    min: low,
    max: high,
    size,
  };
  const asMap = !bag && contents.points ? await describeAsMap(contents.points, mapScale, cells?.freeM2) : undefined;
  const json = { file, format, ...bag, points: count, dropped, at_origin: atOrigin, min, max, cells: cells?.json };
  return {
    rows: [...Object.entries(rows), ...(asMap?.rows ?? [])],
    json: { ...json, ...asMap?.json, warnings },
  };
}
