// The places of an outdoor map, as built with it and kept beside its tables. It only serves guesses.
import { NO_ROTATION, rotate, type Rotation, shortestRotation } from "../geometry/rotation.js";
import { quantilePoint, spreadIndices, thinPoints } from "../geometry/statistics.js";
import { type Points, subtract, type Vec3, Z_AXIS } from "../geometry/vector.js";
import { axesOf } from "./axes.js";
import { type ColumnGrid, type Columns, columnsOf, STOREYS } from "./columns.js";

export interface PlaceIndex extends Columns {
  /** The columns stand in the frame that this turns the map's local one into. */
  readonly levelFromLocal: Rotation;
  /** For each stand, as axes.ts gives it. */
  readonly axes: Uint8Array;
}

/** An index whose arrays lie one after the other in some memory. It is plain data, so it is cached with the map. */
export interface StoredPlaces extends ColumnGrid {
  readonly levelFromLocal: Rotation;
  readonly address: number;
  readonly columnCount: number;
  readonly standCount: number;
}

const SIDE = { inSpacings: 4.5, leastM: 1 };
/** A smaller map is searched sooner without. */
const LEAST_SPAN_IN_SIDES = 30;
/** The stands' own slopes follow a map that leans less. */
const MOST_LEAN_RAD = 0.35;
const MAX_POINTS = 2 ** 24;
const BULK = { probes: 8192, strayShare: 0.001, roomInSides: 20 };
const BYTES_PER_STAND = 11;

export const placeSideM = (spacingM: number): number => Math.max(SIDE.leastM, SIDE.inSpacings * spacingM);

export const hasPlaces = (spanM: number, spacingM: number): boolean =>
  spanM >= LEAST_SPAN_IN_SIDES * placeSideM(spacingM);

/** In the levelled frame, without the strays that would stretch its box. */
function levelledBulk(points: Points, origin: Vec3, levelFromLocal: Rotation, roomM: number): Float32Array {
  const [probes, bulk] = [
    thinPoints(points, BULK.probes),
    new Float32Array(3 * Math.min(points.length / 3, MAX_POINTS)),
  ];
  const [min, max] = [BULK.strayShare, 1 - BULK.strayShare].map((share) =>
    subtract(quantilePoint(probes, share), origin),
  );
  const isFar = (metres: number, axis: number): boolean => metres < min[axis] - roomM || metres > max[axis] + roomM;
  let end = 0;
  for (const i of spreadIndices(points.length / 3, MAX_POINTS)) {
    const local: Vec3 = [points[3 * i] - origin[0], points[3 * i + 1] - origin[1], points[3 * i + 2] - origin[2]];
    if (isFar(local[0], 0) || isFar(local[1], 1) || isFar(local[2], 2)) continue;
    const [x, y, z] = rotate(levelFromLocal, local);
    bulk[end++] = x;
    bulk[end++] = y;
    bulk[end++] = z;
  }
  return bulk.subarray(0, end);
}

export interface PlaceRequest {
  /** Taken off the points, which gives the local frame. */
  readonly origin: Vec3;
  readonly up: Vec3;
  readonly spacingM: number;
  readonly maxBytes: number;
}

export function indexPlaces(points: Points, { origin, up, spacingM, maxBytes }: PlaceRequest): PlaceIndex {
  const levelFromLocal = up[2] > Math.cos(MOST_LEAN_RAD) ? NO_ROTATION : shortestRotation(up, Z_AXIS);
  const sideM = placeSideM(spacingM);
  const bulk = levelledBulk(points, origin, levelFromLocal, BULK.roomInSides * sideM);
  const columns = columnsOf(bulk, sideM, maxBytes / (4 + STOREYS * BYTES_PER_STAND));
  return { ...columns, levelFromLocal, axes: axesOf(columns) };
}

export const storedBytesOf = ({ columnCount, standCount }: StoredPlaces): number =>
  4 * columnCount + BYTES_PER_STAND * standCount;

/** Views of the memory, which copy nothing. */
export function viewPlaces(buffer: ArrayBufferLike, stored: StoredPlaces): PlaceIndex {
  const { address, columnCount, standCount, ...rest } = stored;
  const stands = address + 4 * columnCount;
  return {
    ...rest,
    layers: new Int32Array(buffer, address, columnCount),
    stands: new Int32Array(buffer, stands, standCount),
    groundsM: new Float32Array(buffer, stands + 4 * standCount, standCount),
    slopes: new Int8Array(buffer, stands + 8 * standCount, 2 * standCount),
    axes: new Uint8Array(buffer, stands + 10 * standCount, standCount),
  };
}

export function storePlaces(buffer: ArrayBufferLike, address: number, index: PlaceIndex): StoredPlaces {
  const { sideM, cornerM, width, levelFromLocal, layers, stands } = index;
  const stored = {
    sideM,
    cornerM,
    width,
    levelFromLocal,
    address,
    columnCount: layers.length,
    standCount: stands.length,
  };
  const view = viewPlaces(buffer, stored);
  for (const name of ["layers", "stands", "groundsM", "slopes", "axes"] as const) view[name].set(index[name]);
  return stored;
}
