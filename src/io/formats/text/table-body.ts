import { InputError } from "../../../core/errors/input-error.js";
import type { ByteSource } from "../bytes/byte-source.js";
import type { PointCollector } from "../point-collector.js";
import { forEachLine } from "./lines.js";
import { Row } from "./row.js";
import { isComment } from "./spellings.js";
import { isCount } from "./table-start.js";

/** How a text file holds a point in each row. */
export interface TableLayout {
  readonly separator: string;
  /** Of the first point or count, from 1. */
  readonly firstLine: number;
  readonly width: number;
  /** A header may name columns that the first rows leave empty. */
  readonly maxWidth: number;
  /** The columns of x, y and, unless the cloud is planar, z. */
  readonly axes: readonly number[];
  readonly header: string | undefined;
}

/** The label of a spreadsheet's summary row, whose numbers are no point. */
const TOTALS = /^((grand |sub)?totals?|sum|summe|gesamt|mean|average):?$/i;

function checkWidth(row: Row, whole: string, hasLineEnd: boolean, layout: TableLayout): void {
  const { separator, width, maxWidth, axes } = layout;
  // Spreadsheets leave empty cells off the end of a row, but a last line without its end has been cut.
  const mayBeShort = separator !== " " && (hasLineEnd || whole.endsWith(separator));
  const reachesAxes = whole.split(separator).length > Math.max(...axes);
  const isLong = row.count > maxWidth && !row.field(maxWidth).startsWith("#");
  if (isLong || (row.count < width && !(mayBeShort && reachesAxes))) {
    throw row.error(`expected ${width} columns, but found ${row.count}`);
  }
}

export async function readRows(source: ByteSource, layout: TableLayout, points: PointCollector): Promise<void> {
  const { separator, firstLine, width, axes, header } = layout;
  const [x, y, z] = [axes[0], axes[1], axes.at(2)];
  const row = new Row(separator);
  let isWithinCell = false;

  // PTS and Go-ICP files give a count before the points. PTS repeats it for each scan.
  let promise: { line: number; count: number; from: number } | undefined;
  const checkPromise = (): void => {
    if (!promise || points.count - promise.from === promise.count) return;
    const found = points.count - promise.from;
    const cause = found < promise.count ? "it is cut short" : "its count is wrong";
    throw new InputError(`${cause}: line ${promise.line} promises ${promise.count} points, but ${found} follow.`);
  };

  await forEachLine(source, { offset: 0, line: 1 }, (text, start, end, line) => {
    if (line < firstLine || row.split(text, start, end, line).count === 0) return;
    if (end - start === header?.length && text.startsWith(header, start)) return;
    if (row.count !== width || row.tryNumber(0) === undefined || (isWithinCell && row.tryNumber(y) === undefined)) {
      const whole = text.slice(start, end).replace(/^\xef\xbb\xbf/, "");
      if (
        isWithinCell &&
        (row.count <= Math.max(...axes) || row.tryNumber(x) === undefined || row.tryNumber(y) === undefined)
      ) {
        isWithinCell = !whole.includes('"');
        return;
      }
      if (whole === header || isComment(whole) || row.fields().every((field) => field === "")) return;
      if (TOTALS.test(row.field(0))) return;
      if (isCount(row) && (promise || line === firstLine)) {
        checkPromise();
        promise = { line, count: row.number(0), from: points.count };
        return;
      }
      const isLoneError = row.count === 1 && whole.startsWith("#");
      if (!isLoneError) checkWidth(row, whole, end < text.length, layout);
    }
    // A note in quotes may run over several lines.
    isWithinCell = row.hasOpenQuote;
    points.add(row.number(x), row.number(y), z === undefined ? 0 : row.number(z));
  });
  checkPromise();
}
