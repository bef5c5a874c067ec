// What a sensor saw to be empty: along each ray, everything nearer than the return.
import type { Surface } from "../features/surface.js";
import type { Pose } from "../geometry/pose.js";
import { thinPoints } from "../geometry/statistics.js";
import type { Points } from "../geometry/vector.js";

/** Bins along the edge of a cube around the sensor. The finest that the returns fill is used. */
const RESOLUTIONS = [96, 64, 44, 30, 20];
const MAX_POINTS = 60_000;
const MIN_SURROUNDED_SHARE = 0.55;
/** A sensor cannot see one surface behind another. A cloud with this share of such points is no single view. */
const MAX_HIDDEN_SHARE = 0.35;
const HIDDEN_RANGE_RATIO = 1.4;
/** Room for a depth error that grows with the range. */
const RANGE_SLACK = 0.03;

function binOf(x: number, y: number, z: number, resolution: number): number {
  const ax = Math.abs(x);
  const ay = Math.abs(y);
  const az = Math.abs(z);
  const axis = ax >= ay && ax >= az ? 0 : ay >= az ? 1 : 2;
  const depth = axis === 0 ? x : axis === 1 ? y : z;
  const half = 0.499999 * resolution;
  const column = (((axis === 0 ? y : x) / depth + 1) * half) | 0;
  const row = (((axis === 2 ? y : z) / depth + 1) * half) | 0;
  return ((2 * axis + (depth < 0 ? 1 : 0)) * resolution + row) * resolution + column;
}

const rangeAt = (points: Points, at: number): number =>
  Math.sqrt(points[at] * points[at] + points[at + 1] * points[at + 1] + points[at + 2] * points[at + 2]);

function nearestRanges(points: Points, resolution: number): Float32Array {
  const ranges = new Float32Array(6 * resolution * resolution).fill(Infinity);
  for (let at = 0; at < points.length; at += 3) {
    const bin = binOf(points[at], points[at + 1], points[at + 2], resolution);
    ranges[bin] = Math.min(ranges[bin], rangeAt(points, at));
  }
  return ranges;
}

/** The least range in and around each bin, or 0 at the edge of the view, so that nothing hinges on one ray. */
function clearRanges(nearest: Float32Array, resolution: number): { clear: Float32Array; surroundedShare: number } {
  const clear = new Float32Array(nearest.length);
  let filled = 0;
  let surrounded = 0;
  for (let bin = 0; bin < nearest.length; bin++) {
    if (nearest[bin] === Infinity) continue;
    const column = bin % resolution;
    const row = ((bin / resolution) | 0) % resolution;
    if (Math.min(column, row) === 0 || Math.max(column, row) === resolution - 1) continue;
    filled++;
    let least = Infinity;
    let empty = 0;
    for (let around = 0; around < 9; around++) {
      const range = nearest[bin + (((around / 3) | 0) - 1) * resolution + (around % 3) - 1];
      least = Math.min(least, range);
      if (range === Infinity) empty++;
    }
    if (empty > 1) continue;
    surrounded++;
    clear[bin] = least;
  }
  return { clear, surroundedShare: surrounded / filled };
}

export class FreeSpace {
  private constructor(
    private readonly clear: Float32Array,
    private readonly resolution: number,
  ) {}

  /** Undefined for a cloud that is too sparse, or that a sensor at its origin cannot have seen. */
  static seenIn(cloud: Points): FreeSpace | undefined {
    const points = thinPoints(cloud, MAX_POINTS);
    for (const resolution of RESOLUTIONS) {
      const nearest = nearestRanges(points, resolution);
      const { clear, surroundedShare } = clearRanges(nearest, resolution);
      if (!(surroundedShare >= MIN_SURROUNDED_SHARE)) continue;
      const probes = thinPoints(points, 1000);
      let hidden = 0;
      for (let at = 0; at < probes.length; at += 3) {
        const bin = binOf(probes[at], probes[at + 1], probes[at + 2], resolution);
        if (rangeAt(probes, at) > HIDDEN_RANGE_RATIO * nearest[bin]) hidden++;
      }
      return 3 * hidden > MAX_HIDDEN_SHARE * probes.length ? undefined : new FreeSpace(clear, resolution);
    }
    return undefined;
  }

  /** The summed weight of the patches that stand where this sensor saw through. */
  intrusion({ points, count, sideM }: Surface, sensorFromSurface: Pose, weights: Float64Array): number {
    const [r0, r1, r2, r3, r4, r5, r6, r7, r8] = sensorFromSurface.rotation;
    const [tx, ty, tz] = sensorFromSurface.translation;
    let sum = 0;
    for (let at = 0; at < 3 * count; at += 3) {
      const x = r0 * points[at] + r1 * points[at + 1] + r2 * points[at + 2] + tx;
      const y = r3 * points[at] + r4 * points[at + 1] + r5 * points[at + 2] + ty;
      const z = r6 * points[at] + r7 * points[at + 1] + r8 * points[at + 2] + tz;
      const clearM = this.clear[binOf(x, y, z, this.resolution)];
      if (Math.sqrt(x * x + y * y + z * z) < (1 - RANGE_SLACK) * clearM - sideM / 2) sum += weights[at / 3];
    }
    return sum;
  }
}
