import { InputError } from "../../core/errors/input-error.js";
import type { Cloud } from "./cloud.js";
import { roundingWarning } from "./rounding.js";

export const MAX_POINTS = 500_000_000;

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
    const rounding = roundingWarning(points, storedAsFloat32);
    if (rounding) this.warn(rounding);
    return { points, format, dropped, warnings };
  }
}
