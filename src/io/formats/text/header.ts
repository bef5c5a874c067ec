import {
  axisColumns,
  type Column,
  columnsOf,
  firstPlaceholder,
  namesDegrees,
  namesPolar,
  namesQuantity,
  namesSecondPoint,
} from "./column-names.js";
import { excerpt } from "./lines.js";
import { Row } from "./row.js";
import { isComment } from "./spellings.js";
import { numberCount, SEPARATORS, type TableStart } from "./table-start.js";
import { countsRows, holdsBookkeeping } from "./unnamed-columns.js";

/** What the lines above a table say of its columns. */
export interface Naming {
  /** Absent when they do not tell. */
  readonly axes?: readonly number[];
  readonly header?: string;
  readonly nameCount?: number;
  readonly warnings: readonly string[];
}

interface Header {
  readonly index: number;
  readonly mark: string;
  readonly columns: readonly Column[];
  readonly axes: readonly number[];
}

const SECOND_WORD = /^(time|stamp|id|no|number|index|field|angle|of|returns|source)$/;

/** The last line that names the axes, even in a comment, where its separator may differ from the points'. */
function findHeader({ above, separator }: TableStart): Header | undefined {
  for (let index = above.length - 1; index >= 0; index--) {
    for (const mark of [separator, ...SEPARATORS.toReversed()]) {
      const columns = columnsOf(above[index], mark);
      const axes = axisColumns(columns);
      if (axes) return { index, mark, columns, axes };
    }
  }
  return undefined;
}

/** Where the axes are when the names outnumber the columns, because some have several words or are prose. */
function alignWords({ columns, axes }: Header, { rows, width }: TableStart): readonly number[] | undefined {
  const [first, last] = [Math.min(...axes), Math.max(...axes)];
  const shifted = (by: number): number[] => axes.map((column) => column - by);
  if (last - first >= axes.length || axes.length > width) return undefined;
  if (first === 0 || width === axes.length) return shifted(first);
  const continues = columns.map(({ name }, at) => at > 0 && at !== last + 1 && SECOND_WORD.test(name));
  const joinedBefore = (end: number): number => continues.slice(0, end).filter(Boolean).length;
  if (columns.length - joinedBefore(columns.length) === width) return shifted(joinedBefore(first));
  return last === columns.length - 1 && holdsBookkeeping(rows) ? shifted(columns.length - width) : undefined;
}

function alignedAxes(header: Header, table: TableStart): readonly number[] | undefined {
  const { columns, mark, axes } = header;
  const { separator, width, rows } = table;
  if (columns.length === width) return axes;
  // R and pandas give their row numbers no name.
  if (columns.length === width - 1 && countsRows(rows)) return axes.map((column) => column + 1);
  if (columns.length < width) return undefined;
  return mark === " " ? alignWords(header, table) : separator === " " ? undefined : axes;
}

function named(header: Header, axes: readonly number[], table: TableStart): Naming {
  const { index, columns, mark } = header;
  const warnings: string[] = [];
  if (axes.length === 2 && Math.max(table.width, columns.length) > 2 && (table.width > 2 || mark !== " ")) {
    warnings.push("No column is named z, so the cloud was read as planar.");
  }
  const withUnitRow = [columns, ...table.above.slice(index + 1, index + 2).map((line) => columnsOf(line, mark))];
  // In "x y z in mm" the unit is a word of its own.
  const remark = columns.slice(table.width).find(({ name, unit }) => name === unit && name !== "in");
  const unit =
    withUnitRow.flatMap((row) => header.axes.map((column) => row.at(column)?.unit)).find(Boolean) ?? remark?.unit;
  if (unit) warnings.push(`Its header gives a unit of ${unit}, but coordinates are taken as metres.`);
  if (namesSecondPoint(columns))
    warnings.push("Its columns x2 and y2, such as a LiDAR's second returns, were not read.");
  return { axes, header: table.above[index], nameCount: columns.length, warnings };
}

/** Refuses what is named as no Cartesian point, and doubts a line that has other names for the columns. */
function withoutAxisNames({ above, separator, width, rows }: TableStart): Naming {
  const candidates = above.flatMap((line) => SEPARATORS.map((mark) => columnsOf(line, mark)));
  if (candidates.some(namesDegrees)) {
    throw rows[0].error("it holds latitude and longitude. Project them to metres first, as UTM does");
  }
  if (candidates.some((columns) => columns.length === width && namesPolar(columns))) {
    throw rows[0].error("it holds angles and ranges. Convert them to x and y in metres first");
  }
  const index = above.findLastIndex((line) => /[^\s,;|]/.test(line));
  if (index < 0) return { warnings: [] };
  const header = above[index];
  const columns = columnsOf(header, separator);
  const unnamedCount = columns.length === width - 1 && countsRows(rows) ? 1 : 0;
  const first = firstPlaceholder(columns);
  if (first !== undefined && first + unnamedCount > 0) {
    const axes = [0, 1, 2].map((axis) => axis + first + unnamedCount).filter((column) => column < width);
    return { axes, header, warnings: [] };
  }
  const isHeader =
    columns.length === width &&
    numberCount(new Row(separator).split(header)) < 2 &&
    (width > 3 || (separator !== " " && columns.every(({ name }) => !name.includes(" "))) || namesQuantity(columns));
  const isDoubtful = first === undefined && (isHeader || candidates.slice(-SEPARATORS.length).some(namesPolar));
  const taken = width > 2 ? "three columns were taken for x, y and z" : "two columns were taken for x and y";
  const warnings = isDoubtful ? [`Line ${index + 1} names no x and y, so the first ${taken}.`] : [];
  return { header: isHeader || first !== undefined ? header : undefined, warnings };
}

export function readNames(table: TableStart): Naming {
  const header = findHeader(table);
  if (!header) return withoutAxisNames(table);
  const axes = alignedAxes(header, table);
  const { above, separator, width, rows } = table;
  const text = above[header.index];
  const namesFirstColumns = header.axes.every((column, axis) => column === axis);
  // A remark on "x y" says nothing against a third column.
  const isRemark =
    namesFirstColumns && axes?.length === 2 && width > 2 && header.mark === " " && header.columns.length > width;
  if (axes && !isRemark) return named(header, axes, table);
  if (namesFirstColumns && (separator !== "," || isComment(text))) {
    return { header: text, warnings: header.axes.length === 3 ? named(header, header.axes, table).warnings : [] };
  }
  const mismatch = `there are ${width} columns, but ${excerpt(text)} names ${header.columns.length}`;
  if (!isComment(text)) throw rows[0].error(`${mismatch}. Give each column a name of one word`);
  const isHarmless = width <= 3 && header.axes.every((column, axis) => axis === 0 || column > header.axes[axis - 1]);
  return { warnings: isHarmless ? [] : [`The first columns were taken for x, y and z: ${mismatch}.`] };
}
