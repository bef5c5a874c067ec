import { InputError } from "../../errors/input-error.js";
import { axisColumns, columnNames, COMMENT_MARK, namesDegrees, unitOtherThanMetres } from "./column-names.js";
import { excerpt } from "./lines.js";
import { Row } from "./row.js";

/** How a text file holds its points, judged from its first lines. */
export interface TableLayout {
  readonly separator: string;
  /** Of the first point or count, from 1. */
  readonly firstLine: number;
  readonly width: number;
  /** The columns of x, y and, unless the cloud is planar, z. */
  readonly axes: readonly number[];
  readonly header: string | undefined;
  readonly warnings: readonly string[];
}

/** The comma is last, because beside any other separator it is a decimal mark. */
const SEPARATORS = [";", "|", "\t", " ", ","];
const SAMPLE_ROWS = 200;

const isNumber = (row: Row, column: number): boolean => row.field(column) !== "" && row.tryNumber(column) !== undefined;
const numberCount = (row: Row): number => row.fields().filter((_, column) => isNumber(row, column)).length;
export const isCount = (row: Row): boolean => row.count === 1 && /^\d+$/.test(row.field(0));

/** The line split in the way that finds the most numbers in it. */
function bestSplit(line: string): Row {
  const rows = SEPARATORS.map((separator) => new Row(separator).split(line));
  return rows.reduce((best, row) => (numberCount(row) > numberCount(best) ? row : best));
}

/** The last line that names the axes, even in a comment, where its separator may differ from the points'. */
function findHeader(above: readonly string[], separator: string): { text: string; names: string[] } | undefined {
  return above
    .flatMap((text) => [...SEPARATORS, separator].map((mark) => ({ text, names: columnNames(text, mark) })))
    .findLast(({ names }) => axisColumns(names) ?? namesDegrees(names));
}

function findFirstPoint(lines: readonly string[]): { index: number; separator: string } {
  let namedAxes: number[] | undefined;
  for (const [index, line] of lines.slice(0, 1000).entries()) {
    const row = COMMENT_MARK.test(line) ? new Row() : bestSplit(line);
    const { separator } = row;
    if (numberCount(row) >= 2 && (isNumber(row, 0) || namedAxes)) {
      // Runs of tabs that line columns up are not empty fields.
      const isAligned = separator === "\t" && !namedAxes && row.fields().slice(0, 3).includes("");
      return { index, separator: isAligned ? " " : separator };
    }
    namedAxes ??= axisColumns(findHeader([line], separator)?.names ?? []);
  }
  const first = lines.findIndex((line) => line.trim() !== "");
  if (first < 0) throw new InputError("it is empty but for white space.");
  throw new InputError(
    `it is text, but no line near its start holds a point. Line ${first + 1} is ${excerpt(lines[first])}.`,
  );
}

/** Without names the first columns are the axes, unless the numbers themselves speak against it. */
function checkUnnamed(rows: readonly Row[], width: number): void {
  const fix = "Add a first line that names the columns, such as";
  const isRowNumber = (row: Row, index: number): boolean => row.field(0) === String(Number(rows[0].field(0)) + index);
  if (width > 3 && rows.length >= 3 && rows.every(isRowNumber)) {
    throw rows[0].error(`the first column counts the rows, so it may not be x. ${fix} id x y z`);
  }
  const fields = rows.map((row) => row.fields());
  const isHalved = (row: string[]): boolean => row.every((field, at) => (at % 2 ? /^\d+$/ : /^-?\d+$/).test(field));
  if (rows[0].separator === "," && width > 3 && fields.every(isHalved) && fields.flat().some((f) => /^0\d/.test(f))) {
    throw rows[0].error(
      "commas seem to mark both decimals and columns. Save the file with decimal points or semicolons",
    );
  }
}

export function detectLayout(lines: readonly string[]): TableLayout {
  const { index, separator } = findFirstPoint(lines);
  const split = (at: number): Row => new Row(separator).split(lines[at], 0, lines[at].length, at + 1);
  const above = lines.slice(0, index);
  const rows = lines
    .slice(index, index + SAMPLE_ROWS)
    .flatMap((line, at) => (COMMENT_MARK.test(line) ? [] : [split(index + at)]))
    .filter((row) => row.count > 1);
  let width = separator === " " ? rows[0].count : Math.max(...rows.map((row) => row.count));

  let header = findHeader(above, separator);
  let axes = header && axisColumns(header.names);
  if (header && !axes)
    throw rows[0].error("it holds latitude and longitude. Project them to metres first, as UTM does");
  if (header && axes && (separator === " " ? header.names.length !== width : header.names.length < width)) {
    const namesFirstColumns = separator !== "," && axes.every((column, axis) => column === axis);
    if (!namesFirstColumns && !COMMENT_MARK.test(header.text)) {
      throw rows[0].error(`there are ${width} columns, but ${excerpt(header.text)} names ${header.names.length}`);
    }
    header = axes = undefined;
  }
  if (header) width = header.names.length;
  else checkUnnamed(rows, width);

  const warnings = above.flatMap((line, at) =>
    !COMMENT_MARK.test(line) && numberCount(split(at)) >= 2
      ? [`Line ${at + 1}, ${excerpt(line)}, was taken for a title.`]
      : [],
  );
  const lastAbove = above.findLastIndex((line) => line.trim() !== "");
  if (!header && width > 3 && lastAbove >= 0 && columnNames(above[lastAbove], separator).length === width) {
    warnings.push(`Line ${lastAbove + 1} names no x and y, so the first three columns were taken for x, y and z.`);
  }
  if (axes?.length === 2 && width > 2) warnings.push("No column is named z, so the cloud was read as planar.");
  const unit = header && unitOtherThanMetres(header.text);
  if (unit) warnings.push(`Its header gives a unit of ${unit}, but coordinates are taken as metres.`);

  const firstLine = 1 + (lastAbove >= 0 && isCount(split(lastAbove)) ? lastAbove : index);
  return { separator, firstLine, width, axes: axes ?? [0, 1, 2].slice(0, width), header: header?.text, warnings };
}
