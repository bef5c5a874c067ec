import type { Row } from "./row.js";

export const NAME_THE_COLUMNS = "Add a first line that names the columns, such as id x y z, or id northing easting z";
/** No place on Earth has such a coordinate in metres, and clocks have passed it. */
const LEAST_DATE = 1e8;

const valuesOf = (rows: readonly Row[], column: number): number[] =>
  rows.map((row) => row.tryNumber(column) ?? NaN).filter(Number.isFinite);

function hasFractions(rows: readonly Row[], column: number): boolean {
  const values = valuesOf(rows, column);
  return values.filter((value) => !Number.isInteger(value)).length > values.length / 2;
}

export const countsRows = (rows: readonly Row[]): boolean =>
  rows.length >= 3 &&
  /^\d{1,15}$/.test(rows[0].field(0)) &&
  rows.every((row, index) => row.field(0) === String(Number(rows[0].field(0)) + index));

function holdsDates(rows: readonly Row[]): boolean {
  const [first, second] = [valuesOf(rows, 0), valuesOf(rows, 1)];
  const dates = first.filter((value) => value >= LEAST_DATE && value < 1e19);
  return dates.length > Math.max(1, first.length / 2) && second.every((value) => Math.abs(value) < LEAST_DATE);
}

/** Whether the first column may be times, numbers or labels. */
export function holdsBookkeeping(rows: readonly Row[]): boolean {
  const values = valuesOf(rows, 0);
  const rises = values.length >= 3 && values.every((value, at) => value >= (at > 0 ? values[at - 1] : 0));
  return rises || values.length === 0 || holdsDates(rows);
}

/** Without names the first columns are the axes, unless the numbers themselves speak against it. */
export function guessAxes(rows: readonly Row[], width: number): { axes: number[]; warnings: string[] } {
  const fields = rows.map((row) => row.fields());
  const axesFrom = (first: number): number[] => [first, first + 1, first + 2].filter((column) => column < width);
  // A spreadsheet's table need not start in its first column.
  const margin = Math.min(...fields.map((row) => Math.max(0, row.findIndex(Boolean))));
  if (margin > 0) {
    const warnings = width - margin > 3 ? [`Columns ${margin + 1} to ${margin + 3} were taken for x, y and z.`] : [];
    return { axes: axesFrom(margin), warnings };
  }
  if (width > 3 && countsRows(rows)) {
    throw rows[0].error(`the first column counts the rows, so it may not be x. ${NAME_THE_COLUMNS}`);
  }
  if (width > 2 && holdsDates(rows)) {
    if (width !== 4 && !(hasFractions(rows, 1) && hasFractions(rows, 2))) {
      throw rows[0].error(`the first column seems to hold times, so it may not be x. ${NAME_THE_COLUMNS}`);
    }
    return { axes: axesFrom(1), warnings: ["The first column seems to hold times, so x was taken from the second."] };
  }
  const isHalved = (row: string[]): boolean => row.every((field, at) => (at % 2 ? /^\d+$/ : /^-?\d+$/).test(field));
  if (rows[0].separator === "," && width > 3 && fields.every(isHalved) && fields.flat().some((f) => /^0\d/.test(f))) {
    throw rows[0].error(
      "commas seem to mark both decimals and columns. Save the file with decimal points or semicolons",
    );
  }
  return { axes: axesFrom(0), warnings: [] };
}

/** How x runs through a whole cloud. Its first rows do not tell: along a wall or a grid, any coordinate rises. */
function trendOfX(points: Float64Array): { isWhole: boolean; risingShare: number; falls: number; isEven: boolean } {
  let [isWhole, isEven, rises, falls] = [Number.isInteger(points[0]), true, 0, 0];
  const meanStep = (points[points.length - 3] - points[0]) / (points.length / 3 - 1);
  for (let i = 3; i < points.length; i += 3) {
    const step = points[i] - points[i - 3];
    isWhole &&= Number.isInteger(points[i]);
    isEven &&= Math.abs(step - meanStep) < 0.5 * Math.abs(meanStep);
    if (step > 0) rises++;
    else if (step < 0) falls++;
  }
  return { isWhole, risingShare: rises / (points.length / 3 - 1), falls, isEven };
}

/** A warning, or a refusal, when the first column, which was read as x, behaves like point numbers, times or angles. */
export function doubtsOfX(points: Float64Array, rows: readonly Row[], width: number): string[] {
  const count = points.length / 3;
  if (count < 3) return [];
  const { isWhole, risingShare, falls, isEven } = trendOfX(points);
  const isSigned = valuesOf(rows, 0).some((value) => value < 0);
  const doubt = (what: string): string[] => [
    `The first column was taken for x, but may hold ${what}. ${NAME_THE_COLUMNS}.`,
  ];
  if (width > 2 && isWhole && !isSigned && hasFractions(rows, 1)) {
    if (width > 3 && count >= 5 && risingShare >= 0.9) {
      throw rows[0].error(`the first column seems to number the points, so it may not be x. ${NAME_THE_COLUMNS}`);
    }
    if (width > 3 ? risingShare > 0 && hasFractions(rows, 2) : count >= 5 && risingShare >= 0.9)
      return doubt("point numbers");
  }
  if (count < 8) return [];
  if (width > 3 && isWhole && !isSigned && risingShare >= 0.9) return doubt("point numbers");
  const ranges = valuesOf(rows, 1);
  const bends = ranges.slice(2).filter((range, at) => Math.abs(range - 2 * ranges[at + 1] + ranges[at]) > 1e-4);
  // In a grid or along a straight wall, y runs as evenly as x.
  if (bends.length < ranges.length / 4) return [];
  if (width > 3) return !isSigned && falls === 0 && risingShare > 0 && hasFractions(rows, 3) ? doubt("times") : [];
  if (!isEven) return [];
  if (width === 3 && !isSigned && hasFractions(rows, 2)) return doubt("times");
  return ranges.every((range) => range >= 0)
    ? ["The first column was taken for x, but runs in even steps, as a laser's angles do."]
    : [];
}
