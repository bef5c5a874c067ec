import { mapAxes, norm, type Vec3, ZERO } from "../../../core/geometry/vector.js";
import { areaOf, checkTriangleCount, forEachTriangle, lengthOf, type MeshPart } from "./mesh.js";

const MAX_SAMPLES = 1_500_000;
export const ROOM_SPACING_M = 0.03;
/** A model that is smaller than a room is sampled more finely. */
const STEPS_ACROSS = 200;
/** A sliver costs a row of the lattice for each step of its length, however little area it has. */
const [ROWS_PER_SAMPLE, ROWS_PER_TRIANGLE] = [20, 100];
/** Finer steps would be lost in the rounding of the coordinates. */
const LEAST_RELATIVE_SPACING = 1e-12;

/** Lengths are in the file's unit. */
export interface Surface {
  readonly area: number;
  readonly extent: Vec3;
  /** The vertices that reach farthest along each axis, both ways. */
  readonly outermost: readonly Vec3[];
  /** Between samples. */
  readonly spacing: number;
}

export function measureSurface(parts: readonly MeshPart[], maxSamples = MAX_SAMPLES): Surface {
  checkTriangleCount(parts.reduce((sum, { shape }) => sum + shape.triangles.length / 3 + shape.points.length, 0));
  const [lowest, highest]: Vec3[][] = [[], []];
  const reach = (vertex: Vec3): void => {
    for (let axis = 0; axis < 3; axis++) {
      if (axis === lowest.length || vertex[axis] < lowest[axis][axis]) lowest[axis] = vertex;
      if (axis === highest.length || vertex[axis] > highest[axis][axis]) highest[axis] = vertex;
    }
  };
  let [area, length, count] = [0, 0, 0];
  forEachTriangle(parts, (a, b, c) => {
    const own = areaOf(a, b, c);
    if (own === 0) return;
    area += own;
    length += lengthOf(a, b, c);
    count++;
    reach(a);
    reach(b);
    reach(c);
  });
  if (count === 0) return { area, extent: ZERO, outermost: [], spacing: 0 };

  const extent = mapAxes((axis) => highest[axis][axis] - lowest[axis][axis]);
  const outermost = [...new Map([...lowest, ...highest].map((vertex) => [vertex.join(), vertex])).values()];
  const spacing = Math.max(
    Math.min(ROOM_SPACING_M, norm(extent) / STEPS_ACROSS),
    Math.sqrt(area / maxSamples),
    length / (ROWS_PER_SAMPLE * maxSamples + ROWS_PER_TRIANGLE * count),
    LEAST_RELATIVE_SPACING * Math.max(...outermost.map(norm)),
  );
  return { area, extent, outermost, spacing: Number(spacing.toPrecision(2)) };
}
