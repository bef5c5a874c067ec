import { InputError } from "../../errors/input-error.js";
import { type ByteSource, textOf } from "../bytes/byte-source.js";
import type { Cloud, CloudFormat } from "../cloud.js";
import { PointCollector } from "../point-collector.js";
import { COMMENT_MARK } from "./column-names.js";
import { forEachLine } from "./lines.js";
import { Row } from "./row.js";
import { detectLayout, isCount } from "./table-layout.js";

const HEAD_BYTES = 1 << 16;
/** The label of a spreadsheet's summary row, whose numbers are no point. */
const TOTALS = /^((grand |sub)?totals?|sum|mean|average):?$/i;

async function firstLines(source: ByteSource): Promise<string[]> {
  const lines = textOf(await source.read(0, HEAD_BYTES)).split(/\r\n|\r|\n/);
  return source.size > HEAD_BYTES && lines.length > 1 ? lines.slice(0, -1) : lines;
}

async function read(source: ByteSource): Promise<Cloud> {
  const { separator, firstLine, width, axes, header, warnings } = detectLayout(await firstLines(source));
  const [x, y, z] = [axes[0], axes[1], axes.at(2)];
  const row = new Row(separator);
  const points = new PointCollector();
  warnings.forEach((warning) => points.warn(warning));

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
    if (row.count !== width || row.tryNumber(0) === undefined) {
      const whole = text.slice(start, end);
      if (whole === header || COMMENT_MARK.test(whole) || row.fields().every((field) => field === "")) return;
      if (TOTALS.test(row.field(0))) return;
      if (isCount(row) && (promise || line === firstLine)) {
        checkPromise();
        promise = { line, count: row.number(0), from: points.count };
        return;
      }
      // Spreadsheets leave empty cells off the end of a row, but a last line without its end has been cut.
      const mayBeShort = separator !== " " && (end < text.length || whole.endsWith(separator));
      const reachesAxes = whole.split(separator).length > Math.max(...axes);
      if (row.count > width || (row.count < width && !(mayBeShort && reachesAxes))) {
        throw row.error(`expected ${width} columns, but found ${row.count}`);
      }
    }
    points.add(row.number(x), row.number(y), z === undefined ? 0 : row.number(z));
  });
  checkPromise();
  return points.finish("text");
}

/** Tables of numbers: xyz, txt, csv, pts. Any file without control characters is tried. */
export const PLAIN_TEXT: CloudFormat = {
  // eslint-disable-next-line no-control-regex -- they are what tells binary data from text
  recognises: (head) => !/[\x00-\x08\x0e-\x19]/.test(head),
  read,
};
