import { pointsFromGrid } from "../../../dist/core/map/grid.js";
import { pointAt } from "../../../dist/core/geometry/vector.js";

export const listOf = (points) => Array.from({ length: points.length / 3 }, (_, i) => pointAt(points, i));

/** The middles of the occupied cells, as the map readers take them. */
export const occupiedIn = (grid) => listOf(pointsFromGrid(grid));

export function cellAt({ width, resolutionM, mapFromGrid, cells }, xM, yM) {
  const [column, row] = [xM, yM].map((m, axis) => Math.floor((m - mapFromGrid.translation[axis]) / resolutionM));
  return cells[row * width + column];
}

export const distanceToM = (points, [x, y]) =>
  Math.sqrt(points.reduce((least, point) => Math.min(least, (point[0] - x) ** 2 + (point[1] - y) ** 2), Infinity));
