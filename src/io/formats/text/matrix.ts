import type { ByteSource } from "../bytes/byte-source.js";
import type { PointCollector } from "../point-collector.js";
import { forEachLine } from "./lines.js";
import { Row } from "./row.js";
import type { TableStart } from "./table-start.js";

/** A point with its colour, normal, intensity and time has no more. */
const MOST_USUAL_COLUMNS = 12;
const MOST_ROWS = 9;

const isHomogeneous = ({ rows }: TableStart, from: number): boolean =>
  rows.length > 2 &&
  rows.length <= 4 &&
  rows[rows.length - 1]
    .fields()
    .slice(from)
    .every((field) => /^1([.,]0*)?(e\+0+)?$/i.test(field));

/** Whether each column from `from` on is a point, as Eigen, MATLAB and NumPy save a 3 x N matrix. */
export function isMatrix(table: TableStart, from: number): boolean {
  const { rows, width, isWhole } = table;
  if (!isWhole || rows.length > MOST_ROWS) return false;
  if (rows.length === 4 && width - from > 4 && isHomogeneous(table, from)) return true;
  return width - from > MOST_USUAL_COLUMNS * (rows.length > 4 ? 2 : 1);
}

/** For a table that is read by rows, though its shape allows another reading. */
export function doubtsOfShape({ rows, width, isWhole }: TableStart): string[] {
  if (width > 2 * MOST_USUAL_COLUMNS)
    return [`Of its ${width} unnamed columns, the first three were taken for x, y and z.`];
  if (!isWhole || rows.length < 2 || rows.length > 4 || width <= 4) return [];
  // Colours are whole numbers or, like normals, at most 1.
  const isLength = (value = 0): boolean => Math.abs(value) > 1 && !Number.isInteger(value);
  return [3, width - 1].every((column) => rows.some((row) => isLength(row.tryNumber(column))))
    ? [`Each of its ${rows.length} rows was taken for a point. If its columns are the points, transpose it.`]
    : [];
}

export async function readMatrix(
  source: ByteSource,
  table: TableStart,
  from: number,
  points: PointCollector,
): Promise<void> {
  const { rows, separator } = table;
  if (rows.length === 1) throw rows[0].error("all of its numbers are in one line. Write one point in each line");
  const row = new Row(separator);
  const axes: Float64Array[] = [];
  await forEachLine(source, { offset: 0, line: 1 }, (text, start, end, line) => {
    if (line !== rows.at(axes.length)?.line) return;
    const length = Math.max(0, row.split(text, start, end, line).count - from);
    if (length !== (axes.at(0)?.length ?? length)) {
      throw row.error(`expected ${axes[0].length} columns, one for each point, but found ${length}`);
    }
    axes.push(new Float64Array(length).map((_, column) => row.number(from + column)));
  });
  const areOnes = axes.length > 2 && axes[axes.length - 1].every((value) => value === 1);
  if (axes.length === 3 && areOnes) points.warn("Its third row is all ones, and was taken for z.");
  if (axes.length > (areOnes ? 4 : 3)) {
    points.warn(`Each column was taken for a point, and the first three of its ${axes.length} rows for x, y and z.`);
  }
  const [x, y, z] = [axes[0], axes[1], axes.at(2)];
  points.reserve(x.length);
  for (let i = 0; i < x.length; i++) points.add(x[i], y[i], z ? z[i] : 0);
}
