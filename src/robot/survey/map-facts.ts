// What a user should know of a map before driving in it.
import { openMap } from "../../core/engine/open-map.js";
import { cubeHash } from "../../core/geometry/cube-hash.js";
import { pickPoints, quantilePoint, thinPoints } from "../../core/geometry/statistics.js";
import { distance, pointAt, type Points, type Vec3 } from "../../core/geometry/vector.js";
import { floorHeightsM } from "../../core/map/floors.js";
import { planeAmongStrays, rawVoxelM } from "../../core/map/raw-maps.js";

export const UNITS = { metres: 1, centimetres: 0.01, millimetres: 0.001 };

/** Lengths are those after `mapScale`. */
export interface MapFacts {
  readonly spacingM: number;
  readonly isFlat: boolean;
  readonly up: Vec3;
  readonly likelyUnit: keyof typeof UNITS;
  /** Points far outside the rest, or off a flat map's plane. */
  readonly strayCount: number;
  /** Of the cubes that a raw map is thinned by. */
  readonly rawVoxelM?: number;
  /** Heights along `up`, of a map that is as high as a room. */
  readonly floorsM?: readonly number[];
}

const MEASURED_POINTS = 300_000;
const COLUMNS_ACROSS = 48;
const SURVEY = { points: 8192, outerShare: 0.01 };
/** No robot's map is coarser than this, and in centimetres few are wider. */
const METRES = { mostSpacing: 1.2, mostSizeInCentimetres: 5000, mostSpacingInCentimetres: 12 };
const ROOM_M = { leastHeight: 1.5, leastSize: 4, mostSize: 100 };

/** Whole columns from all over a large map, which keep its spacing. */
function patchesOf(points: Points, sizeM: number): Points {
  const share = (3 * MEASURED_POINTS) / points.length;
  if (share >= 1) return points;
  const side = (sizeM * Math.sqrt(share)) / COLUMNS_ACROSS;
  const kept: number[] = [];
  for (let at = 0; at < points.length && kept.length < 2 * MEASURED_POINTS; at += 3) {
    const hash = cubeHash(Math.floor(points[at] / side), Math.floor(points[at + 1] / side), 0);
    if (hash >>> 0 < share * 2 ** 32) kept.push(at / 3);
  }
  return kept.length > 0 ? pickPoints(points, kept) : thinPoints(points, MEASURED_POINTS);
}

function countStrays(points: Points, min: Vec3, max: Vec3): number {
  const [plane, room] = [planeAmongStrays(points), distance(min, max)];
  let count = 0;
  for (let i = 0; i < points.length / 3; i++) {
    const point = pointAt(points, i);
    const isFar = point.some((value, axis) => value < min[axis] - room || value > max[axis] + room);
    if (isFar || (plane && Math.abs(point[2] - plane.z) > plane.within)) count++;
  }
  return room > 0 ? count : 0;
}

function likelyUnitOf(spacingM: number, sizeM: number): MapFacts["likelyUnit"] {
  if (spacingM <= METRES.mostSpacing) return "metres";
  const isSmall = sizeM <= METRES.mostSizeInCentimetres && spacingM <= METRES.mostSpacingInCentimetres;
  return isSmall ? "centimetres" : "millimetres";
}

/** Rejects with an `InputError` where the points could not be opened as a map. */
export async function factsOf(points: Points, mapScale: number): Promise<MapFacts> {
  const survey = thinPoints(points, SURVEY.points);
  const [min, max] = [quantilePoint(survey, SURVEY.outerShare), quantilePoint(survey, 1 - SURVEY.outerShare)];
  const [sizeM, voxelM] = [mapScale * distance(min, max), rawVoxelM(points, mapScale)];
  const options = { mapScale, mapVoxelM: voxelM || "auto", singleUse: true, scoresOnly: true, threads: 1 } as const;
  const localizer = await openMap(patchesOf(points, sizeM / mapScale), options);
  const { spacingM, isFlat, up } = localizer.map;
  const likelyUnit = likelyUnitOf(spacingM, sizeM);
  const isRoom =
    likelyUnit === "metres" &&
    sizeM >= ROOM_M.leastSize &&
    sizeM <= ROOM_M.mostSize &&
    mapScale * (max[2] - min[2]) >= ROOM_M.leastHeight;
  const floorsM = isRoom ? floorHeightsM(localizer.mapPoints(), up) : undefined;
  await localizer.close();
  const strayCount = countStrays(points, min, max);
  return { spacingM, isFlat, up, likelyUnit, strayCount, rawVoxelM: voxelM || undefined, floorsM };
}
