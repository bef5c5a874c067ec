import { InputError } from "../../../core/errors/input-error.js";
import type { ByteSource } from "../bytes/byte-source.js";
import { axisColumns, columnsOf } from "./column-names.js";
import { excerpt, forEachLine } from "./lines.js";
import { Row } from "./row.js";
import { isComment } from "./spellings.js";
import { NAME_THE_COLUMNS } from "./unnamed-columns.js";

/** The first rows of a table, and the lines above them. */
export interface TableStart {
  readonly separator: string;
  readonly above: readonly string[];
  readonly rows: readonly Row[];
  readonly width: number;
  /** Whether no other rows follow. */
  readonly isWhole: boolean;
}

/** The comma is last, because beside any other separator it is a decimal mark. */
export const SEPARATORS = [";", "|", "\t", " ", ","];
const SAMPLE_ROWS = 200;
const MAX_TITLE_LINES = 10_000;
const MAX_TITLE_MIB = 2;
/** The start of a line tells enough, and a matrix has lines of many megabytes. */
export const SAMPLE_LINE_BYTES = 1 << 16;

const isNumber = (row: Row, column: number): boolean => row.field(column) !== "" && row.tryNumber(column) !== undefined;
export const numberCount = (row: Row): number => row.fields().filter((_, column) => isNumber(row, column)).length;
export const isCount = (row: Row): boolean => row.count === 1 && /^\d+$/.test(row.field(0));

async function firstLines(source: ByteSource): Promise<{ lines: string[]; isWhole: boolean }> {
  const lines: string[] = [];
  let bytes = 0;
  const isFull = (): boolean => lines.length >= MAX_TITLE_LINES + SAMPLE_ROWS || bytes >= MAX_TITLE_MIB << 20;
  const keep = (text: string, start: number, end: number): void => {
    if (isFull()) return;
    lines.push(text.slice(start, Math.min(end, start + SAMPLE_LINE_BYTES)));
    bytes += Math.min(end - start, SAMPLE_LINE_BYTES);
  };
  await forEachLine(source, { offset: 0, line: 1 }, keep, isFull);
  return { lines, isWhole: !isFull() };
}

/** The line split in the way that finds the most numbers in it. */
function bestSplit(line: string): Row {
  const rows = SEPARATORS.map((separator) => new Row(separator).split(line));
  // In "1 , 2" and "1 ,2" the blanks only pad the separator.
  const scores = rows.map((row) => (/^[,;|]/.test(row.field(1)) && !row.field(0).includes(",") ? 0 : numberCount(row)));
  return rows[scores.indexOf(Math.max(...scores))];
}

/** Whether a row is 0, 1, 2 and so on, as pandas names the columns of an array. A long one may end in half a number. */
export function numbersColumns(row: Row): boolean {
  const names = row.fields().slice(row.field(0) === "" ? 1 : 0, 1000);
  return names.length >= 2 && names.every((name, column) => name === String(column));
}

/** pandas writes every float with decimals, so whole numbers above them are no point. */
function isPandasHeader(row: Row, below: readonly string[]): boolean {
  if (!numbersColumns(row)) return false;
  const rows = below.map((line) => new Row(row.separator).split(line)).filter(({ count }) => count > 1);
  if (row.field(0) === "" || rows.at(0)?.count === row.count + 1) return rows.length > 0;
  const fields = rows.flatMap((next) => [0, 1, 2].slice(0, row.count).map((column) => next.field(column)));
  const mayBeTyped = row.separator === " " && rows.length < 8;
  return !mayBeTyped && fields.filter((field) => !/^-?\d+$/.test(field)).length > fields.length / 2;
}

function noPointError(lines: readonly string[], isWhole: boolean): InputError {
  const first = lines.findIndex((line) => line.trim() !== "");
  if (first < 0 && isWhole) return new InputError("it is empty but for white space.");
  const labelled = lines.findIndex(
    (line, at) => at < SAMPLE_ROWS && !isComment(line) && numberCount(bestSplit(line)) >= 3,
  );
  if (labelled >= 0) {
    const start = `line ${labelled + 1}, ${excerpt(lines[labelled])}`;
    return new InputError(`${start}: it starts with no number, so x is not known. ${NAME_THE_COLUMNS}.`);
  }
  if (isWhole && lines.length <= MAX_TITLE_LINES) {
    return new InputError(`it is text, but no line holds a point. Line ${first + 1} is ${excerpt(lines[first])}.`);
  }
  return new InputError(
    `it is text with no point in its first ${Math.min(lines.length, MAX_TITLE_LINES)} lines. The limit for titles and ` +
      `comments is ${MAX_TITLE_LINES} lines or ${MAX_TITLE_MIB} MiB: if points follow, remove what is above them.`,
  );
}

const namesAxes = (line: string): boolean => SEPARATORS.some((mark) => axisColumns(columnsOf(line, mark)));

function findFirstPoint(lines: readonly string[]): { index: number; separator: string } | undefined {
  let isNamed = false;
  for (const [index, line] of lines.slice(0, MAX_TITLE_LINES + 1).entries()) {
    const row = isComment(line) ? new Row() : bestSplit(line);
    const below = lines.slice(index + 1, index + 20);
    if (numberCount(row) >= 2 && (isNamed || isNumber(row, row.fields().findIndex(Boolean)))) {
      const isTitle = !isNamed && below.some((next) => !isComment(next) && namesAxes(next));
      if (isTitle || (!isNamed && isPandasHeader(row, below))) continue;
      // Runs of tabs that line columns up are not empty fields.
      const isAligned = row.separator === "\t" && !isNamed && /^\t*[^\t]+(\t[^\t]+)?\t\t/.test(line);
      return { index, separator: isAligned ? " " : row.separator };
    }
    isNamed ||= namesAxes(line);
  }
  return undefined;
}

export async function readTableStart(source: ByteSource): Promise<TableStart> {
  const { lines, isWhole } = await firstLines(source);
  const first = findFirstPoint(lines);
  if (!first) throw noPointError(lines, isWhole);
  const { index, separator } = first;
  const rows: Row[] = [];
  for (let at = index; at < lines.length && rows.length < SAMPLE_ROWS; at++) {
    const row = new Row(separator).split(lines[at], 0, lines[at].length, at + 1);
    if (row.count > 1 && !isComment(lines[at])) rows.push(row);
  }
  const width = separator === " " ? rows[0].count : Math.max(...rows.map((row) => row.count));
  return { separator, above: lines.slice(0, index), rows, width, isWhole: isWhole && rows.length < SAMPLE_ROWS };
}
