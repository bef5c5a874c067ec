// Which way is up in a map, whatever its frame: floors face that way, walls run along it, and things stand on the floor.
import { degFromRad, radFromDeg, rotate, shortestRotation } from "../geometry/rotation.js";
import { centroid, quantile, scatterOf, spreadIndices } from "../geometry/statistics.js";
import { eigenpairs } from "../geometry/symmetric-matrix.js";
import { dot, mapAxes, norm, pointAt, scale, type Vec3, Z_AXIS, ZERO } from "../geometry/vector.js";
import { standingSide } from "../places/standing-side.js";
import { STRAY_SHARE } from "./index-points.js";

/** Normals within each of these of facing along an axis, or across it, correct that axis in turn. */
const WINDOWS_DEG = [20, 12, 8];
const TRIED_NORMALS = 96;
/** An axis needs this share of the normals along it, and this share along or across it. An object has no such axis. */
const LEAST_SHARE = { along: 0.06, alongOrAcross: 0.35 };
/** Ground slopes, and a vertical from noisy normals is no better than this. */
const LEVEL_WITHIN_DEG = { square: 2.5, otherwise: 10 };
/**
 * Only open ground shows that a map is upside down: its top then holds so many times what its bottom does, and so does
 * its upper half. A room's cupboards or beams may look the same, so there a scan decides.
 */
const INVERTED_RATIO = { ends: 2, halves: 1.25 };
const COLUMNS_ACROSS = 6;

/** Some of a map's points, each with its unit normal, or zero where it has none. */
export interface Probes {
  readonly points: Float64Array;
  readonly normals: readonly Vec3[];
}

interface Axis {
  readonly direction: Vec3;
  /** Shares of the normals. */
  readonly along: number;
  readonly across: number;
}

export function leanDegOf(up: Vec3): number {
  return degFromRad(Math.atan2(Math.hypot(up[0], up[1]), up[2]));
}

function axisAt(direction: Vec3, normals: readonly Vec3[], windowDeg: number): Axis {
  const [cosine, sine] = [Math.cos(radFromDeg(windowDeg)), Math.sin(radFromDeg(windowDeg))];
  let [along, across] = [0, 0];
  for (const normal of normals) {
    const part = Math.abs(dot(normal, direction));
    if (part > cosine) along++;
    else if (part < sine) across++;
  }
  return { direction, along: along / normals.length, across: across / normals.length };
}

/** The nearby direction that the floors face most and the walls least. */
function settled(start: Vec3, normals: readonly Vec3[]): Axis {
  let direction = start;
  for (const windowDeg of WINDOWS_DEG) {
    const scatterWhere = (isIn: (part: number) => boolean): number[] =>
      scatterOf(Float64Array.from(normals.filter((normal) => isIn(Math.abs(dot(normal, direction)))).flat()), ZERO);
    const floors = scatterWhere((part) => part > Math.cos(radFromDeg(windowDeg)));
    const walls = scatterWhere((part) => part < Math.sin(radFromDeg(windowDeg)));
    const { vector } = eigenpairs(walls.map((value, i) => value - floors[i]))[0];
    direction = mapAxes((axis) => vector[axis]);
  }
  return axisAt(scale(direction, direction[2] < 0 ? -1 : 1), normals, WINDOWS_DEG.at(-1)!);
}

const isSquareTo = ({ along, across }: Axis): boolean => along + across >= LEAST_SHARE.alongOrAcross;

function isLevel(axis: Axis): boolean {
  return (
    Math.abs(axis.direction[2]) > Math.cos(radFromDeg(LEVEL_WITHIN_DEG[isSquareTo(axis) ? "square" : "otherwise"]))
  );
}

/** Up to three axes that many surfaces face, as a room's floor and walls do. */
function mainAxes(normals: readonly Vec3[]): Axis[] {
  const few = Array.from(spreadIndices(normals.length, 1024), (i) => normals[i]);
  let tried = Array.from(spreadIndices(normals.length, TRIED_NORMALS), (i) => axisAt(normals[i], few, WINDOWS_DEG[1]));
  tried.sort((a, b) => b.along - a.along);
  const axes: Axis[] = [];
  while (tried.length > 0 && axes.length < 3) {
    const { direction } = tried[0];
    axes.push(settled(direction, normals));
    tried = tried.filter((other) => Math.abs(dot(other.direction, direction)) < 0.7);
  }
  return axes.filter((axis) => axis.along >= LEAST_SHARE.along && isSquareTo(axis));
}

