import { availableParallelism } from "node:os";
import { InputError } from "../../errors/input-error.js";
import { HEAP } from "../../wasm/layout.js";
import { planWorkspace, type Workspace } from "../../wasm/workspace.js";
import { indexBytes } from "../../map/index-points.js";
import type { Settings } from "../../settings/settings.js";

export const MB = 2 ** 20;
const ADDRESSABLE_BYTES = 4096 * MB - MB;
/** What the process needs beside the map: Node itself, each thread, and the points as read and as handed over. */
const BASE_BYTES = 80 * MB;
const THREAD_BYTES = 22 * MB;
/** Of the limit, kept for what searches build up. */
const GROWTH_SHARE = 0.08;
const INPUT_BYTES_PER_POINT = 48;
/** Enough for the coarse levels of any map. */
const MIN_TABLE_BYTES = 12 * MB;
/** Tables beyond this, for each point and in all, take longer to build and load than they save. */
const USEFUL_BYTES_PER_POINT = 2048;
const USEFUL_BYTES = { least: 96 * MB, most: 900 * MB };
/** In a large map that would buy one more level for four times the memory, and the corner table does most of its work. */
const USEFUL_IN_LARGE_MAPS = { bytes: 400 * MB, perPoint: 64 };

/** Beyond this, threads spend more time sharing out a search than doing it. */
const MAX_AUTO_THREADS = 16;
const MB_PER_AUTO_THREAD = 96;

export function threadCountOf({ threads, maxMemoryMb }: Settings): number {
  if (threads !== "auto") return threads;
  return Math.min(availableParallelism(), MAX_AUTO_THREADS, Math.floor(maxMemoryMb / MB_PER_AUTO_THREAD));
}

const leastMapBytesOf = (pointCount: number): number => HEAP + indexBytes(pointCount) + MIN_TABLE_BYTES;

const fixedBytesOf = (pointCount: number, threads: number): number =>
  BASE_BYTES + threads * THREAD_BYTES + pointCount * INPUT_BYTES_PER_POINT;

const addressableBytesOf = (module: WebAssembly.Module, threads: number, fillBytes: number): number =>
  ADDRESSABLE_BYTES - planWorkspace(module, 0, threads, Infinity, fillBytes).end;

/** The largest cloud that `planMemory` accepts, or 0. */
export function mostPoints(module: WebAssembly.Module, threads: number, maxMemoryMb: number): number {
  const addressable = addressableBytesOf(module, threads, 0);
  const fits = (count: number): boolean =>
    leastMapBytesOf(count) <= addressable &&
    (leastMapBytesOf(count) + fixedBytesOf(count, threads)) / (1 - GROWTH_SHARE) <= maxMemoryMb * MB;
  let most = 0;
  for (let step = 2 ** 27; step >= 1; step /= 2) if (fits(most + step)) most += step;
  return most;
}

/** Tables get what is left of the limit. Less memory makes them coarser, which costs time and never truth. */
export function planMemory(
  module: WebAssembly.Module,
  pointCount: number,
  threads: number,
  maxMemoryMb: number,
  fillBytes = 0,
): Workspace {
  const leastMapBytes = leastMapBytesOf(pointCount);
  const growthBytes = GROWTH_SHARE * maxMemoryMb * MB;
  const fixedBytes = fixedBytesOf(pointCount, threads) + fillBytes;
  const otherBytes = fixedBytes + growthBytes;
  const addressable = addressableBytesOf(module, threads, fillBytes);
  if (leastMapBytes > addressable) {
    throw new InputError(
      `the map has ${pointCount} points, more than fit in 4 GB: thin it with a voxel filter, or cut it into parts`,
    );
  }
  const neededBytes = (leastMapBytes + fixedBytes) / (1 - GROWTH_SHARE);
  if (neededBytes > maxMemoryMb * MB) {
    throw new InputError(
      `a map of ${pointCount} points on ${threads} thread${threads === 1 ? "" : "s"} needs a max_memory_mb of at least ` +
        `${Math.ceil(neededBytes / MB)}, not ${maxMemoryMb}: raise it, thin the map, or use fewer threads`,
    );
  }
  const useful = Math.min(
    USEFUL_BYTES.most,
    USEFUL_IN_LARGE_MAPS.bytes + pointCount * USEFUL_IN_LARGE_MAPS.perPoint,
    Math.max(USEFUL_BYTES.least, pointCount * USEFUL_BYTES_PER_POINT),
  );
  return planWorkspace(
    module,
    Math.floor(Math.min(addressable, leastMapBytes + useful, maxMemoryMb * MB - otherBytes)),
    threads,
    growthBytes,
    fillBytes,
  );
}
