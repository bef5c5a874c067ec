// Which way is up in a wide map, whatever its frame: its ground faces that way, and the rest stands on that side of it.
import { rotate, shortestRotation } from "../geometry/rotation.js";
import { centroid, scatterOf } from "../geometry/statistics.js";
import { eigenpairs } from "../geometry/symmetric-matrix.js";
import { add, dot, mapAxes, norm, normalized, pointAt, scale, type Vec3, Z_AXIS, ZERO } from "../geometry/vector.js";

/** Normals within each of these of the vertical so far are averaged, in turn. */
const WINDOWS_RAD = [0.8, 0.5, 0.3, 0.3];
const CELL_M = 10;

/** Above 0 when, cell by cell, what does not face along `axis` lies on that side of what does. */
function standingSide(points: Float64Array, normals: readonly Vec3[], axis: Vec3): number {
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

/** From some of its points, each with a unit normal or zero. It starts from the axis along which the map is thinnest. */
export function mapVerticalOf(points: Float64Array, normals: readonly Vec3[]): Vec3 {
  const { vector } = eigenpairs(scatterOf(points, centroid(points)))[0];
  let axis = mapAxes((i) => vector[i]);
  for (const windowRad of WINDOWS_RAD) {
    const near = normals.filter((normal) => Math.abs(dot(normal, axis)) > Math.cos(windowRad));
    const sum = near.reduce((total, normal) => add(total, scale(normal, Math.sign(dot(normal, axis)))), ZERO);
    if (norm(sum) > 0) axis = normalized(sum);
  }
  return scale(axis, Math.sign(standingSide(points, normals, axis) || axis[2]) || 1);
}
