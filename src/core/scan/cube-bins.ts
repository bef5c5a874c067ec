// Directions from a sensor, binned on the faces of a cube around it. `resolution` bins lie along an edge.

/** The face is 2 x its axis, plus 1 on the negative side. Columns and rows run along the next two axes, cyclically. */
export function binOf(x: number, y: number, z: number, resolution: number): number {
  const ax = Math.abs(x);
  const ay = Math.abs(y);
  const az = Math.abs(z);
  const axis = ax >= ay && ax >= az ? 0 : ay >= az ? 1 : 2;
  const depth = axis === 0 ? x : axis === 1 ? y : z;
  const half = 0.499999 * resolution;
  const perDepth = 1 / Math.abs(depth);
  const column = (((axis === 0 ? y : axis === 1 ? z : x) * perDepth + 1) * half) | 0;
  const row = (((axis === 0 ? z : axis === 1 ? x : y) * perDepth + 1) * half) | 0;
  return ((2 * axis + (depth < 0 ? 1 : 0)) * resolution + row) * resolution + column;
}

/** Writes a vector toward the middle of the bin that is so many columns and rows from `bin`, on its face or past its edge. */
export function writeDirection(to: Float64Array, bin: number, resolution: number, columns = 0, rows = 0): void {
  const face = (bin / (resolution * resolution)) | 0;
  const axis = face >> 1;
  to[axis] = face & 1 ? -1 : 1;
  to[(axis + 1) % 3] = (2 * ((bin % resolution) + columns) + 1) / resolution - 1;
  to[(axis + 2) % 3] = (2 * ((((bin / resolution) | 0) % resolution) + rows) + 1) / resolution - 1;
}

export const AROUND = 9;
const direction = new Float64Array(3);

/** Writes the 3 x 3 bins around and at `bin`, from `to[first]` on. */
export function writeBinsAround(to: Int32Array, first: number, bin: number, resolution: number): void {
  const column = bin % resolution;
  const row = ((bin / resolution) | 0) % resolution;
  const isOnEdge = Math.min(column, row) === 0 || Math.max(column, row) === resolution - 1;
  for (let rows = -1, at = first; rows <= 1; rows++) {
    for (let columns = -1; columns <= 1; columns++, at++) {
      if (isOnEdge) writeDirection(direction, bin, resolution, columns, rows);
      to[at] = isOnEdge
        ? binOf(direction[0], direction[1], direction[2], resolution)
        : bin + rows * resolution + columns;
    }
  }
}
