import { InputError } from "../../errors/input-error.js";
import { quantilePoint } from "../../geometry/statistics.js";
import { distance, type Points } from "../../geometry/vector.js";
import { compileKernel, createMemory } from "../../wasm/kernel.js";
import { FLAT_SHARE, STRAY_SHARE } from "../../map/index-points.js";
import { Selector } from "../../map/selector.js";
import { checkedReachM } from "../../map/tables.js";
import { resolveSettings } from "../../settings/resolve.js";
import type { Settings } from "../../settings/settings.js";
import { PointStore, type Spill } from "../../tiles/point-store.js";
import { orderTiles } from "../../tiles/tile-order.js";
import { patchesOf, planTiling, type TileSize } from "../../tiles/tiling.js";
import type { OpenOptions } from "../localizer.js";
import { mostPoints, planMemory, threadCountOf } from "../threads/memory-plan.js";
import { Threads } from "../threads/threads.js";
import { TileRanker } from "./tile-ranker.js";
import { TiledLocalizer } from "./tiled-localizer.js";

/** Of the points that would fill the memory, so that the rest is left for fine tables. A tile may have twice as many. */
const TILE_SHARE = 1 / 3;
/** A larger tile is searched no faster, and makes a small `region` wait longer for it. */
const MAX_WANTED_POINTS = 2_000_000;
const SURVEYED_PER_TILE = 512;
const SPACING_POINTS = 100_000;
/** With room for fewer, the cure is more memory and not more tiles. */
const LEAST_POINTS = 10_000;

/** A cloud with more points than this is opened in tiles. */
export async function tilingThreshold(settings: Settings): Promise<number> {
  const most = mostPoints(await compileKernel(), threadCountOf(settings), settings.maxMemoryMb);
  return most < LEAST_POINTS ? Infinity : most;
}

/** Takes the clouds one at a time, and closes `spill` with the map. Tables are built when a search first needs them. */
export async function openTiles(
  clouds: AsyncIterable<Points> | Iterable<Points>,
  spill: Spill,
  options: OpenOptions,
  wantedPoints = MAX_WANTED_POINTS,
): Promise<TiledLocalizer> {
  let threads: Threads | undefined;
  try {
    const settings = resolveSettings(options);
    const [module, threadCount] = [await compileKernel(), threadCountOf(settings)];
    const planned = Math.floor(TILE_SHARE * mostPoints(module, threadCount, settings.maxMemoryMb));
    const size: TileSize = { wanted: Math.min(planned, wantedPoints), most: 2 * planned };
    const points = new PointStore(spill, Math.ceil(size.wanted / SURVEYED_PER_TILE));
    const selector = new Selector(settings);
    for await (const cloud of clouds)
      await points.add(options.selected ? cloud : await selector.take(cloud), settings.mapScale);
    if (points.pointCount === 0) throw new InputError("the map has no finite points");

    const workspace = planMemory(module, size.most, threadCount, settings.maxMemoryMb);
    const shared = { module, workspace, memory: createMemory(workspace.end) };
    const room = new Float64Array(new SharedArrayBuffer(24 * size.most));
    threads = new Threads(shared);
    // Patches from all over the map make a small one with the same spacing.
    const { hash, survey, min, max } = points;
    const patches = await points.gather(patchesOf(points, Math.min(SPACING_POINTS, planned / 2)), room);
    const { singleUse, store } = options;
    const small = await threads.order("prepare", { points: patches, hash, cutoffM: settings.cutoffM, singleUse });
    if (!singleUse) await threads.order("warmUp", small);

    const { spacingM, cutoffLimitM, up } = small;
    checkedReachM({ min, max, origin: quantilePoint(survey, 0.5), spacingM }, cutoffLimitM);
    const sizeM = distance(quantilePoint(survey, STRAY_SHARE), quantilePoint(survey, 1 - STRAY_SHARE));
    const [isFlat, middleZM] = [max[2] - min[2] <= FLAT_SHARE * sizeM, quantilePoint(survey, 0.5)[2]];
    const whole = {
      hash,
      spacingM,
      cutoffLimitM,
      isFlat,
      up,
      middleZM,
      sizeM,
      selection: (options.selected ?? selector).selection,
    };
    const tiling = planTiling(points, size, settings.maxRangeM, cutoffLimitM);
    const tiled = { shared, threads, spill, points, room, plannedPoints: planned, whole, tiling, store, singleUse };
    const ranker = new TileRanker(tiled);
    await ranker.index(orderTiles(tiling.cores, [], settings.region), options.onProgress);
    options.onProgress?.(1);
    return new TiledLocalizer(tiled, ranker, settings);
  } catch (error) {
    await Promise.all([threads?.end(), spill.close()]);
    throw error;
  }
}
