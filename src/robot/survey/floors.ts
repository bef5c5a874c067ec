// The floors and the ground of a 3D map whose z axis is up: wide, nearly level surfaces with headroom.
import { CellIndex } from "../../core/geometry/cell-index.js";
import type { Points, Vec3 } from "../../core/geometry/vector.js";

const LEAST_SIDE_M = 0.3;
const LEAST_LAYER_M = 0.05;
/** A slab between two storeys is one surface. Anything thicker is a wall or a thing. */
const THICKEST_M = 0.5;
/** The rise from one column to the next, over their side. */
const STEEPEST = 0.4;
/** A surface less than this above the one beside it is furniture, not a storey. */
const STOREY_M = 2;
const MOST_PERCHED_SHARE = 0.4;
/** Of the largest floor's area. */
const LEAST_AREA_SHARE = 0.1;
const SIDES = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

/** The top of a surface within one column. */
interface Patch {
  readonly column: number;
  readonly zM: number;
  /** With something below it and nothing above, as a roof or a ceiling has. */
  readonly isCover: boolean;
}

export interface Floors {
  readonly sideM: number;
  /** The middle of each square of floor. */
  readonly squares: readonly Vec3[];
}

/** For each column, the heights of its layers that hold a point, in rising order. */
function heightsIn(points: Points, sideM: number, layerM: number): { columns: CellIndex; heightsM: number[][] } {
  const [columns, layers] = [new CellIndex(1 << 14), new CellIndex(1 << 16)];
  const heightsM: number[][] = [];
  for (let i = 0; i < points.length; i += 3) {
    const column = columns.add(Math.floor(points[i] / sideM) | 0, Math.floor(points[i + 1] / sideM) | 0, 0);
    const known = layers.count;
    if (layers.add(column, Math.floor(points[i + 2] / layerM) | 0, 0) === known)
      (heightsM[column] ??= []).push(points[i + 2]);
  }
  for (const heights of heightsM) heights.sort((a, b) => a - b);
  return { columns, heightsM };
}

function patchesIn(heightsM: readonly number[], column: number, gapM: number, headroomM: number): Patch[] {
  const patches: Patch[] = [];
  for (let bottom = 0, top = 0; top < heightsM.length; top++) {
    const aboveM = (heightsM[top + 1] ?? Infinity) - heightsM[top];
    if (aboveM <= gapM) continue;
    if (aboveM >= headroomM && heightsM[top] - heightsM[bottom] <= Math.max(THICKEST_M, gapM))
      patches.push({ column, zM: heightsM[top], isCover: bottom > 0 && aboveM === Infinity });
    bottom = top + 1;
  }
  return patches;
}

/** Joins patches into surfaces, and leaves out roofs and the tops of furniture. */
function surfacesOf(columns: CellIndex, patches: readonly (readonly Patch[])[], stepM: number): Patch[][] {
  const { cells } = columns;
  const beside = ({ column }: Patch): Patch[] =>
    SIDES.flatMap(([dx, dy]) => patches[columns.find(cells[3 * column] + dx, cells[3 * column + 1] + dy, 0)] ?? []);
  const taken = new Set<Patch>();
  const surfaces: Patch[][] = [];
  for (const first of patches.flat()) {
    if (taken.has(first)) continue;
    taken.add(first);
    const surface = [first];
    let perchedCount = 0;
    for (const patch of surface) {
      let isPerched = patch.isCover;
      for (const other of beside(patch)) {
        const dropM = patch.zM - other.zM;
        isPerched ||= dropM > stepM && dropM < STOREY_M;
        if (Math.abs(dropM) > stepM || taken.has(other)) continue;
        taken.add(other);
        surface.push(other);
      }
      if (isPerched) perchedCount++;
    }
    if (perchedCount <= MOST_PERCHED_SHARE * surface.length) surfaces.push(surface);
  }
  return surfaces;
}

export function floorsOf(points: Points, spacingM: number, headroomM: number): Floors {
  const sideM = Math.max(LEAST_SIDE_M, 2.5 * spacingM);
  const { columns, heightsM } = heightsIn(points, sideM, Math.max(LEAST_LAYER_M, spacingM / 2));
  const patches = heightsM.map((heights, column) => patchesIn(heights, column, sideM, headroomM));
  const surfaces = surfacesOf(columns, patches, STEEPEST * sideM);
  const largest = surfaces.reduce((most, { length }) => Math.max(most, length), 0);
  const middleM = (column: number, axis: number): number => (columns.cells[3 * column + axis] + 0.5) * sideM;
  const wide = surfaces.filter(({ length }) => length >= LEAST_AREA_SHARE * largest);
  return { sideM, squares: wide.flat().map(({ column, zM }) => [middleM(column, 0), middleM(column, 1), zM]) };
}
