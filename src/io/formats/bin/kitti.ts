import { InputError } from "../../../core/errors/input-error.js";
import type { ByteSource } from "../bytes/byte-source.js";
import { Cursor } from "../bytes/cursor.js";
import { readRecords } from "../bytes/records.js";
import { type Scalar, SCALARS } from "../bytes/scalar.js";
import type { CloudFormat } from "../cloud.js";
import { PointCollector } from "../point-collector.js";
import {
  type Floats,
  holdsCoordinates,
  isHalfOfRecord,
  isUnlike,
  recordsOf,
  repeatingLength,
} from "./record-length.js";

/** Little-endian records that start with x, y and z. */
interface Layout {
  readonly format: string;
  readonly scalar: Scalar;
  readonly length: number;
  readonly warning?: string;
}

/** x, y, z and intensity. nuScenes, under the same file ending, adds the ring. */
const KNOWN: readonly Layout[] = [
  { format: "KITTI bin", scalar: SCALARS.F4, length: 4 },
  { format: "nuScenes bin", scalar: SCALARS.F4, length: 5 },
];
/** Steps of 5 mm from -100 m, then a byte each for the intensity and the laser. */
const NCLT: Layout = {
  format: "NCLT bin",
  scalar: { size: 2, read: (view, at) => (view.getUint16(at, true) - 20_000) / 200 },
  length: 4,
  warning: "It was read as a scan of the NCLT data set, whose z points down.",
};
const MAX_INTENSITY = 65535;
/** A whole number of records in every layout. */
const BLOCK_BYTES = 6720;
const SAMPLE_BLOCKS = 8;
const CONVERT = "Convert it to PCD or PLY, which name their fields.";

/** Blocks from all over the file, because a scan may start with missing returns or a single wall. */
async function sampleOf(source: ByteSource): Promise<ArrayBuffer> {
  const blocks = Math.ceil(source.size / BLOCK_BYTES);
  const taken = Math.min(blocks, SAMPLE_BLOCKS);
  const parts: Uint8Array[] = [];
  for (let i = 0; i < taken; i++)
    parts.push(await source.read(Math.floor((i * blocks) / taken) * BLOCK_BYTES, BLOCK_BYTES));
  return Uint8Array.from(Buffer.concat(parts)).buffer;
}

function isNclt(words: Uint16Array): boolean {
  const lasers = new Set(words.filter((_, i) => i % 4 === 3).map((word) => word >> 8));
  const far = words.filter((word, i) => i % 4 < 3 && Math.abs(word - 20_000) > (i % 4 === 2 ? 6000 : 20_000));
  return words.length >= 32 && Math.max(...lasers) < 32 && far.length < words.length / 40;
}

function fits(records: readonly Floats[]): boolean {
  const isAttribute = (value: number, at: number): boolean =>
    !(value < 0 || value > MAX_INTENSITY) && (at === 0 || Number.isInteger(value));
  return holdsCoordinates(records) && records.every((record) => record.subarray(3).every(isAttribute));
}

function guessed(values: Floats): Layout | undefined {
  const length = values.length >= 24 ? repeatingLength(values) : undefined;
  if (!length || !holdsCoordinates(recordsOf(values, length))) return undefined;
  const fields = `${length} float${8 * values.BYTES_PER_ELEMENT}`;
  const warning = `It has no header. By its values, it was read as ${fields} for each point, starting with x, y and z.`;
  return {
    format: `bin of ${fields}`,
    scalar: values instanceof Float32Array ? SCALARS.F4 : SCALARS.F8,
    length,
    warning,
  };
}

/** The lower half of a float64 is zero when the number is a round one, and otherwise no coordinate. */
function areRoundDoubles(singles: Float32Array): boolean {
  const lowerHalves = singles.filter((_, i) => i % 2 === 0 && Boolean(singles[i + 1]));
  return lowerHalves.length >= 6 && lowerHalves.filter((half) => half === 0).length > 0.7 * lowerHalves.length;
}

function layoutOf(sample: ArrayBuffer, size: number): Layout | undefined {
  if (isNclt(new Uint16Array(sample, 0, sample.byteLength >> 1))) return NCLT;
  const singles = new Float32Array(sample, 0, sample.byteLength >> 2);
  const doubles = new Float64Array(sample, 0, sample.byteLength >> 3);
  if (areRoundDoubles(singles)) return guessed(doubles);
  const fitting = KNOWN.filter(({ length }) => fits(recordsOf(singles, length)));
  const isWhole = ({ length }: Layout): boolean => size % (4 * length) === 0;
  // A wrong length mixes the fields, so that the last column resembles y.
  const isEvident = ({ length }: Layout): boolean =>
    isUnlike(recordsOf(singles, length), length - 1, 1) && !isHalfOfRecord(singles, length);
  const evident = fitting.find((layout) => isEvident(layout) && (isWhole(layout) || singles.length >= 40));
  if (evident) return evident;
  const guess = guessed(singles) ?? (holdsCoordinates(recordsOf(singles, 3)) ? undefined : guessed(doubles));
  if (guess) return fitting.find(({ scalar, length }) => scalar === guess.scalar && length === guess.length) ?? guess;
  const hasRival = ({ length }: Layout): boolean =>
    [3, 4, 5, 7].some((other) => other !== length && size % (4 * other) === 0);
  const possible = fitting.find(isWhole);
  if (!possible || !hasRival(possible)) return possible;
  if (recordsOf(singles, possible.length).length >= 8) return undefined;
  return {
    ...possible,
    warning: `It was read as ${possible.format}, but has too few points to rule out other layouts.`,
  };
}

/** It has no header, so it is told by its name, by not being text, and by its values. */
export const KITTI: CloudFormat = {
  recognises: (head, name) => /\.bin$/i.test(name) && /[^\s -~]/.test(head.slice(0, 64)),
  async read(source) {
    const layout = layoutOf(await sampleOf(source), source.size);
    if (!layout) {
      throw new InputError(
        `it is cut short or is no KITTI scan: it has no header, and its values do not show how many floats make a point. ${CONVERT}`,
      );
    }
    const { format, scalar, length, warning } = layout;
    const stride = scalar.size * length;
    if (source.size % stride !== 0) {
      throw new InputError(
        `it is cut short or is no KITTI scan: its values repeat every ${stride} bytes, but it ends within a point, at byte ${source.size}.`,
      );
    }
    const axes = [0, 1, 2].map((axis) => ({ offset: axis * scalar.size, scalar }));
    const points = new PointCollector();
    if (warning) points.warn(warning);
    await readRecords(new Cursor(source), source.size / stride, { stride, littleEndian: true, axes }, points);
    return points.finish(format, scalar === SCALARS.F4);
  },
};
