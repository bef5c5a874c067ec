// The clouds in the view's frame: z is up, and the origin lies in the map, so that float32 is enough to draw them.
import { CellIndex } from "../../core/geometry/cell-index.js";
import { compose, type Pose, transformPoint, transformPoints } from "../../core/geometry/pose.js";
import { rotate, shortestRotation } from "../../core/geometry/rotation.js";
import { boundsOf, quantile, quantilePoint, thinPoints } from "../../core/geometry/statistics.js";
import { add, distance, mapAxes, scale, type Vec3, Z_AXIS } from "../../core/geometry/vector.js";
import type { Detail, MapLayer } from "../data.js";
import { unpackPoints } from "../packed-points.js";
import { MAP_COLOUR, RESIDUAL_COLOURS } from "./colours.js";
import { type RayScene, rayScene } from "./ray-scene.js";

export interface Box {
  readonly min: Vec3;
  readonly max: Vec3;
}

export interface PaintedCloud {
  readonly points: Float64Array;
  readonly rgba: Uint8Array;
  /** For a scan in plan, when it has too few points to be seen at the usual size. */
  readonly sizePx?: number;
}

export interface MapScene {
  readonly viewFromMap: Pose;
  readonly layers: readonly PaintedCloud[];
  readonly box: Box;
  readonly spacingM: number;
}

export interface ScanScene extends PaintedCloud {
  readonly box: Box;
  readonly sensor: Vec3;
  readonly pivot: Vec3;
  /** Only the reported pose has one. */
  readonly radius?: { readonly metres: number; readonly isCertified: boolean };
  /** Where each pose puts the sensor. */
  readonly places: readonly Vec3[];
  readonly rays: RayScene;
}

const FAINTEST = 34;
const DARKEST = 190;

export const boxAround = (centre: Vec3, halfM: number): Box => ({
  min: mapAxes((axis) => centre[axis] - halfM),
  max: mapAxes((axis) => centre[axis] + halfM),
});
export const middleOf = ({ min, max }: Box): Vec3 => scale(add(min, max), 0.5);
export const boxOf = (points: readonly Vec3[]): Box => boundsOf(Float64Array.from(points.flat()));

export function bulkOf(points: Float64Array, strayShare: number): Vec3[] {
  const survey = thinPoints(points, 4096);
  return [quantilePoint(survey, strayShare), quantilePoint(survey, 1 - strayShare)];
}

/** A point is as dark as its column is full, so that walls stand out and floors and ceilings can be seen through. */
function paintMap(points: Float64Array, spacingM: number): PaintedCloud {
  const count = points.length / 3;
  const cell = (metres: number): number => Math.floor(metres / (2 * spacingM)) | 0;
  const columns = new CellIndex(1 << 14);
  const columnOf = new Int32Array(count).map((_, i) => columns.add(cell(points[3 * i]), cell(points[3 * i + 1]), 0));
  const filling = new Float64Array(columns.count);
  for (const column of columnOf) filling[column]++;
  const full = quantile(
    new Float64Array(count).map((_, i) => filling[columnOf[i]]),
    0.75,
  );
  const rgba = new Uint8Array(4 * count);
  for (let i = 0; i < count; i++) {
    rgba.set(MAP_COLOUR, 4 * i);
    rgba[4 * i + 3] = FAINTEST + (DARKEST - FAINTEST) * Math.min(1, filling[columnOf[i]] / full) ** 1.5;
  }
  return { points, rgba };
}

export function mapScene(map: readonly MapLayer[], upInMap: Vec3): MapScene {
  const rotation = shortestRotation(upInMap, Z_AXIS);
  const viewFromMap = { rotation, translation: scale(rotate(rotation, map[0].points.origin), -1) };
  const layers = map.map(({ points, spacingM }) =>
    paintMap(transformPoints(viewFromMap, unpackPoints(points)), spacingM),
  );
  const box = boxOf(layers.flatMap(({ points }) => bulkOf(points, 0.003)));
  return { viewFromMap, layers, box, spacingM: map[0].spacingM };
}

export function scanScene({ viewFromMap }: MapScene, detail: Detail, index: number, isUnique: boolean): ScanScene {
  const viewFromScan = compose(viewFromMap, detail.placements[index].mapFromScan);
  const points = transformPoints(viewFromScan, unpackPoints(detail.points));
  const residuals = atob(detail.placements[index].residuals);
  const rgba = new Uint8Array(4 * residuals.length).fill(255);
  for (let i = 0; i < residuals.length; i++) rgba.set(RESIDUAL_COLOURS[residuals.charCodeAt(i)], 4 * i);

  const sensor = viewFromScan.translation;
  const pivot = transformPoint(viewFromScan, detail.pivot);
  const { min, max } = boxAround(pivot, detail.radiusM);
  const bulk = boxOf([...bulkOf(points, 0.02), min, max]);
  // The origin of a cloud that is already georeferenced is no sensor, and far out of sight.
  const seesSensor = distance(sensor, pivot) < 2 * distance(bulk.min, bulk.max);
  return {
    points,
    rgba,
    box: seesSensor ? boxOf([bulk.min, bulk.max, sensor]) : bulk,
    sensor,
    pivot,
    radius: index === 0 ? { metres: detail.radiusM, isCertified: isUnique } : undefined,
    places: detail.placements.map(({ mapFromScan }) => transformPoint(viewFromMap, mapFromScan.translation)),
    rays: rayScene(viewFromScan, detail.placements[index].rays),
  };
}
