import { InputError } from "../errors/input-error.js";
import { boundsOf, quantilePoint, thinPoints } from "../geometry/statistics.js";
import { distance, type Points, subtract } from "../geometry/vector.js";
import type { Crew } from "../wasm/crew.js";
import { alignUp } from "../wasm/heap.js";
import * as L from "../wasm/layout.js";
import type { IndexedMap, PreparedMap } from "./prepared-map.js";
import { measureSpacingM } from "./spacing.js";
import { copyWithoutStrays } from "./strays.js";

const SURVEYED_POINTS = 8192;
export const STRAY_SHARE = 0.001;
/** A cloud is flat when its height is at most this share of its width. */
export const FLAT_SHARE = 1e-6;
/** The bounds need squared distances well within the range of float32. */
export const LENGTHS_M = { least: 1e-15, most: 1e15 };

const NORMALS_PER_TASK = 1 << 14;
const RECORD_BYTES = 16;
const leafCountOf = (pointCount: number): number => Math.ceil(pointCount / L.LEAF_POINTS);
const nodeBytesOf = (leafCount: number): number => alignUp(L.NODE_BYTES * (Math.ceil(leafCount / 3) + L.MAX_LEVELS));

/** The memory that `indexPoints` needs, with the records that it sorts and then leaves to be written over. */
export function indexBytes(pointCount: number): number {
  const leafCount = leafCountOf(pointCount);
  return nodeBytesOf(leafCount) + leafCount * (L.LEAF_BYTES + L.LEAF_POINTS * (24 + 4 + RECORD_BYTES));
}

/** What a tile is told, so that it defines the cost as its whole map does. */
export type Given = Pick<PreparedMap, "origin" | "isFlat" | "spacingM" | "up">;

/** Copies finite points into shared memory and builds their tree. */
export function indexPoints(
  crew: Crew,
  points: Points,
  onProgress: (share: number) => void,
  given?: Given,
): IndexedMap {
  const { heap, kernel } = crew;
  const pointCount = points.length / 3;
  const leafCount = leafCountOf(pointCount);
  const slotCount = leafCount * L.LEAF_POINTS;
  const leaves = L.HEAP + nodeBytesOf(leafCount);
  const normals = leaves + leafCount * L.LEAF_BYTES;
  const exactPoints = normals + 4 * slotCount;
  const end = exactPoints + 24 * slotCount;

  // The median is where float32 is most precise for most points, however far the strays are.
  const surveyed = thinPoints(points, SURVEYED_POINTS);
  const origin = given?.origin ?? quantilePoint(surveyed, 0.5);
  const bulkMin = subtract(quantilePoint(surveyed, STRAY_SHARE), origin);
  const bulkMax = subtract(quantilePoint(surveyed, 1 - STRAY_SHARE), origin);
  const { min, max } = boundsOf(points);
  if (distance(min, max) > LENGTHS_M.most) {
    throw new InputError(
      `the map is more than ${LENGTHS_M.most.toExponential()} m across: remove the stray points, or set map_scale`,
    );
  }

  const records = end / 4;
  for (let i = 0; i < pointCount; i++) {
    for (let axis = 0; axis < 3; axis++) heap.f32[records + 4 * i + axis] = points[3 * i + axis] - origin[axis];
    heap.i32[records + 4 * i + 3] = i;
  }
  heap.set(L.MAP, L.MAP_NODES, L.HEAP);
  heap.set(L.MAP, L.MAP_LEAVES, leaves);
  heap.set(L.MAP, L.MAP_NORMALS, normals);
  kernel.buildTree(end, pointCount);
  kernel.useTree();
  const exact = heap.f64.subarray(exactPoints / 8, exactPoints / 8 + 3 * pointCount);
  for (let slot = 0; slot < pointCount; slot++) {
    const source = heap.i32[records + 4 * slot + 3];
    for (let axis = 0; axis < 3; axis++) exact[3 * slot + axis] = points[3 * source + axis];
  }

  const sizeM = distance(bulkMin, bulkMax) || distance(min, max) || 1;
  const isFlat = given?.isFlat ?? max[2] - min[2] <= FLAT_SHARE * sizeM;
  const spacingM = given?.spacingM ?? measureSpacingM(kernel, exact, origin, isFlat, sizeM);
  if (spacingM < LENGTHS_M.least)
    throw new InputError(`the map's points are under ${LENGTHS_M.least} m apart: set map_scale to make them metres`);
  heap.set(L.MAP, L.MAP_SPACING, spacingM);
  heap.set(L.MAP, L.MAP_IS_FLAT, Number(isFlat));
  for (let done = 0; done < pointCount; done += NORMALS_PER_TASK) {
    heap.setJob(L.JOB_INPUT, done);
    heap.setJob(L.JOB_INPUT_COUNT, Math.min(NORMALS_PER_TASK, pointCount - done));
    crew.run(L.TASK_NORMALS);
    onProgress(done / pointCount);
  }
  // The copy takes the place of the records, which are larger.
  const strayRadiusM = isFlat ? copyWithoutStrays(crew, exact, origin, spacingM, end) : 0;
  const addresses = {
    exactPoints,
    leaves,
    wallLeaves: end,
    end: end + (strayRadiusM > 0 ? leafCount * L.LEAF_BYTES : 0),
  };
  return { pointCount, min, max, origin, bulkMin, bulkMax, isFlat, spacingM, strayRadiusM, ...addresses };
}
