/** The number of floats in a point of a file without a header, judged from the values alone. */

const LENGTHS = [3, 4, 5, 6, 7, 8];
const MAX_RANGE_M = 1e7;
/** What intensities, rings, colours and normals keep to, and coordinates seldom do. */
const TRAITS: readonly ((value: number) => boolean)[] = [
  (value) => value >= 0,
  (value) => Math.abs(value) <= 1,
  Number.isInteger,
];

export type Floats = Float32Array | Float64Array;

/** Without the records of missing returns, which say nothing of the layout. */
export function recordsOf(values: Floats, length: number): Floats[] {
  return Array.from({ length: Math.floor(values.length / length) }, (_, i) =>
    values.subarray(i * length, (i + 1) * length),
  ).filter((record) => !Number.isNaN(record[0]) && record.some((value) => value !== 0));
}

const shareOf = (records: readonly Floats[], holds: (record: Floats) => boolean): number =>
  records.filter(holds).length / records.length;

/** Other bytes, read as floats, soon give an absurd size. A few may be strays. */
export function holdsCoordinates(records: readonly Floats[]): boolean {
  const isAbsurd = (size: number): boolean => size > 0 && size < Infinity && (size > MAX_RANGE_M || size < 1e-30);
  const absurd = records.filter((record) => [0, 1, 2].some((axis) => isAbsurd(Math.abs(record[axis]))));
  return absurd.length <= Math.max(records.length / 10, records.length >= 8 ? 1 : 0);
}

/** Whether `column` always has a trait that `axis` lacks too often for chance. */
export function isUnlike(records: readonly Floats[], column: number, axis: number): boolean {
  return TRAITS.some((trait) => {
    const share = shareOf(records, (record) => trait(record[axis]));
    const isTelling = share <= 0.75 && (records.length < 8 || share ** records.length < 0.01);
    return isTelling && records.every((record) => trait(record[column]));
  });
}

/** Whether every second record of `length` is no point, but more fields of the one before. */
export function isHalfOfRecord(values: Floats, length: number): boolean {
  const pairs = recordsOf(values, 2 * length).filter((pair) => pair.subarray(length).some((value) => value !== 0));
  const isNormal = (pair: Floats, at: number): boolean => Math.abs(Math.hypot(...pair.subarray(at, at + 3)) - 1) < 0.01;
  if (pairs.length < 8) return false;
  if (shareOf(pairs, (pair) => isNormal(pair, length) && !isNormal(pair, 0)) > 0.9) return true;
  return [0, 1].some((axis) => isUnlike(pairs, length + axis, axis));
}

/** Small when values that lie `lag` apart belong to one field. */
function meanJump(values: Floats, lag: number): number {
  let [sum, count] = [0, 0];
  for (let i = lag; i < values.length; i++) {
    const jump = Math.log1p(Math.min(Math.abs(values[i] - values[i - lag]), MAX_RANGE_M));
    if (Number.isNaN(jump)) continue;
    sum += jump;
    count++;
  }
  return sum / count;
}

/** The length at which the values repeat clearly best, if there is one. */
export function repeatingLength(values: Floats): number | undefined {
  const [best, ...others] = LENGTHS.map((length) => ({ length, jump: meanJump(values, length) })).sort(
    (a, b) => a.jump - b.jump,
  );
  const isRival = ({ length }: typeof best): boolean => length !== 2 * best.length && 2 * length !== best.length;
  if (!others.filter(isRival).every(({ jump }) => best.jump < 0.85 * jump)) return undefined;
  // LiDARs that fire high and low beams in turn repeat best at every second point.
  const shortest = best.length === 6 || best.length === 8 ? best.length / 2 : best.length;
  return shortest < 5 && isHalfOfRecord(values, shortest) ? 2 * shortest : shortest;
}
