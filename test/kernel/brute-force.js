// The definitions of docs/certificate.md and docs/bounds.md, in float64 and with no shortcut.
import assert from "node:assert/strict";
import { transformPoint } from "../../dist/core/geometry/pose.js";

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
  const capM = objective === "truncated" || objective === "rays" ? cutoffM : Infinity;
  const kept = distances.toSorted((a, b) => a - b).slice(0, keptCount);
  return kept.reduce((sum, metres) => sum + Math.min(metres, capM) ** 2, 0) / keptCount;
}

export function costAt(points, sample, pose, rule) {
  const distances = sample.map((point) => distanceTo(points, transformPoint(pose, point)));
  return costOfDistances(distances, rule);
}

export function rowsOf(values, length) {
  return Array.from({ length: values.length / length }, (_, i) => [...values.subarray(length * i, length * (i + 1))]);
}

/** The solid of a cloud. A radius of 0 keeps every point. */
export function withoutStrays(points, radiusM) {
  const near = (point) => points.filter((other) => distanceTo([other], point) <= radiusM);
  return radiusM > 0 ? points.filter((point) => near(point).length > 2) : points;
}

/** The solid of a grid, with no regard to which cells are faces. */
export function occupiedCentres({ width, resolutionM, mapFromGrid, cells }) {
  const centre = (cell) => [((cell % width) + 0.5) * resolutionM, (Math.floor(cell / width) + 0.5) * resolutionM, 0];
  return [...cells].flatMap((percent, cell) => (percent >= 65 ? [transformPoint(mapFromGrid, centre(cell))] : []));
}

export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

export function voidCostAt(solid, voids, pose) {
  const charge = ([x, y, z, radiusM, depthM, weight]) =>
    weight * clamp(radiusM - distanceTo(solid, transformPoint(pose, [x, y, z])), 0, depthM) ** 2;
  return voids.reduce((sum, row) => sum + charge(row), 0);
}

/** A table's entry before it is rounded down and capped. */
export function entryUnits(points, { sideM, unitM, isPlan }, entry) {
  const [low, high] = [0, 3].map((pitches) => entry.map((index) => ((index + pitches) * sideM) / 2));
  if (isPlan) [low[2], high[2]] = [-Infinity, Infinity];
  return distanceTo(points, low, high) / unitM;
}
