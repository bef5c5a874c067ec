// Chooses the points that become the map, by the rules that a `MapSelection` states.
import { setImmediate } from "node:timers/promises";
import { InputError } from "../errors/input-error.js";
import { CellIndex } from "../geometry/cell-index.js";
import type { Points } from "../geometry/vector.js";
import type { Settings } from "../settings/settings.js";
import { planeAmongStrays, rawVoxelM } from "./raw-maps.js";
import type { MapSelection } from "./selection.js";

type MapSettings = Pick<Settings, "mapScale" | "mapVoxelM" | "mapSliceM">;
type Rules = Pick<MapSelection, "slice" | "voxelM">;

/** Points taken between turns of the event loop. */
const POINTS_AT_ONCE = 1 << 17;
/** Laid flat, a wall's points pile up along it. This is the cell of a usual grid. */
const SLICE_VOXEL_M = 0.05;

function rulesFor(points: Points, { mapScale, mapVoxelM, mapSliceM }: MapSettings, isWhole: boolean): Rules {
  if (mapSliceM) {
    const [lowM, highM, zM = (lowM + highM) / 2] = mapSliceM;
    return { slice: { lowM, highM, zM }, voxelM: (mapVoxelM === "auto" ? SLICE_VOXEL_M : mapVoxelM) || undefined };
  }
  if (mapVoxelM !== "auto") return { voxelM: mapVoxelM || undefined };
  // The first of several parts may be flat by chance.
  const plane = isWhole ? planeAmongStrays(points) : undefined;
  const [zM, withinM] = plane ? [plane.z * mapScale, 2 * plane.within * mapScale] : [0, 0];
  const slice = plane && { lowM: zM - withinM, highM: zM + withinM, zM };
  return { slice, voxelM: rawVoxelM(points, mapScale) || undefined };
}

/** Takes a map in parts, of which the first decides what is `auto`. Points keep their unit. */
export class Selector {
  private rules?: Rules;
  private readonly cubes = new CellIndex(0);
  private givenCount = 0;
  private keptCount = 0;

  constructor(
    private readonly settings: MapSettings,
    private readonly isWhole = false,
  ) {}

  /** Nothing while every point is kept as it is. */
  get selection(): MapSelection | undefined {
    const { givenCount, keptCount, rules: { slice, voxelM } = {} } = this;
    if (!slice && !voxelM) return undefined;
    return { givenCount, keptCount, ...(slice && { slice }), ...(voxelM && { voxelM }) };
  }

  async take(points: Points): Promise<Points> {
    const rules = (this.rules ??= rulesFor(points, this.settings, this.isWhole));
    if (!rules.slice && !rules.voxelM) return points;
    // Room that is never touched takes no memory.
    const kept = new Float64Array(points.length);
    let length = 0;
    for (let first = 0; first < points.length; first += 3 * POINTS_AT_ONCE) {
      length = this.sift(points.subarray(first, first + 3 * POINTS_AT_ONCE), rules, kept, length);
      await setImmediate();
    }
    this.givenCount += points.length / 3;
    this.keptCount += length / 3;
    return kept.subarray(0, length);
  }

  /** Adds to `kept` from `length` on, and gives its new length. */
  private sift(points: Points, { slice, voxelM }: Rules, kept: Float64Array, length: number): number {
    const { cubes } = this;
    const { mapScale } = this.settings;
    for (let at = 0; at < points.length; at += 3) {
      const xM = points[at] * mapScale;
      const yM = points[at + 1] * mapScale;
      let zM = points[at + 2] * mapScale;
      if (!Number.isFinite(xM + yM + zM)) continue;
      if (slice) {
        if (zM < slice.lowM || zM > slice.highM) continue;
        zM = slice.zM;
      }
      if (voxelM) {
        const known = cubes.count;
        cubes.add(Math.floor(xM / voxelM) | 0, Math.floor(yM / voxelM) | 0, Math.floor(zM / voxelM) | 0);
        if (cubes.count === known) continue;
      }
      kept[length++] = points[at];
      kept[length++] = points[at + 1];
      kept[length++] = slice ? zM / mapScale : points[at + 2];
    }
    return length;
  }
}

export async function selectPoints(
  given: Points,
  settings: MapSettings,
): Promise<{ points: Points; selection?: MapSelection }> {
  const selector = new Selector(settings, true);
  const points = await selector.take(given);
  if (points.length === 0 && settings.mapSliceM)
    throw new InputError(`none of the map's points is at a height within map_slice_m, ${settings.mapSliceM.join(",")}`);
  return { points, selection: selector.selection };
}
