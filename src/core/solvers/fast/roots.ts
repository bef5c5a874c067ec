// The cells that a walk starts from. Together with the bound outside them, they cover the domain.
import { angleBetweenRad, rotate, type Rotation, rotationFromQuaternion } from "../../geometry/rotation.js";
import { dot, mapAxes, norm, subtract, type Vec3, Z_AXIS } from "../../geometry/vector.js";
import type { MapQuery } from "../../map/map-query.js";
import type { Domain } from "../../problem/domain.js";
import type { Problem } from "../../problem/problem.js";

/** A box on one face of the quaternion cube; kernel/bounds/turn.ts names the axes. */
export interface TurnBox {
  readonly face: number;
  readonly min: Vec3;
  readonly max: Vec3;
}

/** How far one side of a turn box moves a typical point, in sides of the position cell that goes with it. */
const TURN_WIDTH_IN_SIDES = 0.8;
/** There the far points matter most, and swing widest. */
const UPRIGHT_OUTDOORS_WIDTH_IN_SIDES = 0.55;
const MIN_ROOT_WIDTH_RAD = 1.1;
const MAX_ROOT_CELLS = 1 << 18;

export function turnWidthRad({ domain, extent, map, scanKind }: Problem, level: number): number {
  const isUprightOutdoors = domain.search === "upright" && scanKind === "outdoors";
  const sides = isUprightOutdoors ? UPRIGHT_OUTDOORS_WIDTH_IN_SIDES : TURN_WIDTH_IN_SIDES;
  return (sides * map.levels[level].sideM) / Math.max(extent.rmsRadiusM, 1e-3 * map.spacingM);
}

/** The last level that a walk uses. Those in plan view tell nothing of heights, so they serve a laser in its map's plane only. */
export function finestLevel({ map, domain, extent }: Problem): number {
  const isInPlane = domain.fixedZM !== undefined && Math.abs(domain.fixedZM) + extent.heightM <= map.spacingM;
  return isInPlane ? 0 : map.levels.findIndex(({ isPlan }) => !isPlan);
}

/** Cells this large are rarely discarded, so larger ones would only cost time. */
export function rootLevel(problem: Problem): number {
  const { levels } = problem.map;
  const isLargeEnough = (level: number): boolean =>
    turnWidthRad(problem, level) >= MIN_ROOT_WIDTH_RAD && 8 * levels[level].sideM >= problem.extent.maxRadiusM;
  let level = Math.min(finestLevel(problem) + 1, levels.length - 1);
  while (level < levels.length - 1 && !isLargeEnough(level)) level++;
  return level;
}

/** Equal angles from -`limit` to `limit`, as pairs of coordinates. */
function intervals(limit: number, widthRad: number): [number, number][] {
  const count = Math.max(1, Math.round((4 * Math.atan(limit)) / widthRad));
  const edge = (i: number): number =>
    i % count === 0 ? (i === 0 ? -limit : limit) : Math.tan(Math.atan(limit) * ((2 * i) / count - 1));
  return Array.from({ length: count }, (_, i) => [edge(i), edge(i + 1)]);
}

/** How large each of w, x, y and z can be on a face, where the face's own component is 1 and the greatest. */
function componentLimits({ maxTiltRad, maxYawRad }: Domain, face: number): number[] {
  const ratio = (limitRad: number, factor: number): number => Math.min(1, factor * Math.tan(limitRad / 2) * (1 + 1e-9));
  if (face === 1 || face === 2) return [1, 1, 1, 1];
  const z = face === 0 ? ratio(maxYawRad, 1) : 1;
  const across = ratio(maxTiltRad, Math.hypot(1, z));
  return [1, across, across, z];
}

export function rootTurns(domain: Domain, widthRad: number): TurnBox[] {
  // x or y is the greatest component only from 70.5° of tilt on, and z only from 90° of yaw.
  const faces = [0, ...(domain.maxTiltRad > 1.2 ? [1, 2] : []), ...(domain.maxYawRad > 1.5 ? [3] : [])];
  return faces.flatMap((face) => {
    const limits = componentLimits(domain, face);
    const [as, bs, cs] = [1, 2, 3].map((step) => intervals(limits[(face + step) % 4], Math.min(widthRad, 2)));
    return as.flatMap((a) =>
      bs.flatMap((b) => cs.map((c): TurnBox => ({ face, min: [a[0], b[0], c[0]], max: [a[1], b[1], c[1]] }))),
    );
  });
}

