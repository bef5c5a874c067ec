// The definitions of docs/certificate.md and docs/bounds.md, in float64 and with no shortcut.
import assert from "node:assert/strict";
import { transformPoint } from "../../dist/geometry/pose.js";

export function assertAtMost(value, limit, what) {
  if (!(value <= limit)) assert.fail(`${what}: ${value} is above ${limit}`);
}

/** From the box between two corners, or from one position, to the nearest of the points. */
export function distanceTo(points, low, high = low) {
  let least = Infinity;
  for (const point of points) {
    const x = Math.max(0, low[0] - point[0], point[0] - high[0]);
    const y = Math.max(0, low[1] - point[1], point[1] - high[1]);
    const z = Math.max(0, low[2] - point[2], point[2] - high[2]);
    least = Math.min(least, x * x + y * y + z * z);
  }
  return Math.sqrt(least);
}

export function costOfDistances(distances, { objective, cutoffM, keptCount }) {
  const capM = objective === "truncated" ? cutoffM : Infinity;
  const kept = distances.toSorted((a, b) => a - b).slice(0, keptCount);
  return kept.reduce((sum, metres) => sum + Math.min(metres, capM) ** 2, 0) / keptCount;
}

export function costAt(points, sample, pose, rule) {
  const distances = sample.map((point) => distanceTo(points, transformPoint(pose, point)));
  return costOfDistances(distances, rule);
}

/** A table's entry before it is rounded down and capped. */
export function entryUnits(points, { sideM, unitM }, entry) {
  const corner = (pitches) => entry.map((index) => ((index + pitches) * sideM) / 2);
  return distanceTo(points, corner(0), corner(3)) / unitM;
}
