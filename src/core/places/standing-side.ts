// Outdoors, things stand on one side of the ground.
import { rotate, shortestRotation } from "../geometry/rotation.js";
import { dot, pointAt, type Vec3, Z_AXIS } from "../geometry/vector.js";

const CELL_M = 10;

/** Above 0 when, cell by cell, what does not face along `axis` lies on that side of what does. */
export function standingSide(points: Float64Array, normals: readonly Vec3[], axis: Vec3): number {
  const levelling = shortestRotation(axis, Z_AXIS);
  const cells = new Map<string, { flatM: number[]; otherM: number[] }>();
  normals.forEach((normal, i) => {
    const [x, y, z] = rotate(levelling, pointAt(points, i));
    const key = `${Math.floor(x / CELL_M)} ${Math.floor(y / CELL_M)}`;
    const cell = cells.get(key) ?? { flatM: [], otherM: [] };
    cells.set(key, cell);
    (Math.abs(dot(normal, axis)) > 0.9 ? cell.flatM : cell.otherM).push(z);
  });
  let votes = 0;
  for (const { flatM, otherM } of cells.values()) {
    const groundM = flatM.sort((a, b) => a - b)[flatM.length >> 1] ?? NaN;
    for (const z of otherM) votes += Math.sign(z - groundM) || 0;
  }
  return votes;
}
