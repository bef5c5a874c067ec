import { InputError } from "../errors/input-error.js";
import type { Cloud } from "./cloud.js";

export const MAX_POINTS = 500_000_000;

/** From here on, neighbouring float32 values are more than 7 mm apart. */
const COARSE_FLOAT32_M = 65_536;

const float32StepAt = (size: number): number => 2 ** (Math.floor(Math.log2(size)) - 23);

/** The step that coordinates were rounded to, or 0. Text that is labelled float32 may still hold finer digits. */
function coarseFloat32Step(coordinates: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < coordinates.length; i++) {
    const size = Math.abs(coordinates[i]);
    if (size < COARSE_FLOAT32_M) continue;
    const offGrid = Math.abs(size - Math.fround(size));
    // PCL prints a float32 with eight digits, which moves it by up to half of the last.
    if (offGrid > 0 && offGrid > 0.51 * 10 ** (Math.floor(Math.log10(size)) - 7)) return 0;
    largest = Math.max(largest, size);
  }
  return float32StepAt(largest);
}

/** Gathers a reader's points, dropping and counting those that are not finite. */
export class PointCollector {
  private coordinates = new Float64Array(0);
  private length = 0;
  private dropped = 0;
  private readonly warnings: string[] = [];

  /** Dropped points included. */
  get count(): number {
    return this.length / 3 + this.dropped;
  }

  /** Makes room for `count` more points. The caller has checked that the file can hold them. */
  reserve(count: number): void {
    const total = this.length / 3 + count;
    if (3 * total <= this.coordinates.length) return;
    if (total > MAX_POINTS) throw new InputError(`it has more than ${MAX_POINTS} points. Thin it with a voxel filter.`);
    const kept = this.coordinates.subarray(0, this.length);
    try {
      this.coordinates = new Float64Array(3 * total);
    } catch (error) {
      throw new InputError(`there is not enough memory for ${total} points.`, { cause: error });
    }
    this.coordinates.set(kept);
  }

  add(x: number, y: number, z: number): void {
    if (!(Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z))) {
      this.dropped++;
      return;
    }
    if (this.length === this.coordinates.length) {
      this.reserve(Math.max(1, Math.min(1024 + this.length / 3, MAX_POINTS - this.length / 3)));
    }
    this.coordinates[this.length++] = x;
    this.coordinates[this.length++] = y;
    this.coordinates[this.length++] = z;
  }

  warn(sentence: string): void {
    this.warnings.push(sentence);
  }

  finish(format: string, storedAsFloat32 = false): Cloud {
    const { coordinates, length, dropped, warnings } = this;
    // Spare room was never touched, so it takes no memory and a copy would only double the peak.
    const points = coordinates.subarray(0, length);
    const stepM = storedAsFloat32 ? coarseFloat32Step(points) : 0;
    if (stepM > 0) {
      this.warn(
        `Its coordinates are large and stored as float32, which has rounded them to steps of ${stepM} m. ` +
          "Export it again as float64, or subtract an offset first.",
      );
    }
    return { points, format, dropped, warnings };
  }
}
