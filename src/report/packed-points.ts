// Points as whole steps from an origin, so that georeferenced ones lose nothing to float32. Each is stored as its
// difference from the one before, in seven-bit groups: about four bytes for a point whose neighbour comes before it.
import { quantilePoint, thinPoints } from "../core/geometry/statistics.js";
import type { Points, Vec3 } from "../core/geometry/vector.js";

export interface PackedPoints {
  readonly count: number;
  readonly origin: Vec3;
  readonly stepM: number;
  readonly base64: string;
}

/** A wild point is pulled in to here, where the differences after it are still exact. */
const MAX_STEPS = 2 ** 48;
const MORE = 128;

/** Takes at least one point, all finite. Each comes back within half a step on every axis. Runs in Node only. */
export function packPoints(points: Points, stepM: number): PackedPoints {
  const origin = quantilePoint(thinPoints(points, 255), 0.5);
  const bytes: number[] = [];
  const last = [0, 0, 0];
  for (let i = 0; i < points.length; i++) {
    const steps = Math.max(-MAX_STEPS, Math.min(MAX_STEPS, Math.round((points[i] - origin[i % 3]) / stepM)));
    const change = steps - last[i % 3];
    last[i % 3] = steps;
    let rest = change < 0 ? -2 * change - 1 : 2 * change;
    for (; rest >= MORE; rest = Math.floor(rest / MORE)) bytes.push(MORE + (rest % MORE));
    bytes.push(rest);
  }
  return { count: points.length / 3, origin, stepM, base64: Buffer.from(bytes).toString("base64") };
}

export function unpackPoints({ count, origin, stepM, base64 }: PackedPoints): Float64Array {
  const bytes = atob(base64);
  const points = new Float64Array(3 * count);
  const steps = [0, 0, 0];
  for (let i = 0, at = 0; i < points.length; i++) {
    let folded = 0;
    for (let weight = 1, byte = MORE; byte >= MORE; weight *= MORE) {
      byte = bytes.charCodeAt(at++);
      folded += (byte % MORE) * weight;
    }
    steps[i % 3] += folded % 2 === 1 ? -(folded + 1) / 2 : folded / 2;
    points[i] = origin[i % 3] + steps[i % 3] * stepM;
  }
  return points;
}
