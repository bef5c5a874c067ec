/** From here on, neighbouring float32 values are more than 7 mm apart. */
const COARSE_FLOAT32_M = 65_536;
/** From here on, six digits leave steps of 0.1 m. */
const COARSE_TEXT_M = 10_000;
/** Sensors mark a missing return with the largest float. */
const NO_RETURN_M = 1e15;
const SAMPLE_POINTS = 2000;

/** The sizes of each axis's coordinates, in order, for points spread over the cloud. */
function sampledSizes(points: Float64Array): Float64Array[] {
  const count = points.length / 3;
  const length = Math.min(count, SAMPLE_POINTS);
  return [0, 1, 2].map((axis) =>
    new Float64Array(length)
      .map((_, i) => Math.abs(points[3 * Math.floor((i * count) / length) + axis]))
      .filter((size) => size < NO_RETURN_M)
      .sort(),
  );
}

/** Ranks, unlike extremes, do not follow a stray point. */
const quantile = (sorted: Float64Array, share: number): number =>
  sorted.at(Math.floor(share * (sorted.length - 1))) ?? 0;
const decadeOf = (size: number): number => Math.floor(Math.log10(size));
const digitsOf = (size: number): number => size.toExponential().replace(/\.|e.*/g, "").length;
const isOnGrid = (size: number, step: number): boolean => Math.abs(size / step - Math.round(size / step)) < 1e-3;

interface Rounding {
  readonly stepM: number;
  readonly cause: string;
  readonly cure: string;
}

/** Text that is labelled float32 may still hold finer digits. */
function float32Rounding(axes: readonly Float64Array[]): Rounding | undefined {
  const largeM = Math.max(...axes.map((sizes) => quantile(sizes, 0.9)));
  // PCL prints a float32 with eight digits, which moves it by up to half of the last.
  const isFloat32 = (size: number): boolean => Math.abs(size - Math.fround(size)) <= 0.51 * 10 ** (decadeOf(size) - 7);
  if (
    largeM < COARSE_FLOAT32_M ||
    !axes.every((sizes) => sizes.every((size) => size < COARSE_FLOAT32_M || isFloat32(size)))
  )
    return undefined;
  return { stepM: 2 ** (Math.floor(Math.log2(largeM)) - 23), cause: "stored as float32", cure: "as float64" };
}

/** C++ streams and %g print six significant digits. Unlike a raster or fixed decimals, that gives each axis its own step. */
function digitRounding(axes: readonly Float64Array[]): Rounding | undefined {
  const large = axes
    .filter((sizes) => sizes.length >= 8 && quantile(sizes, 0.25) >= COARSE_TEXT_M)
    .map((sizes) => sizes.filter((size) => Math.abs(Math.log10(size / quantile(sizes, 0.5))) < 1));
  const digitCounts = large.map((sizes) => Math.max(...Array.from(sizes, digitsOf)));
  const digits = Math.max(...digitCounts);
  if (digits < 6 || digits > 8) return undefined;
  if (large.some((sizes, axis) => digitCounts[axis] < digits && sizes[0] !== sizes.at(-1))) return undefined;
  const stepM = Number(`1e${Math.max(...large.map((sizes) => decadeOf(quantile(sizes, 0.9)))) + 1 - digits}`);
  if (stepM < 0.1 || axes.every((sizes) => sizes.every((size) => isOnGrid(size, stepM)))) return undefined;
  return { stepM, cause: `written with ${digits} significant digits`, cure: "with more digits or in binary float64" };
}

/** Says so if the way in which a file was written has cost its coordinates their precision. */
export function roundingWarning(points: Float64Array, storedAsFloat32: boolean): string | undefined {
  const axes = sampledSizes(points);
  const [ofFloat32, ofDigits] = [storedAsFloat32 ? float32Rounding(axes) : undefined, digitRounding(axes)];
  const worst = ofDigits && ofDigits.stepM > (ofFloat32?.stepM ?? 0) ? ofDigits : ofFloat32;
  return (
    worst &&
    `Its coordinates are large and ${worst.cause}, which has rounded them to steps of ${worst.stepM} m. ` +
      `Export it again ${worst.cure}, or subtract an offset first.`
  );
}
