import type { Fit, LocateResult } from "../../certificate/result.js";
import { InputError } from "../../errors/input-error.js";
import { type Pose, transformPoints } from "../../geometry/pose.js";
import type { Points } from "../../geometry/vector.js";
import type { PreparedMap } from "../../map/prepared-map.js";
import { nowS, startClock } from "../../solvers/clock.js";
import { resolveSettings } from "../../settings/resolve.js";
import type { Settings } from "../../settings/settings.js";
import { joinedResult } from "../../tiles/joined-result.js";
import { StoredDistances } from "../../tiles/stored-distances.js";
import { orderTiles } from "../../tiles/tile-order.js";
import { REACH_PAST_RANGE_IN_CUTOFFS } from "../../tiles/tiling.js";
import { tourTiles, type Visitor } from "../../tiles/tour.js";
import { Windows } from "../../tiles/windows.js";
import { withinRange } from "../../tiles/within-range.js";
import { answeringOnce } from "../answer-once.js";
import { fitBy } from "../fit-at.js";
import { checkPoints, checkPose, checkRequest, inMetres } from "../inputs.js";
import type { Localizer, LocateOptions, MapInfo } from "../localizer.js";
import type { LocateRequest } from "../locate.js";
import type { MapAccess } from "../map-access.js";
import { MB } from "../threads/memory-plan.js";
import { ScanRoom } from "../threads/scan-room.js";
import { type TiledMap, TileLoader } from "./tile-loader.js";
import type { TileRanker } from "./tile-ranker.js";

/** Of the timeout, at most. */
const RANKING_SHARE = 0.5;

/** For a message about what a tiled map cannot do. */
const TILED = "the map does not fit in max_memory_mb and is searched in tiles";
const UNTILING = "raise max_memory_mb, thin the map, or cut out the part that is needed";

function checkSettings({ objective, solver }: Settings): void {
  if (objective === "l2" || objective === "trimmed") {
    throw new InputError(
      `${TILED}, and under the ${objective} objective a point's cost may come from any tile: set objective to auto, ${UNTILING}`,
    );
  }
  if (solver === "paper")
    throw new InputError(`${TILED}, which the paper's solver cannot do: set solver to fast, ${UNTILING}`);
}

/** A map that is too large for its memory. Its points are on disk, and one tile at a time has tables. */
export class TiledLocalizer implements Localizer {
  readonly map: MapInfo;
  readonly access: MapAccess;
  private readonly loader: TileLoader;
  private readonly distances: StoredDistances;
  private readonly closing = new AbortController();
  private readonly scanRoom = new ScanRoom();
  private queue: Promise<unknown> = Promise.resolve();
  private lastFitting: Pose | undefined;

  constructor(
    private readonly tiled: TiledMap,
    private readonly ranker: TileRanker,
    private readonly settings: Settings,
  ) {
    const { points, whole, tiling, shared } = tiled;
    const [{ pointCount, min, max }, { spacingM, isFlat, up, hash, selection }] = [points, whole];
    const tiles = { count: tiling.cores.length, rangeM: tiling.rangeM };
    const memoryMb = shared.workspace.mapEnd / MB;
    this.map = { pointCount, min, max, spacingM, isFlat, up, hash, memoryMb, tiles, ...(selection && { selection }) };
    const scenes = new Windows(shared.module, points, { ...whole, rangeM: tiling.rangeM }, tiled.plannedPoints);
    this.access = { scenes, lengths: whole, module: shared.module, settings };
    this.loader = new TileLoader(tiled, ranker.storedBytes);
    this.distances = new StoredDistances(points, spacingM);
  }

  async locate(scan: Points, options: LocateOptions = {}): Promise<LocateResult> {
    this.checkOpen();
    const request = checkRequest(scan, options, this.settings);
    checkSettings(request.settings);
    const search = (): Promise<LocateResult> =>
      this.search({ ...request, scan: inMetres(scan, request.settings.scanScale) }, options);
    return this.inTurn(() => answeringOnce(options.onAnswer, search));
  }

