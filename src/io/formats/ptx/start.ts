import { Row } from "../text/row.js";

/** The numbers on each line of a scan's header: columns, rows, the scanner's position and axes, and a transform. */
export const HEADER_WIDTHS = [1, 1, 3, 3, 3, 3, 4, 4, 4, 4];
export const START_BYTES = 8192;

const SEPARATORS = [" ", ";", "|", ","];
const STARTS_WITH_NUMBER = /^\s*"?(?:[-+]|\xe2\x88\x92)?[.,]?\d/;
const LONE_COUNT = /^\s*"?\d+"?[\s,;|]*(#.*)?$/;

const numbersOf = (row: Row): number[] => row.fields().map((_, column) => row.tryNumber(column) ?? NaN);

/**
 * Where a PTX file's first header starts, and what separates its numbers. PTS also starts with a count, and may have a
 * number for a title, so two counts are not enough: the transform must follow, or the scanner's axes in a cut file.
 */
export function findStart(head: string, name: string): { line: number; separator: string } | undefined {
  const lines = head.split(/\r\n|\r|\n/);
  const filled = lines.flatMap((text, index) => (STARTS_WITH_NUMBER.test(text) ? [{ text, line: index + 1 }] : []));
  const first = filled.findIndex(({ text }) => LONE_COUNT.test(text));
  const [, rowCount, ...rest] = filled.slice(first, first + 7).map(({ text }) => text);
  if (first < 0 || rest.length === 0 || !LONE_COUNT.test(rowCount)) return undefined;
  const separator = SEPARATORS.find((mark) => {
    const position = numbersOf(new Row(mark).split(rest[0]));
    return position.length === 3 && position.every(Number.isFinite);
  });
  const rows = rest.map((text) => numbersOf(new Row(separator).split(text)));
  const axes = rows.slice(1, 4).filter((row) => row.length === 3);
  const areUnit = axes.every((axis) => Math.abs(Math.hypot(...axis) - 1) < 0.01);
  const beginsAsHeader = axes.length > 0 ? areUnit : rows[0].every((value) => value === 0);
  const hasTransform = axes.length === 3 && rows.at(4)?.length === 4;
  const isPtx =
    hasTransform || (beginsAsHeader && rows.length <= 5 && rows.at(4)?.length !== 3) || /\.ptx$/i.test(name);
  // A table that merely holds two counts further down is not one.
  const hasPointsAbove = filled.slice(0, first).some(({ text }) => !/[a-df-z:/]/i.test(text));
  return isPtx && !hasPointsAbove ? { line: filled[first].line, separator: separator ?? " " } : undefined;
}
