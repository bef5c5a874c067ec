// The floors of a building's map, from how much ground the points cover at each height.
import { CellIndex } from "../geometry/cell-index.js";
import { transformPoints } from "../geometry/pose.js";
import { shortestRotation } from "../geometry/rotation.js";
import { quantilePoint, thinPoints } from "../geometry/statistics.js";
import { type Points, type Vec3, Z_AXIS, ZERO } from "../geometry/vector.js";
import { STRAY_SHARE } from "./index-points.js";

const SURVEYED_POINTS = 200_000;
const LAYER = { thickM: 0.1, cellM: 0.3, most: 2000 };
/** A floor or a ceiling covers this share of what the fullest layer does, and so many times what the walls alone do. */
const SLAB = { leastShare: 0.3, overWalls: 2, thickM: 1.2, lowestThickM: 0.35 };
/** A table has less above the floor, and a ceiling less above itself. */
const HEADROOM_M = 1.7;

/** Heights along `up`, lowest first. In a map whose floor was cut away, its bottom stands for that. */
export function floorHeightsM(points: Points, up: Vec3): number[] {
  const levelling = { rotation: shortestRotation(up, Z_AXIS), translation: ZERO };
  const levelled = transformPoints(levelling, thinPoints(points, SURVEYED_POINTS));
  const [bottomM, topM] = [STRAY_SHARE, 1 - STRAY_SHARE].map((share) => quantilePoint(levelled, share)[2]);
  const count = Math.min(LAYER.most, Math.floor((topM - bottomM) / LAYER.thickM) + 1);
  const layers = Array.from({ length: count }, () => ({ cells: 0, sumM: 0 }));
  const covered = new CellIndex(levelled.length / 3);
  for (let at = 0; at < levelled.length; at += 3) {
    const layer = Math.floor((levelled[at + 2] - bottomM) / LAYER.thickM);
    const known = covered.count;
    covered.add(Math.floor(levelled[at] / LAYER.cellM) | 0, Math.floor(levelled[at + 1] / LAYER.cellM) | 0, layer | 0);
    if (covered.count === known || !layers[layer]) continue;
    layers[layer].cells++;
    layers[layer].sumM += levelled[at + 2];
  }
  const sizes = layers.map(({ cells }) => cells).sort((a, b) => a - b);
  const least = Math.max(SLAB.leastShare * sizes[count - 1], SLAB.overWalls * sizes[count >> 1], 1);
  const slabsM = layers.filter(({ cells }) => cells >= least).map(({ cells, sumM }) => sumM / cells);
  // A ceiling and the floor above it are one slab, and its top is what counts.
  const topsM = slabsM.filter((heightM, i) => !(slabsM[i + 1] - heightM < SLAB.thickM));
  // A rough floor fills two layers, and that of a CAD model has an underside.
  const lowestM = slabsM.findLast((heightM) => heightM - slabsM[0] < SLAB.lowestThickM)!;
  const floorsM = [slabsM[0] < bottomM + HEADROOM_M / 2 ? lowestM : bottomM];
  for (const heightM of topsM)
    if (heightM - floorsM.at(-1)! >= HEADROOM_M && topM - heightM >= HEADROOM_M) floorsM.push(heightM);
  return floorsM;
}