  /** Leaves the tables of the tiles that `region` touches in the store, until it is full. Gives how many of how many. */
  prepare(onProgress: (share: number) => void): Promise<{ kept: number; wanted: number }> {
    const tiles = orderTiles(this.tiled.tiling.cores, [], this.settings.region);
    return this.inTurn(async () => {
      let kept = 0;
      for (; kept < tiles.length; kept++) {
        onProgress(kept / tiles.length);
        await this.loader.load(tiles[kept]);
        if (!this.loader.isAllKept) break;
      }
      return { kept, wanted: tiles.length };
    });
  }

  fitAt(scan: Points, mapFromScan: Pose, options: Partial<Settings> = {}): Fit {
    return fitBy(scan, resolveSettings(options, this.settings), this.tiled.whole, (points, reachM) =>
      this.distancesOf(points, mapFromScan, reachM),
    );
  }

  distancesAt(scan: Points, mapFromScan: Pose, reachM: number): Float32Array {
    checkPoints(scan, "scan");
    return Float32Array.from(this.distancesOf(inMetres(scan, this.settings.scanScale), mapFromScan, reachM));
  }

  mapPoints(maxCount = Infinity): Float64Array {
    this.checkOpen();
    return this.tiled.points.thinned(maxCount);
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.queue;
    await Promise.all([this.tiled.threads.end(), this.tiled.spill.close()]);
  }

  private checkOpen(): void {
    if (this.closing.signal.aborted) throw new InputError("the map is closed");
  }

  private distancesOf(scanM: Points, mapFromScan: Pose, reachM: number): Float64Array {
    this.checkOpen();
    return this.distances.of(transformPoints(checkPose(mapFromScan, "the pose"), scanM), reachM);
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(() => {
      this.loader.startRound();
      return work();
    });
    this.queue = result.catch(() => undefined).then(() => undefined);
    return result;
  }

  /** A cutoff beyond the one that the tiles were cut for takes its room from the range. */
  private rangeFor({ cutoffM }: Settings): number {
    const { tiling, whole } = this.tiled;
    const excessM = cutoffM === "auto" ? 0 : Math.max(0, cutoffM - whole.cutoffLimitM);
    const rangeM = tiling.rangeM - REACH_PAST_RANGE_IN_CUTOFFS * excessM;
    if (rangeM >= tiling.rangeM / 2) return rangeM;
    throw new InputError(`${TILED}, which were cut for a smaller cutoff_m: open the map with this one`);
  }

  private async search(request: LocateRequest, { signal, onProgress }: LocateOptions): Promise<LocateResult> {
    const { threads, tiling, whole } = this.tiled;
    const { settings, claim, viewpoints } = request;
    const signals = [this.closing.signal, ...(signal ? [signal] : [])];
    const [startS, rangeM] = [nowS(), this.rangeFor(settings)];
    const clock = startClock(startS, Infinity, () => signals.some(({ aborted }) => aborted));
    const scan = this.scanRoom.share(withinRange(request.scan, rangeM, viewpoints));
    const common = { ...request, scan, startS, reachM: tiling.reachM, sizeM: whole.sizeM };
    let map: PreparedMap;
    const visitor: Visitor = {
      loadingS: (tile) => this.loader.loadingS(tile),
      load: async (tile) => void (map = await this.loader.load(tile)),
      solve: (errand) => threads.order("solveTile", { ...common, map, errand }, { signals }),
      clear: (errand) => threads.order("clearTile", { ...common, map, errand }, { signals }),
    };
    const likely = [claim, ...request.guesses, this.lastFitting].filter((pose) => pose !== undefined);
    const rankingClock = startClock(startS, RANKING_SHARE * settings.timeoutS, () => clock.isCancelled());
    const ranked = await this.ranker.rank(
      orderTiles(tiling.cores, likely, settings.region),
      scan,
      settings,
      rankingClock,
    );
    const tiles = orderTiles(tiling.cores, likely, settings.region, ranked.tiles);
    const guesses = [...request.guesses, ...ranked.guesses];
    const trip = { tiling, tiles, settings, guesses, hasClaim: claim !== undefined, clock, onProgress };
    const result = joinedResult(await tourTiles(trip, visitor), tiling.cores, rangeM, clock.elapsedS());
    // After a kidnapping the old tile must not stay first, since there may be no time to load a second.
    this.lastFitting = result.fit.fits ? result.mapFromScan : undefined;
    return result;
  }
}
