// Says which tiles of an outdoor map are likely to hold a scan. It changes the order of a search, never its bounds.
import { createHash } from "node:crypto";
import type { Pose } from "../../geometry/pose.js";
import { seededRandom } from "../../geometry/random.js";
import { pickPoints, spreadIndices } from "../../geometry/statistics.js";
import type { Points } from "../../geometry/vector.js";
import { type Marks, marksOf } from "../../places/marks.js";
import { hasPlaces, storedBytesOf } from "../../places/place-index.js";
import { usableIndices } from "../../scan/usable-points.js";
import type { Clock } from "../../solvers/clock.js";
import type { Settings } from "../../settings/settings.js";
import { overlapOf, WHOLE_PLANE, widened } from "../../tiles/box.js";
import type { Likely, TilePlaces } from "../../tiles/tile-places.js";
import { TABLES_VERSION } from "../map-store.js";
import type { TiledMap } from "./tile-loader.js";

/** Fewer are visited as soon as they are ranked. */
const LEAST_TILES = 5;
const MAX_INDEX_BYTES = 64 << 20;
const SURVEYED_POINTS = 12_000;

interface Kept extends TilePlaces {
  /** Its first number in the spill. */
  readonly first: number;
}

export class TileRanker {
  /** Of the store, for all the indexes. */
  storedBytes = 0;
  private readonly kept = new Map<number, Kept>();

  constructor(private readonly tiled: TiledMap) {}

  /** Builds or recalls the indexes of some tiles, and keeps them in the spill. */
  async index(tiles: readonly number[], onProgress?: (share: number) => void): Promise<void> {
    const { whole, tiling, spill } = this.tiled;
    const isSuited = !whole.isFlat && hasPlaces(2 * tiling.rangeM, whole.spacingM);
    if (!isSuited || tiles.length < LEAST_TILES) return;
    for (const [done, tile] of tiles.entries()) {
      onProgress?.(done / tiles.length);
      const places = await this.recallOrIndex(tile);
      const values = this.roomFor(places);
      this.storedBytes += values.byteLength;
      this.kept.set(tile, { ...places, first: await spill.append(values) });
    }
  }

  /** The tiles that have places for the scan, the likeliest first, with those places. It asks them in turn until the clock is over. */
  async rank(
    tiles: readonly number[],
    scan: Points,
    settings: Settings,
    clock: Clock,
  ): Promise<{ tiles: number[]; guesses: Pose[] }> {
    const { threads, tiling, spill, room } = this.tiled;
    const isDue = tiles.length >= LEAST_TILES && settings.search !== "planar";
    const marksBySide = new Map<number, Marks | undefined>();
    const answers: (Likely & { tile: number })[] = [];
    for (const tile of isDue ? tiles : []) {
      const kept = this.kept.get(tile);
      if (!kept || clock.isOver()) continue;
      const { sideM } = kept.stored;
      if (!marksBySide.has(sideM)) marksBySide.set(sideM, marksFor(scan, settings, sideM));
      const marks = marksBySide.get(sideM);
      if (!marks) continue;
      spill.read(kept.first, this.roomFor(kept));
      const box = overlapOf(tiling.cores[tile], settings.region ?? WHOLE_PLANE)!;
      answers.push({ ...(await threads.order("askTile", { ...kept, room: room.buffer, marks, box })), tile });
    }
    const ranked = answers.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score);
    return { tiles: ranked.map(({ tile }) => tile), guesses: ranked.flatMap(({ guesses }) => guesses) };
  }

  /** Leaves the index at the start of the room. */
  private async recallOrIndex(tile: number): Promise<TilePlaces> {
    const { threads, points, room, whole, tiling, store } = this.tiled;
    const box = widened(tiling.cores[tile], tiling.haloM);
    const maxBytes = Math.min(MAX_INDEX_BYTES, room.byteLength / 2);
    const key = createHash("sha256")
      .update(JSON.stringify(["places", TABLES_VERSION, whole, box, maxBytes]))
      .digest("hex");
    const bytes = new Uint8Array(room.buffer);
    const recalled = await store?.read(key, bytes);
    if (recalled !== undefined) return recalled as TilePlaces;
    const held = await points.gather([box], room);
    const places = await threads.order("indexTile", {
      points: held,
      spacingM: whole.spacingM,
      room: room.buffer,
      maxBytes,
    });
    await store?.write(key, places, bytes.subarray(0, storedBytesOf(places.stored)));
    return places;
  }

  private roomFor({ stored }: TilePlaces): Float64Array {
    return this.tiled.room.subarray(0, Math.ceil(storedBytesOf(stored) / 8));
  }
}

function marksFor(scan: Points, settings: Settings, sideM: number): Marks | undefined {
  const usable = usableIndices(scan, { ...settings, minRangeM: 0, maxRangeM: "auto" });
  const surveyed = pickPoints(
    scan,
    spreadIndices(usable.length, SURVEYED_POINTS).map((i) => usable[i]),
  );
  return marksOf(surveyed, sideM, seededRandom(settings.seed), settings.search === "full" ? undefined : settings.up);
}
