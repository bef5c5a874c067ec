import type { ByteSource } from "../bytes/byte-source.js";
import type { Cloud, CloudFormat } from "../cloud.js";
import { PointCollector } from "../point-collector.js";
import { readNames } from "./header.js";
import { excerpt } from "./lines.js";
import { doubtsOfShape, isMatrix, readMatrix } from "./matrix.js";
import { Row } from "./row.js";
import { isComment } from "./spellings.js";
import { readRows } from "./table-body.js";
import {
  isCount,
  numberCount,
  numbersColumns,
  readTableStart,
  SAMPLE_LINE_BYTES,
  type TableStart,
} from "./table-start.js";
import { doubtsOfX, guessAxes } from "./unnamed-columns.js";

const MOST_TITLE_WARNINGS = 3;

/** Lines above the table that may be damaged points. */
function doubtsOfTitles({ above, separator }: TableStart, header: string | undefined): string[] {
  const row = new Row(separator);
  return above
    .flatMap((line, at) =>
      !isComment(line) && numberCount(row.split(line)) >= 2 && line !== header
        ? [`Line ${at + 1}, ${excerpt(line)}, was taken for a title.`]
        : [],
    )
    .slice(-MOST_TITLE_WARNINGS);
}

async function read(source: ByteSource): Promise<Cloud> {
  const table = await readTableStart(source);
  const { separator, above, rows } = table;
  const naming = readNames(table);
  const points = new PointCollector();
  doubtsOfTitles(table, naming.header).forEach((warning) => points.warn(warning));

  const lastAbove = above.findLastIndex((line) => line.trim() !== "");
  const hasCount = lastAbove >= 0 && isCount(new Row(separator).split(above[lastAbove]));
  const firstColumn = naming.axes?.[0] ?? 0;
  if (naming.nameCount === undefined && !hasCount && isMatrix(table, firstColumn)) {
    await readMatrix(source, table, firstColumn, points);
    return points.finish("text, a point in each column");
  }

  const longRow = rows.find((row) => row.length >= SAMPLE_LINE_BYTES);
  if (longRow) throw longRow.error("it is longer than the limit of 64 KiB for one point. Remove some columns");
  const { axes, warnings } = naming.axes ? { axes: naming.axes, warnings: [] } : guessAxes(rows, table.width);
  const width = Math.max(table.width, Math.max(...axes) + 1);
  const maxWidth = separator === " " ? width : Math.max(width, naming.nameCount ?? 0);
  const firstLine = 1 + (hasCount ? lastAbove : above.length);
  await readRows(source, { separator, firstLine, width, maxWidth, axes, header: naming.header }, points);
  const cloud = points.finish("text");

  const doubts = [...naming.warnings, ...warnings];
  if (!naming.axes && axes[0] === 0) {
    doubts.push(...doubtsOfX(cloud.points, rows, width), ...(hasCount ? [] : doubtsOfShape(table)));
    if (!hasCount && width > 2 && rows.length > 3 && numbersColumns(rows[0])) {
      doubts.push(`Line ${rows[0].line} was taken for a point, but may be the numbers of the columns.`);
    }
  }
  return { ...cloud, warnings: [...cloud.warnings, ...doubts] };
}

/** Tables of numbers: xyz, txt, csv, pts. Any file without control characters is tried. */
export const PLAIN_TEXT: CloudFormat = {
  // eslint-disable-next-line no-control-regex -- they are what tells binary data from text
  recognises: (head) => !/[\x00-\x08\x0e-\x19]/.test(head),
  read,
};