/** Whether a rotation of the box may take z to near `up`. It is rough, and only for guesses. */
export function mayPointAlong({ face, min, max }: TurnBox, up: Vec3): boolean {
  const rotationAt = (coordinates: Vec3): Rotation => {
    const [w, x, y, z] = [0, 1, 2, 3].map((part) => (part === face ? 1 : coordinates[(part - face + 3) % 4]));
    const length = Math.hypot(w, x, y, z);
    return rotationFromQuaternion({ w: w / length, x: x / length, y: y / length, z: z / length });
  };
  const middle = rotationAt(mapAxes((axis) => (min[axis] + max[axis]) / 2));
  const radiusRad = Math.max(...[min, max].map((corner) => angleBetweenRad(middle, rotationAt(corner))));
  return dot(rotate(middle, Z_AXIS), up) >= Math.cos(Math.min(Math.PI, radiusRad));
}

/** A box around every position of the pivot that the domain allows and from which a point comes within `clearanceM`. */
function pivotBox({ map, domain, extent }: Problem, clearanceM: number): { min: Vec3; max: Vec3 } {
  const reachM = (extent.maxRadiusM + clearanceM) * (1 + 1e-9);
  const sensorM = norm(domain.sampleFromScan.translation) * (1 + 1e-9);
  const [mapMin, mapMax] = [subtract(map.min, map.origin), subtract(map.max, map.origin)];
  const fixed = (axis: number): number | undefined => (axis === 2 ? domain.fixedZM : undefined);
  return {
    min: mapAxes((axis) =>
      Math.max(mapMin[axis] - reachM, fixed(axis) ?? (domain.region?.min[axis] ?? -Infinity) - sensorM),
    ),
    max: mapAxes((axis) =>
      Math.min(mapMax[axis] + reachM, fixed(axis) ?? (domain.region?.max[axis] ?? Infinity) + sensorM),
    ),
  };
}

/**
 * Cells, as x, y and z indices, outside which every point of the sample is at least `clearanceM` from the map.
 * They are of `wantedLevel`, or of a coarser one when there would be too many.
 */
export function rootCells(
  problem: Problem,
  query: MapQuery,
  wantedLevel: number,
  clearanceM: number,
): { level: number; cells: Vec3[] } {
  const box = pivotBox(problem, clearanceM);
  const { levels } = problem.map;
  const range = (axis: number, sideM: number): number[] => [
    Math.floor(box.min[axis] / sideM),
    Math.floor(box.max[axis] / sideM),
  ];
  const within = (sideM: number, lowest: Vec3, highest: Vec3, cells: Vec3[]): void => {
    const [xs, ys, zs] = [0, 1, 2].map((axis) => range(axis, sideM));
    const limitM = problem.extent.maxRadiusM + clearanceM + 0.8661 * sideM;
    for (let z = Math.max(zs[0], lowest[2]); z <= Math.min(zs[1], highest[2]); z++) {
      for (let y = Math.max(ys[0], lowest[1]); y <= Math.min(ys[1], highest[1]); y++) {
        for (let x = Math.max(xs[0], lowest[0]); x <= Math.min(xs[1], highest[0]); x++) {
          if (query.distanceFloor((x + 0.5) * sideM, (y + 0.5) * sideM, (z + 0.5) * sideM) < limitM)
            cells.push([x, y, z]);
        }
      }
    }
  };
  const spanM = Math.max(...subtract(box.max, box.min));
  let level = wantedLevel;
  while (level < levels.length - 1 && 4 * levels[level].sideM < spanM) level++;
  let cells: Vec3[] = [];
  within(levels[level].sideM, [-Infinity, -Infinity, -Infinity], [Infinity, Infinity, Infinity], cells);
  for (; level > wantedLevel && 8 * cells.length <= MAX_ROOT_CELLS; level--) {
    const children: Vec3[] = [];
    for (const [x, y, z] of cells)
      within(levels[level - 1].sideM, [2 * x, 2 * y, 2 * z], [2 * x + 1, 2 * y + 1, 2 * z + 1], children);
    cells = children;
  }
  return { level, cells };
}
