import KDBush from "kdbush";
import { boundsOf } from "../../../core/geometry/statistics.js";
import type { PointCollector } from "../point-collector.js";

type Box = ReturnType<typeof boundsOf>;

const meet = (a: Box, b: Box): boolean =>
  [0, 1].every((axis) => a.min[axis] <= b.max[axis] && b.min[axis] <= a.max[axis]);

/** Calls `visit` for each point that lies, in plan view, within the box of another tile. */
function forEachShared(
  tiles: readonly Float64Array[],
  boxes: readonly Box[],
  visit: (tile: number, at: number) => void,
): void {
  tiles.forEach((points, tile) => {
    const neighbours = boxes.filter((box, other) => other !== tile && meet(box, boxes[tile]));
    for (let at = 0; neighbours.length > 0 && at < points.length; at += 3) {
      const [x, y] = [points[at], points[at + 1]];
      if (neighbours.some(({ min, max }) => x >= min[0] && x <= max[0] && y >= min[1] && y <= max[1])) visit(tile, at);
    }
  });
}

/** Overwrites the x of each point that an earlier tile also has with NaN. */
function strikeCopies(tiles: readonly Float64Array[]): void {
  const boxes = tiles.map(boundsOf);
  let count = 0;
  forEachShared(tiles, boxes, () => count++);
  if (count === 0) return;
  const plan = new KDBush(count);
  const [tileOf, placeOf] = [new Uint32Array(count), new Uint32Array(count)];
  forEachShared(tiles, boxes, (tile, at) => {
    const id = plan.add(tiles[tile][at], tiles[tile][at + 1]);
    [tileOf[id], placeOf[id]] = [tile, at];
  });
  plan.finish();

  const isSettled = new Uint8Array(count);
  for (let id = 0; id < count; id++) {
    if (isSettled[id]) continue;
    const [x, y] = [tiles[tileOf[id]][placeOf[id]], tiles[tileOf[id]][placeOf[id] + 1]];
    const column = plan.range(x, y, x, y);
    if (column.length === 1) continue;
    const firstTileAt = new Map<number, number>();
    for (const member of column.sort((a, b) => a - b)) {
      const [tile, at] = [tileOf[member], placeOf[member]];
      const z = tiles[tile][at + 2];
      if (!firstTileAt.has(z)) firstTileAt.set(z, tile);
      else if (firstTileAt.get(z) !== tile) tiles[tile][at] = NaN;
      isSettled[member] = 1;
    }
  }
}

/**
 * Adds the tiles' points to `merged`, but for those that an earlier tile has too. Only exact copies go, so no distance
 * to the map changes, and with it no cost and no bound. The tiles are spoilt.
 */
export function mergeTiles(tiles: readonly Float64Array[], merged: PointCollector): void {
  strikeCopies(tiles);
  merged.reserve(tiles.reduce((sum, { length }) => sum + length / 3, 0));
  for (const points of tiles) {
    for (let at = 0; at < points.length; at += 3) {
      if (!Number.isNaN(points[at])) merged.add(points[at], points[at + 1], points[at + 2]);
    }
  }
}

/** Two tiles whose boxes share much of their space: more likely two versions of a map, or scans in their own frames. */
export function findStackedPair(boxes: readonly Box[]): [number, number] | undefined {
  const isStacked = (a: Box, b: Box): boolean =>
    [0, 1, 2].every((axis) => {
      const common = Math.min(a.max[axis], b.max[axis]) - Math.max(a.min[axis], b.min[axis]);
      return common >= 0.4 * Math.min(a.max[axis] - a.min[axis], b.max[axis] - b.min[axis]);
    });
  for (const [second, box] of boxes.entries()) {
    const first = boxes.findIndex((other) => meet(box, other) && isStacked(box, other));
    if (first < second) return [first, second];
  }
  return undefined;
}
