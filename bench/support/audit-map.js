// A map as an outsider reads it from docs/certificate.md. Nothing here uses the engine's tree, tables or cells.
import { createHash } from "node:crypto";
import { transformPoint } from "../../dist/core/geometry/pose.js";

const LEAF_POINTS = 12;

/** A k-d tree whose searches stop at a reach, which makes a miss cheap. */
function treeOf(points) {
  if (points.length <= LEAF_POINTS) return { leaf: Float64Array.from(points.flat()) };
  const spans = [0, 1, 2].map((axis) => spanOf(points, axis)).map(([low, high]) => high - low);
  const axis = spans.indexOf(Math.max(...spans));
  const sorted = points.toSorted((a, b) => a[axis] - b[axis]);
  const half = sorted.length >> 1;
  return { axis, at: sorted[half][axis], low: treeOf(sorted.slice(0, half)), high: treeOf(sorted.slice(half)) };
}

export function spanOf(points, axis) {
  let [low, high] = [Infinity, -Infinity];
  for (const point of points) {
    low = Math.min(low, point[axis]);
    high = Math.max(high, point[axis]);
  }
  return [low, high];
}

const squaredTo = (leaf, i, point) =>
  (leaf[i] - point[0]) ** 2 + (leaf[i + 1] - point[1]) ** 2 + (leaf[i + 2] - point[2]) ** 2;

function leastSquared(node, point, limit) {
  let least = limit;
  if (node.leaf) {
    for (let i = 0; i < node.leaf.length; i += 3) least = Math.min(least, squaredTo(node.leaf, i, point));
    return least;
  }
  const past = point[node.axis] - node.at;
  least = leastSquared(past < 0 ? node.low : node.high, point, least);
  return past * past < least ? leastSquared(past < 0 ? node.high : node.low, point, least) : least;
}

function countWithin(node, point, radiusM) {
  if (node.leaf)
    return node.leaf.filter((_, i) => i % 3 === 0 && squaredTo(node.leaf, i, point) <= radiusM ** 2).length;
  const past = point[node.axis] - node.at;
  const [low, high] = [past <= radiusM, past >= -radiusM];
  return (low ? countWithin(node.low, point, radiusM) : 0) + (high ? countWithin(node.high, point, radiusM) : 0);
}

/** 0 if unknown, 1 if free, 3 within the inner 3 x 3 of an occupied 5 x 5, and 2 for any other occupied cell. */
function statesOf({ width, height, cells }) {
  const isOccupied = (x, y) =>
    x >= 0 && x < width && y >= 0 && y < height && cells[y * width + x] >= 65 && cells[y * width + x] <= 100;
  const offsets = (side) => Array.from({ length: side * side }, (_, i) => [i % side, Math.floor(i / side)]);
  const [three, five] = [offsets(3), offsets(5)];
  return Uint8Array.from(cells, (percent, cell) => {
    const [x, y] = [cell % width, Math.floor(cell / width)];
    if (!isOccupied(x, y)) return Number(percent >= 0 && percent <= 25);
    return three.some(([a, b]) => five.every(([c, d]) => isOccupied(x + a + c - 3, y + b + d - 3))) ? 3 : 2;
  });
}

function centresOf({ width, resolutionM, mapFromGrid }, states, isWanted) {
  const centres = [];
  states.forEach((state, cell) => {
    const inGrid = [((cell % width) + 0.5) * resolutionM, (Math.floor(cell / width) + 0.5) * resolutionM, 0];
    if (isWanted(state)) centres.push(transformPoint(mapFromGrid, inGrid));
  });
  return centres;
}

/** From what `readCloud` gives. Both distances are capped at a reach. */
export function auditedMap({ points: values, grid }, strayRadiusM) {
  const states = grid && statesOf(grid);
  const points = grid
    ? centresOf(grid, states, (state) => state === 2)
    : Array.from({ length: values.length / 3 }, (_, i) => [...values.subarray(3 * i, 3 * i + 3)]);
  const tree = treeOf(points);
  let solid = tree;
  if (grid) solid = treeOf(centresOf(grid, states, (state) => state >= 2));
  else if (strayRadiusM > 0) solid = treeOf(points.filter((point) => countWithin(tree, point, strayRadiusM) > 2));
  return {
    points,
    cellsHash: states && createHash("sha256").update(states).digest("hex"),
    distanceM: (point, reachM) => Math.sqrt(leastSquared(tree, point, reachM ** 2)),
    solidDistanceM: (point, reachM) => Math.sqrt(leastSquared(solid, point, reachM ** 2)),
  };
}
