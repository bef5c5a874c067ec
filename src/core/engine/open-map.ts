import type { Points } from "../geometry/vector.js";
import { compileKernel, createMemory } from "../wasm/kernel.js";
import { Heap } from "../wasm/heap.js";
import type { Grid } from "../map/grid.js";
import { fillBytesOf, readGrid, writeFill } from "../map/known-cells.js";
import type { PreparedMap } from "../map/prepared-map.js";
import { selectPoints } from "../map/selector.js";
import { resolveSettings } from "../settings/resolve.js";
import type { Settings } from "../settings/settings.js";
import { checkPoints, checkPose, shareMapPoints } from "./inputs.js";
import type { Localizer, OpenOptions } from "./localizer.js";
import { recallOrPrepare } from "./map-store.js";
import { planMemory, threadCountOf } from "./threads/memory-plan.js";
import { ThreadedLocalizer } from "./threaded-localizer.js";
import { Threads } from "./threads/threads.js";

export const isGrid = (source: Points | Grid): source is Grid =>
  typeof source === "object" && source !== null && "cells" in source;

async function contentsOf(
  source: Points | Grid,
  settings: Settings,
  { selected }: OpenOptions,
): Promise<{ points: Points } & Pick<PreparedMap, "cells" | "selection">> {
  if (isGrid(source)) {
    const contents = readGrid(source, settings.mapScale);
    checkPose(source.mapFromGrid, "the grid's origin");
    return contents;
  }
  checkPoints(source, "map");
  return selected ? { ...selected, points: source } : selectPoints(source, settings);
}

/** Opens a map whole, and refuses one that does not fit. */
export async function openMap(source: Points | Grid, options: OpenOptions = {}): Promise<Localizer> {
  const settings = resolveSettings(options);
  const { points: mapPoints, cells, selection } = await contentsOf(source, settings, options);
  const threadCount = threadCountOf(settings);
  const module = await compileKernel();
  const workspace = planMemory(module, mapPoints.length / 3, threadCount, settings.maxMemoryMb, fillBytesOf(cells));
  const shared = { module, workspace, memory: createMemory(workspace.end) };
  const threads = new Threads(shared);
  try {
    const request = {
      ...(await shareMapPoints(mapPoints, settings.mapScale)),
      cutoffM: settings.cutoffM,
      singleUse: options.singleUse,
      scoresOnly: options.scoresOnly,
    };
    const prepare = (): Promise<PreparedMap> => threads.order("prepare", request, { onProgress: options.onProgress });
    const map = {
      ...(await (options.store ? recallOrPrepare(options.store, shared, request, prepare) : prepare())),
      cells,
      selection,
    };
    if (cells) writeFill(new Heap(shared.memory), workspace.fillBits, cells, map.origin);
    if (!options.singleUse) await threads.order("warmUp", map);
    options.onProgress?.(1);
    return new ThreadedLocalizer(shared, threads, map, settings);
  } catch (error) {
    await threads.end();
    throw error;
  }
}
