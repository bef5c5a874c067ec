/** A closed rectangle in plan view, laid out as `region` is. A side may be endless. */
export type Box = readonly [minX: number, minY: number, maxX: number, maxY: number];

export const WHOLE_PLANE: Box = [-Infinity, -Infinity, Infinity, Infinity];

export function widened([minX, minY, maxX, maxY]: Box, byM: number): Box {
  return [minX - byM, minY - byM, maxX + byM, maxY + byM];
}

export function holds(box: Box, x: number, y: number): boolean {
  return x >= box[0] && y >= box[1] && x <= box[2] && y <= box[3];
}

/** Undefined when they do not meet. `b` may be a `region`. */
export function overlapOf(a: Box, b: readonly number[]): Box | undefined {
  const box = [Math.max(a[0], b[0]), Math.max(a[1], b[1]), Math.min(a[2], b[2]), Math.min(a[3], b[3])] as const;
  return box[0] <= box[2] && box[1] <= box[3] ? box : undefined;
}

export function distanceToBox(box: Box, x: number, y: number): number {
  const [dx, dy] = [Math.max(0, box[0] - x, x - box[2]), Math.max(0, box[1] - y, y - box[3])];
  return Math.sqrt(dx * dx + dy * dy);
}

/** The two boxes on either side of `atM`. Both hold that line. */
export function halvesOf([minX, minY, maxX, maxY]: Box, axis: number, atM: number): [Box, Box] {
  const lower: Box = axis === 0 ? [minX, minY, atM, maxY] : [minX, minY, maxX, atM];
  const upper: Box = axis === 0 ? [atM, minY, maxX, maxY] : [minX, atM, maxX, maxY];
  return [lower, upper];
}
