// Brings one tile after another into the threads' memory, from the cache or from its points.
import { createHash } from "node:crypto";
import { quantilePoint, thinPoints } from "../../geometry/statistics.js";
import { Heap } from "../../wasm/heap.js";
import type { PreparedMap } from "../../map/prepared-map.js";
import { nowS } from "../../solvers/clock.js";
import { widened } from "../../tiles/box.js";
import type { PointStore, Spill } from "../../tiles/point-store.js";
import type { Tiling } from "../../tiles/tiling.js";
import { forgetMap } from "../threads/map-change.js";
import { type MapStore, recallOrPrepare } from "../map-store.js";
import type { SharedEngine } from "../threads/protocol.js";
import type { Threads } from "../threads/threads.js";

const ORIGIN_POINTS = 8192;

/** What the cost takes from a map beside its points. Every tile gets the whole map's. */
export interface WholeMap extends Pick<
  PreparedMap,
  "hash" | "spacingM" | "cutoffLimitM" | "isFlat" | "up" | "selection"
> {
  /** The height of a flat one. */
  readonly middleZM: number;
  readonly sizeM: number;
}

export interface TiledMap {
  readonly shared: SharedEngine;
  readonly threads: Threads;
  readonly spill: Spill;
  readonly points: PointStore;
  /** Shared memory for the points of one tile, or its index of places. */
  readonly room: Float64Array;
  /** The points of a tile that the memory was planned for. */
  readonly plannedPoints: number;
  readonly whole: WholeMap;
  readonly tiling: Tiling;
  readonly store?: MapStore;
  readonly singleUse?: boolean;
}

export class TileLoader {
  private resident: { tile: number; map: PreparedMap } | undefined;
  private lastLoadS = 0;
  /** The size of each tile that this round has used. */
  private readonly usedBytes = new Map<number, number>();

  /** The map has `otherBytes` in the store beside its tables. */
  constructor(
    private readonly tiled: TiledMap,
    private readonly otherBytes: number,
  ) {}

  /** Whether the store can hold all that this round has used. */
  get isAllKept(): boolean {
    const total = [...this.usedBytes.values()].reduce((sum, bytes) => sum + bytes, this.otherBytes);
    return total <= (this.tiled.store?.maxBytes ?? Infinity);
  }

  /** A round keeps its first tiles. If it wrote more than the store holds, each would push out one that is needed sooner. */
  startRound(): void {
    this.usedBytes.clear();
  }

  loadingS(tile: number): number {
    return this.resident?.tile === tile ? 0 : this.lastLoadS;
  }

  async load(tile: number): Promise<PreparedMap> {
    if (this.resident?.tile !== tile) {
      const startS = nowS();
      this.resident = undefined;
      this.resident = { tile, map: await this.swapIn(tile) };
      this.lastLoadS = nowS() - startS;
    }
    this.usedBytes.set(tile, this.resident.map.end);
    return this.resident.map;
  }

  private async swapIn(tile: number): Promise<PreparedMap> {
    const { shared, threads, points, room, whole, tiling, store, singleUse } = this.tiled;
    forgetMap(new Heap(shared.memory), shared.workspace);
    const box = widened(tiling.cores[tile], tiling.haloM);
    const hash = createHash("sha256")
      .update(JSON.stringify([whole, box]))
      .digest("hex");
    const key = { hash, cutoffM: whole.cutoffLimitM, singleUse };
    const prepare = async (): Promise<PreparedMap> => {
      const held = await points.gather([box], room);
      const [x, y, z] = quantilePoint(thinPoints(held, ORIGIN_POINTS), 0.5);
      const { spacingM, isFlat, up, middleZM } = whole;
      const given = { spacingM, isFlat, up, origin: [x, y, isFlat ? middleZM : z] as const };
      const map = await threads.order("prepare", { ...key, points: held, given });
      this.usedBytes.set(tile, map.end);
      return map;
    };
    const sparing: MapStore | undefined = store && {
      read: (...entry) => store.read(...entry),
      write: async (...entry) => (this.isAllKept ? store.write(...entry) : undefined),
    };
    const map = await (sparing ? recallOrPrepare(sparing, shared, key, prepare) : prepare());
    // Whether a flat map has strays is judged over all its points, which no tile has. So none is left out.
    return { ...map, hash: whole.hash, selection: whole.selection, strayRadiusM: 0 };
  }
}