/** How high the map is along an axis, and whether its columns look as if they hung from the ground. */
function profileAlong(direction: Vec3, points: Float64Array): { heightM: number; hangs: boolean } {
  const levelling = shortestRotation(direction, Z_AXIS);
  const levelled = Array.from({ length: points.length / 3 }, (_, i) => rotate(levelling, pointAt(points, i)));
  const spanM = (axis: number): number => {
    const values = Float64Array.from(levelled, (point) => point[axis]);
    return quantile(values, 0.99) - quantile(values, 0.01);
  };
  const sideM = Math.sqrt(spanM(0) * spanM(1)) / COLUMNS_ACROSS;
  const columns = new Map<string, number[]>();
  for (const [x, y, z] of levelled) {
    const key = `${Math.floor(x / sideM)} ${Math.floor(y / sideM)}`;
    if (!columns.get(key)?.push(z)) columns.set(key, [z]);
  }
  let [bottom, low, high, top] = [0, 0, 0, 0];
  for (const column of columns.values()) {
    const heightsM = Float64Array.from(column);
    const [bottomM, topM] = [quantile(heightsM, 0.01), quantile(heightsM, 0.99)];
    for (const heightM of heightsM) {
      const share = (heightM - bottomM) / (topM - bottomM);
      if (share <= 0.08) bottom++;
      else if (share < 0.45) low++;
      else if (share >= 0.92) top++;
      else if (share > 0.55) high++;
    }
  }
  return { heightM: spanM(2), hangs: top > INVERTED_RATIO.ends * bottom && high > INVERTED_RATIO.halves * low };
}

/** A wide map lies along its ground, however noisy its normals are. A room may have had its floor and ceiling cut away. */
function thinnestAxis(points: Float64Array, normals: readonly Vec3[]): Axis {
  const { vector } = eigenpairs(scatterOf(points, centroid(points)))[0];
  const start = mapAxes((axis) => vector[axis]);
  return normals.length > 0 ? settled(start, normals) : { direction: start, along: 0, across: 0 };
}

/** It is exactly z unless the map plainly says otherwise. */
export function verticalOf(probes: Probes, isWide: boolean): Vec3 {
  const { points } = probes;
  const normals = probes.normals.filter((normal) => norm(normal) > 0);
  const thinnest = thinnestAxis(points, normals);
  const axes = [...mainAxes(normals), ...(isWide || isSquareTo(thinnest) ? [thinnest] : [])].map((axis) => ({
    ...axis,
    ...profileAlong(axis.direction, points),
  }));
  // Where no axis is z, it is the one along which the map is low, and to which most is square.
  const merit = ({ along, across, heightM }: (typeof axes)[number]): number => (along + across) ** 2 / heightM;
  const level = axes.find(isLevel);
  const best = level ?? axes.sort((a, b) => merit(b) - merit(a)).at(0);
  if (!best) return Z_AXIS;
  const isInverted = isWide && best.hangs && standingSide(points, probes.normals, best.direction) < 0;
  if (level) return [0, 0, isInverted ? -1 : 1];
  return scale(best.direction, isInverted ? -1 : 1);
}

/** Of a scan, within the heights of a map. Weak evidence is not none: a pose that is mostly beyond the map gets no excuse. */
export const LEAST_KEPT_SHARE = 0.3;

/** The heights along `up` between which all but strays lie. */
export function heightsAlong({ points }: Probes, up: Vec3): [lowM: number, highM: number] {
  const heightsM = Float64Array.from({ length: points.length / 3 }, (_, i) => dot(up, pointAt(points, i)));
  return [quantile(heightsM, STRAY_SHARE), quantile(heightsM, 1 - STRAY_SHARE)];
}
