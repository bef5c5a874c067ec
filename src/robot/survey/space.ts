// Where in a map a robot could be.
import { figure } from "../../core/certificate/figures.js";
import type { Localizer } from "../../core/engine/localizer.js";
import { IDENTITY, invert, transformPoints } from "../../core/geometry/pose.js";
import type { Random } from "../../core/geometry/random.js";
import { NO_ROTATION } from "../../core/geometry/rotation.js";
import { boundsOf, quantilePoint } from "../../core/geometry/statistics.js";
import { distance, mapAxes, type Vec3 } from "../../core/geometry/vector.js";
import { CELL } from "../../core/map/grid.js";
import { type KnownCells, stateAt } from "../../core/map/known-cells.js";
import { castRays } from "./cast-rays.js";
import { floorsOf } from "./floors.js";
import { directionsOf } from "./sensor.js";

const LEAST_CLEARANCE_M = 0.25;
const HEADROOM_M = 0.3;
const MAX_READ_POINTS = 4_000_000;
const STRAY_SHARE = 0.002;
/** A flat cloud has no inside but where nearly every direction ends on a wall. */
const ENCLOSURE = { directions: directionsOf({ fovDeg: 360, verticalFovDeg: 0, columns: 16, rows: 1 }), mostOpen: 1 };

/** Positions of the sensor. */
export interface Space {
  /** What a stand needs, to complete "the map has no ...". */
  readonly needs: string;
  /** Uniform over an area that holds them all. Cheap, and nothing for a draw that missed. */
  draw(random: Random): Vec3 | undefined;
  /** The costly part of the test. */
  admits(position: Vec3): boolean;
}

interface Box {
  readonly min: Vec3;
  readonly max: Vec3;
}

const isWithin = ({ min, max }: Box, position: Vec3): boolean =>
  position.every((metres, axis) => metres >= min[axis] && metres <= max[axis]);

/** A position in both boxes, if they meet. A flat map has one height, whatever the region's. */
function drawLevel(box: Box, region: Box, zM: number, random: Random): Vec3 | undefined {
  const [x, y] = [0, 1].map((axis) => {
    const [low, high] = [Math.max(box.min[axis], region.min[axis]), Math.min(box.max[axis], region.max[axis])];
    return low <= high ? low + random() * (high - low) : NaN;
  });
  return Number.isNaN(x + y) ? undefined : [x, y, zM];
}

/** In a coarse map, a ray must not touch a wall where it begins. */
const clearanceIn = ({ map }: Localizer): number => Math.max(LEAST_CLEARANCE_M, 2 * map.spacingM);

const isClear = (localizer: Localizer, position: Vec3): boolean =>
  localizer.distancesAt(Float64Array.from(position), IDENTITY, 2 * clearanceIn(localizer))[0] >= clearanceIn(localizer);

function freeCells(localizer: Localizer, cells: KnownCells, region: Box): Space {
  const { width, height, sideM, gridFromMap } = cells;
  const corners = [0, width].flatMap((x) => [0, height].flatMap((y) => [x * sideM, y * sideM, 0]));
  const box = boundsOf(transformPoints(invert(gridFromMap), Float64Array.from(corners)));
  return {
    needs: `free cell ${figure(clearanceIn(localizer))} m from every wall`,
    draw(random) {
      const position = drawLevel(box, region, box.min[2], random);
      return position && stateAt(cells, position) === CELL.free ? position : undefined;
    },
    admits: (position) => isClear(localizer, position),
  };
}

function betweenWalls(localizer: Localizer, region: Box): Space {
  const points = localizer.mapPoints(1 << 16);
  const [min, middle, max] = [STRAY_SHARE, 0.5, 1 - STRAY_SHARE].map((share) => quantilePoint(points, share));
  const isEnclosed = (translation: Vec3): boolean =>
    castRays(localizer, { rotation: NO_ROTATION, translation }, ENCLOSURE.directions, distance(min, max)).filter(
      Number.isNaN,
    ).length <= ENCLOSURE.mostOpen;
  return {
    needs: `open space that walls enclose, ${figure(clearanceIn(localizer))} m from each`,
    draw: (random) => drawLevel({ min, max }, region, middle[2], random),
    admits: (position) => isClear(localizer, position) && isEnclosed(position),
  };
}

function aboveFloors(localizer: Localizer, heightM: number, region: Box): Space {
  const { pointCount, spacingM } = localizer.map;
  const points = localizer.mapPoints(MAX_READ_POINTS);
  const thinning = (3 * pointCount) / points.length;
  const { sideM, squares } = floorsOf(points, spacingM * Math.sqrt(thinning), heightM + HEADROOM_M);
  const middles = squares.map(([x, y, z]): Vec3 => [x, y, z + heightM]).filter((middle) => isWithin(region, middle));
  // Around a low sensor the floor itself would count as in the way.
  const liftM = Math.max(0, 1.5 * clearanceIn(localizer) - heightM);
  return {
    needs: `floor or ground, with z up, that has room for a sensor ${heightM} m above it`,
    draw(random) {
      const middle = middles.at(Math.floor(random() * middles.length));
      const position = middle && mapAxes((axis) => middle[axis] + (axis === 2 ? 0 : (random() - 0.5) * sideM));
      return position && isWithin(region, position) ? position : undefined;
    },
    admits: ([x, y, z]) => isClear(localizer, [x, y, z + liftM]),
  };
}

/** `heightM` is absent for a flat map, `cells` are those of a grid, and `limits` is the setting `region`. */
export function spaceOf(
  localizer: Localizer,
  heightM: number | undefined,
  cells?: KnownCells,
  limits: readonly number[] = [],
): Space {
  const [minX = -Infinity, minY = -Infinity, maxX = Infinity, maxY = Infinity, minZ = -Infinity, maxZ = Infinity] =
    limits;
  const region: Box = { min: [minX, minY, minZ], max: [maxX, maxY, maxZ] };
  if (heightM !== undefined) return aboveFloors(localizer, heightM, region);
  return cells?.hasFree ? freeCells(localizer, cells, region) : betweenWalls(localizer, region);
}
