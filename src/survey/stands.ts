// Where in a map a robot could be, and an even choice among those places.
import type { Localizer } from "../engine/localizer.js";
import { IDENTITY, invert, transformPoint } from "../geometry/pose.js";
import type { Random } from "../geometry/random.js";
import { NO_ROTATION } from "../geometry/rotation.js";
import { quantilePoint } from "../geometry/statistics.js";
import { distance, mapAxes, type Vec3 } from "../geometry/vector.js";
import { CELL } from "../map/grid.js";
import { type KnownCells, stateAt } from "../map/known-cells.js";
import { castRays } from "./cast-rays.js";
import { floorsOf } from "./floors.js";
import { directionsOf } from "./sensor.js";

export const CLEARANCE_M = 0.25;
const LEAST_GAP_M = 0.3;
const HEADROOM_M = 0.3;
const MAX_READ_POINTS = 4_000_000;
const STRAY_SHARE = 0.002;
/** A flat cloud has no inside but where nearly every direction ends on a wall. */
const ENCLOSURE = { directions: directionsOf({ fovDeg: 360, verticalFovDeg: 0, columns: 16, rows: 1 }), mostOpen: 1 };
/** Each stand is the loneliest of this many. More would crowd the stands along the edges. */
const CANDIDATES = 12;
const MAX_DRAWS = 20_000;

/** Positions of the sensor. */
export interface Space {
  /** What a stand needs, to complete "the map has no ...". */
  readonly needs: string;
  /** Uniform over a region that holds them all. Cheap, and nothing for a draw that missed. */
  draw(random: Random): Vec3 | undefined;
  /** The costly part of the test. */
  admits(position: Vec3): boolean;
}

const isClear = (localizer: Localizer, position: Vec3): boolean =>
  localizer.distancesAt(Float64Array.from(position), IDENTITY, 2 * CLEARANCE_M)[0] >= CLEARANCE_M;

function freeCells(localizer: Localizer, cells: KnownCells): Space {
  const { width, height, sideM, gridFromMap } = cells;
  const mapFromGrid = invert(gridFromMap);
  return {
    needs: `free cell ${CLEARANCE_M} m from every wall`,
    draw(random) {
      const position = transformPoint(mapFromGrid, [random() * width * sideM, random() * height * sideM, 0]);
      return stateAt(cells, position) === CELL.free ? position : undefined;
    },
    admits: (position) => isClear(localizer, position),
  };
}

function betweenWalls(localizer: Localizer): Space {
  const points = localizer.mapPoints(1 << 16);
  const [min, middle, max] = [STRAY_SHARE, 0.5, 1 - STRAY_SHARE].map((share) => quantilePoint(points, share));
  const isEnclosed = (translation: Vec3): boolean =>
    castRays(localizer, { rotation: NO_ROTATION, translation }, ENCLOSURE.directions, distance(min, max)).filter(
      Number.isNaN,
    ).length <= ENCLOSURE.mostOpen;
  return {
    needs: `open space that walls enclose, ${CLEARANCE_M} m from each`,
    draw: (random) => mapAxes((axis) => (axis === 2 ? middle[2] : min[axis] + random() * (max[axis] - min[axis]))),
    admits: (position) => isClear(localizer, position) && isEnclosed(position),
  };
}

function aboveFloors(localizer: Localizer, heightM: number): Space {
  const { pointCount, spacingM } = localizer.map;
  const points = localizer.mapPoints(MAX_READ_POINTS);
  const thinning = (3 * pointCount) / points.length;
  const { sideM, squares } = floorsOf(points, spacingM * Math.sqrt(thinning), heightM + HEADROOM_M);
  // Around a low sensor the floor itself would count as in the way.
  const liftM = Math.max(0, 1.5 * CLEARANCE_M - heightM);
  return {
    needs: `floor or ground, with z up, that has room for a sensor ${heightM} m above it`,
    draw(random) {
      const square = squares.at(Math.floor(random() * squares.length));
      return square && mapAxes((axis) => square[axis] + (axis === 2 ? heightM : (random() - 0.5) * sideM));
    },
    admits: ([x, y, z]) => isClear(localizer, [x, y, z + liftM]),
  };
}

/** `heightM` is absent for a flat map, and `cells` are those of a grid. */
export function spaceOf(localizer: Localizer, heightM: number | undefined, cells: KnownCells | undefined): Space {
  if (heightM !== undefined) return aboveFloors(localizer, heightM);
  return cells?.hasFree ? freeCells(localizer, cells) : betweenWalls(localizer);
}

function isWithin(region: readonly number[] | undefined, [x, y, z]: Vec3): boolean {
  if (!region) return true;
  const [minX, minY, maxX, maxY, minZ = -Infinity, maxZ = Infinity] = region;
  return x >= minX && x <= maxX && y >= minY && y <= maxY && z >= minZ && z <= maxZ;
}

/** However many are taken, they are evenly spread. It ends when there is no room for another. */
export function* spreadStands(space: Space, region: readonly number[] | undefined, random: Random): Generator<Vec3> {
  const stands: Vec3[] = [];
  for (;;) {
    let best: { position: Vec3; gapM: number } | undefined;
    for (let draws = 0, found = 0; draws < MAX_DRAWS && found < CANDIDATES; draws++) {
      const position = space.draw(random);
      if (!position || !isWithin(region, position)) continue;
      const gapM = stands.reduce((least, stand) => Math.min(least, distance(stand, position)), Infinity);
      if (gapM < LEAST_GAP_M || !space.admits(position)) continue;
      found++;
      if (!best || gapM > best.gapM) best = { position, gapM };
    }
    if (!best) return;
    stands.push(best.position);
    yield best.position;
  }
}
